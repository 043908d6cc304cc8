# The functions of stmod.gd, each as a command of the program.

InstallGlobalFunction( StModTrivial, { G, F } ->
  STMOD.OnGroup( G, F, Concatenation( [ "convert", "k" ], STMOD.Output() ) ).results[1] );

InstallGlobalFunction( StModRegular, { G, F } ->
  STMOD.OnGroup( G, F, Concatenation( [ "convert", "regular" ], STMOD.Output() ) ).results[1] );

InstallGlobalFunction( StModSimples, { G, F } ->
  STMOD.OnGroup( G, F, Concatenation( [ "projectives", "--simples" ], STMOD.Output() ) ).results );

InstallGlobalFunction( StModProjectives, { G, F } ->
  STMOD.OnGroup( G, F, Concatenation( [ "projectives" ], STMOD.Output() ) ).results );

# A seed from GAP's global random source, unless the caller gives one.
STMOD.Seed := function()
    if ValueOption( "stmod" ) <> fail and "--seed" in ValueOption( "stmod" ) then
        return [];
    fi;
    return [ "--seed", Random( 0, 2^27 ) ];
end;

InstallGlobalFunction( StModCreateRandomModule, { G, F, steps, summands, m } ->
  STMOD.OnGroup( G, F, Concatenation( [ "random", "--steps", STMOD.Natural( steps ),
    "--summands", STMOD.Natural( summands ), "--range", STMOD.Natural( m ) ],
    STMOD.Seed(), STMOD.Output() ) ).results[1] );

InstallGlobalFunction( StModModule, function( G, F, expression )
    if not IsString( expression ) or StartsWith( expression, "-" ) then
        ErrorNoReturn( "stmod: expected an expression as a string, such as \"omega(k,2)\"" );
    fi;
    return STMOD.OnGroup( G, F, Concatenation( [ "convert", expression ], STMOD.Output() ) ).results[1];
end );

InstallGlobalFunction( StModCartanMatrix, { G, F } -> STMOD.OnGroup( G, F, [ "projectives" ] ).cartan );

InstallGlobalFunction( StModGroup, G -> STMOD.Run( [ "group", "-g", STMOD.SaveGroup( G ) ] ) );

InstallGlobalFunction( StModLayers, M -> STMOD.OnModules( "layers", [ M ], false, [] ) );

InstallGlobalFunction( StModRestrict, function( M, H )
    local to;
    to := [ "--to", STMOD.SaveGroup( STMOD.Image( STMOD.Group( [ M ], true ), H ), "other" ) ];
    return STMOD.For( STMOD.OnModules( "restrict", [ M ], true,
        Concatenation( to, STMOD.Output() ) ).results[1], H );
end );

InstallGlobalFunction( StModInduce, function( M, G )
    local inside, to;
    inside := STMOD.For( M, STMOD.Image( G, STMOD.Group( [ M ], true ) ) );
    to := [ "--to", STMOD.SaveGroup( G, "other" ) ];
    return STMOD.For( STMOD.OnModules( "induce", [ inside ], true,
        Concatenation( to, STMOD.Output() ) : group := fail ).results[1], G );
end );

InstallGlobalFunction( StModSimple, P ->
  STMOD.OnModules( "simple", [ P ], true, STMOD.Output() ).results[1] );

InstallGlobalFunction( StModDecompose, M ->
  STMOD.OnModules( "decompose", [ M ], false, STMOD.Output() ).results );

InstallGlobalFunction( StModCompositionFactors, function( M )
  local answer;
  answer := STMOD.OnModules( "chop", [ M ], false, STMOD.Output() );
  return ListN( answer.results, answer.multiplicities, { S, count } -> [ S, count ] );
end );

STMOD.Shift := function( M, sign, optional )
  local n;
  n := sign * STMOD.Integer( Concatenation( optional, [ 1 ] )[1] );
  return STMOD.OnModules( "suspend", [ M ], true, Concatenation( [ "-n", n ], STMOD.Output() ) ).results[1];
end;

InstallGlobalFunction( StModSuspension, { M, n... } -> STMOD.Shift( M, 1, n ) );

InstallGlobalFunction( StModDesuspension, { M, n... } -> STMOD.Shift( M, -1, n ) );

InstallGlobalFunction( StModProjectiveFreeSummand, M ->
  STMOD.OnModules( "projective-free", [ M ], true, STMOD.Output() ).results[1] );

InstallGlobalFunction( StModProjectiveCover, M ->
  STMOD.OnModules( "cover", [ M ], true, STMOD.Output() ).results[1] );

InstallGlobalFunction( StModInjectiveHull, M ->
  STMOD.OnModules( "hull", [ M ], true, STMOD.Output() ).results[1] );

InstallGlobalFunction( StModReplaceWithInj, { map... } ->
  STMOD.OnMap( "replace-with-inj", map, STMOD.Output() ).results[1] );

InstallGlobalFunction( StModReplaceWithSurj, { map... } ->
  STMOD.OnMap( "replace-with-surj", map, STMOD.Output() ).results[1] );

InstallGlobalFunction( StModCofibre, { map... } ->
  STMOD.OnMap( "cofibre", map, STMOD.Output() ).results[1] );

InstallGlobalFunction( StModFibre, { map... } ->
  STMOD.OnMap( "fibre", map, STMOD.Output() ).results[1] );

InstallGlobalFunction( StModCofibreTriangle, { map... } ->
  STMOD.OnMap( "cofibre", map, [ "--triangle", STMOD.Path( "result.g" ) ] ).results );

InstallGlobalFunction( StModFibreTriangle, { map... } ->
  STMOD.OnMap( "fibre", map, [ "--triangle", STMOD.Path( "result.g" ) ] ).results );

InstallGlobalFunction( StModIsStablyTrivial, { map... } ->
  STMOD.OnMap( "is-stably-trivial", map, [] ).stably_trivial );

InstallGlobalFunction( StModIsGhost, { map... } -> STMOD.OnMap( "is-ghost", map, [] ).ghost );

InstallGlobalFunction( StModHom, { M, N } ->
  STMOD.OnModules( "hom", [ M, N ], false, STMOD.Output() ).results );

InstallGlobalFunction( StModStableHom, { M, N } ->
  STMOD.OnModules( "hom", [ M, N ], true, Concatenation( [ "--stable" ], STMOD.Output() ) ).results );

InstallGlobalFunction( StModIsIsomorphic, { M, N } ->
  STMOD.OnModules( "iso", [ M, N ], false, [] ).isomorphic );

InstallGlobalFunction( StModIsStablyIsomorphic, { M, N } ->
  STMOD.OnModules( "iso", [ M, N ], true, [ "--stable" ] ).isomorphic );

STMOD.Degrees := { a, b } -> [ "--from", STMOD.Integer( a ), "--to", STMOD.Integer( b ) ];

InstallGlobalFunction( StModTateCohomology, { M, a, b } ->
  STMOD.OnModules( "tate", [ M ], true, STMOD.Degrees( a, b ) ).dimensions );

InstallGlobalFunction( StModExt, { M, N, a, b } ->
  STMOD.OnModules( "ext", [ M, N ], true, STMOD.Degrees( a, b ) ).dimensions );

STMOD.UpTo := optional -> Concatenation( List( optional, n -> [ "--to", STMOD.Natural( n ) ] ) );

STMOD.Class := function( text )
  if not IsString( text ) or ForAny( text, c -> c in "()" ) then
    ErrorNoReturn( "stmod: expected a class as a string without brackets, such as \"x1*x2+x3\"" );
  fi;
  return text;
end;

InstallGlobalFunction( StModCohomologyRing, { G, F, n... } ->
  STMOD.OnGroup( G, F, Concatenation( [ "cohomology" ], STMOD.UpTo( n ) ) ) );

InstallGlobalFunction( StModCohomologyClasses, function( G, F, classes, H... )
  local arguments;
  if IsEmpty( classes ) then
    return [];
  fi;
  arguments := List( classes, class -> Concatenation( "--class=", STMOD.Class( class ) ) );
  if not IsEmpty( H ) then
    Append( arguments, [ "--restrict", STMOD.SaveGroup( STMOD.Image( G, H[1] ), "other" ) ] );
    fi;
  return STMOD.OnGroup( G, F, Concatenation( [ "cohomology" ], arguments ) ).classes;
end );

InstallGlobalFunction( StModCarlsonModule, { G, F, class } ->
  STMOD.OnGroup( G, F, Concatenation( [ "convert", Concatenation( "L(", STMOD.Class( class ), ")" ) ],
                                      STMOD.Output() ) ).results[1] );

InstallGlobalFunction( StModCohomology, { M, n... } ->
  STMOD.OnModules( "cohomology", [ M ], true, STMOD.UpTo( n ) ) );

InstallGlobalFunction( StModSupport, M -> STMOD.OnModules( "support", [ M ], true, [] ) );

STMOD.Classes := { M, N, i } ->
  STMOD.OnModules( "ext", [ M, N ], true, Concatenation( STMOD.Degrees( i, i ), STMOD.Output() ) );

InstallGlobalFunction( StModExtClasses, { M, N, i } ->
  Filtered( STMOD.Classes( M, N, i ).results, x -> not IsBound( x.cocycle ) ) );

InstallGlobalFunction( StModCocycles, function( M, N, i )
  local isomorphism, cocycles;
  if not i in [ 1, 2 ] then
    ErrorNoReturn( "stmod: cocycles have degree 1 or 2" );
  fi;
  isomorphism := IsomorphismPermGroup( STMOD.Group( [ M, N ], true ) );
  cocycles := Filtered( STMOD.Classes( M, N, i ).results, x -> IsBound( x.cocycle ) );
  return List( cocycles, x -> rec( values := x.values, cocycle := { elements... } ->
    CallFuncList( x.cocycle, List( elements, g -> ImagesRepresentative( isomorphism, g ) ) ) ) );
end );

InstallGlobalFunction( StModExtension, function( M, N, optional... )
  local F, number, class;
  F := STMOD.CommonField( [ M, N ], [] );
  number := x -> ValuePol( List( Coefficients( CanonicalBasis( F ), x * One( F ) ), IntFFE ), Characteristic( F ) );
  class := Concatenation( List( optional, c -> [ "--class", JoinStringsWithSeparator( List( c, number ) ) ] ) );
  return STMOD.OnModules( "extension", [ M, N ], true, Concatenation( class, STMOD.Output() ) ).results[1];
end );

InstallGlobalFunction( StModVertex, function( M )
  local G, own, answer;
  G := STMOD.Group( [ M ], true );
  # A module for some of the permutations, as one for a subgroup of G.
  own := { N, cycles } -> STMOD.For( N, GroupWithGenerators( List( cycles,
    g -> PreImagesRepresentative( IsomorphismPermGroup( G ), EvalString( g ) ) ), One( G ) ) );
  answer := STMOD.OnModules( "vertex", [ M ], true, STMOD.Output() );
  answer.source := own( answer.results[1], answer.generators );
  answer.green := own( STMOD.OnModules( "vertex", [ M ], true,
    Concatenation( [ "--green" ], STMOD.Output() ) ).results[1], answer.normaliser );
  answer.vertex := answer.source.group;
  Unbind( answer.results );
  Unbind( answer.files );
  return answer;
end );

InstallGlobalFunction( StModIsRelativelyProjective, { M, H } ->
  STMOD.OnModules( "is-relatively-projective", [ M ], true, [ "--to",
    STMOD.SaveGroup( STMOD.Image( STMOD.Group( [ M ], true ), H ), "other" ) ] ).relatively_projective );

InstallGlobalFunction( StModTrivialSourceModules, { G, F } ->
  STMOD.OnGroup( G, F, Concatenation( [ "trivial-source" ], STMOD.Output() ) ).results );

InstallGlobalFunction( StModAlmostSplitSequence, M ->
  STMOD.OnModules( "almost-split", [ M ], true, Concatenation( [ "--maps" ], STMOD.Output() ) ).results );

InstallGlobalFunction( StModQuiver, { G, F } -> STMOD.OnGroup( G, F, [ "quiver" ] ) );

InstallGlobalFunction( StModBrauerCharacters, function( first, F... )
  local answer, G, class;
  if F = [] then
    G := STMOD.Group( [ first ], true );
    answer := STMOD.OnModules( "characters", [ first ], true, [] );
  else
    G := first;
    answer := STMOD.OnGroup( G, F[1], [ "characters" ] );
  fi;
  for class in answer.classes do
    class.element := PreImagesRepresentative( IsomorphismPermGroup( G ), EvalString( class.element ) );
  od;
  answer.table := List( answer.table, row -> List( row, function( value )
    if value = fail then return fail; fi;
    return EvalString( value );
  end ) );
  return answer;
end );

InstallGlobalFunction( StModSubmodules, M ->
  STMOD.OnModules( "submodules", [ M ], false, STMOD.Output() ).results );

InstallGlobalFunction( StModUniversalGhost, { M, m } ->
  STMOD.OnModules( "ghost", [ M ], true,
                   Concatenation( [ "--range", STMOD.Natural( m ) ], STMOD.Output() ) ).results[1] );

InstallGlobalFunction( StModGhosts, function( M, N )
    local answer;
    answer := STMOD.OnModules( "ghosts", [ M, N ], true, STMOD.Output() );
    return rec( basis := answer.results, proved := answer.proved );
end );

# An option for each name in an optional argument.
STMOD.Paths := { option, names } ->
    Concatenation( List( names, name -> [ option, STMOD.UserPath( name ) ] ) );

InstallGlobalFunction( StModPeriod, { M, most... } -> STMOD.OnModules( "period", [ M ], true,
    Concatenation( List( most, d -> [ "--max-period", STMOD.Natural( d ) ] ) ) ).period );

InstallGlobalFunction( StModGeneratingNumber, { G, F, files... } -> STMOD.OnGroup( G, F,
    Concatenation( [ "generating-number" ], Concatenation( List( [ 1 .. Length( files ) ],
        i -> STMOD.Paths( [ "--certificate", "--upper-certificate" ][ Minimum( i, 2 ) ], files{ [ i ] } ) ) ) ) ) );

InstallGlobalFunction( StModSearch, { G, F, trials, folder... } -> STMOD.OnGroup( G, F,
    Concatenation( [ "search", "--trials", STMOD.Natural( trials ) ], STMOD.Paths( "--out", folder ) ) ) );

InstallGlobalFunction( StModMerge, folders ->
    STMOD.Run( Concatenation( [ "merge" ], List( folders, STMOD.UserPath ) ) ) );

InstallGlobalFunction( StModLengthBounds, { M, file... } ->
  STMOD.OnModules( "length", [ M ], true,
                   STMOD.Paths( "--certificate", file ) ) );

InstallGlobalFunction( StModLength, function( M, range... )
  local answer;
  if Length( range ) > 2 then
    ErrorNoReturn( "stmod: usage: StModLength( M [, m [, steps ] ] )" );
  elif range <> [] then
    answer := STMOD.OnModules( "length", [ M ], true, Concatenation( List( [ 1 .. Length( range ) ],
                i -> [ [ "--range", "--max-steps" ][i], STMOD.Natural( range[i] ) ] ) ) );
    if answer.verdict = "infinite" then
      return infinity;
    fi;
    return answer.gel_m;
  fi;
  answer := StModLengthBounds( M );
  if answer.in_thick = false then
    return infinity;
  elif answer.exact then
    return answer.lower;
  fi;
  Info( InfoStMod, 1, "undecided, and at least ", answer.lower, "; see StModLengthBounds" );
  return fail;
end );

InstallGlobalFunction( StModVerify, file -> STMOD.Run( [ "verify", STMOD.UserPath( file ) ] ) );

InstallGlobalFunction( StModDraw, function( M, file )
  STMOD.OnModules( "draw", [ M ], false, [ "-o", STMOD.UserPath( file ) ] );
end );

InstallGlobalFunction( StModWrite, function( M, file )
  STMOD.OnModules( "convert", [ M ], false, [ "--module", "-o", STMOD.UserPath( file ) ] );
end );

InstallGlobalFunction( StModRead, function( file, G... )
  local arguments, value;
  arguments := Concatenation( [ "convert", "--module", STMOD.UserPath( file ) ], STMOD.Output() );
  if G <> [] then
    return STMOD.RunFor( G[1], Concatenation( arguments, [ "-g", STMOD.SaveGroup( G[1] ) ] ) ).results[1];
  fi;
  value := STMOD.Run( arguments ).results[1];
  if IsBound( value.group ) then
    return STMOD.Module( value, value.group );
  fi;
  return STMOD.Module( value, fail );
end );

InstallGlobalFunction( StModRank, A -> STMOD.OnMatrices( "rank", [ A ], [] ).rank );

InstallGlobalFunction( StModEchelon, A -> STMOD.OnMatrices( "echelon", [ A ], STMOD.Output() ).results[1] );

InstallGlobalFunction( StModNullspace, A ->
    STMOD.OnMatrices( "nullspace", [ A ], STMOD.Output() ).results[1] );

InstallGlobalFunction( StModProduct, { A, B } ->
    STMOD.OnMatrices( "mul", [ A, B ], STMOD.Output() ).results[1] );
