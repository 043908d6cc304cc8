# Running the program: modules go out as files, and come back as records. No shell is involved.

BindGlobal( "STMOD", rec() );

# The variable STMOD of the environment, else the program that installed us, else the path.
STMOD.Binary := function()
  local note, binary;
  if IsBound( GAPInfo.SystemEnvironment.STMOD ) then
    binary := GAPInfo.SystemEnvironment.STMOD;
  else
    note := Filename( DirectoriesPackageLibrary( "stmod", "" ), "binary.txt" );
    if note <> fail and IsExecutableFile( StringFile( note ) ) = true then
      return StringFile( note );
    fi;
    binary := Filename( DirectoriesSystemPrograms(), "stmod" );
  fi;
  if binary = fail or IsExecutableFile( binary ) <> true then
    ErrorNoReturn( "stmod: the program was not found; run `stmod install-gap` again" );
  fi;
  return binary;
end;

STMOD.Folder := function()
  if not IsBound( STMOD.folder ) or IsDirectoryPath( STMOD.folder![1] ) <> true then
    STMOD.folder := DirectoryTemporary();
  fi;
  return STMOD.folder;
end;

STMOD.Path := name -> Filename( STMOD.Folder(), name );

STMOD.UserPath := function( file )
  if not IsString( file ) or file = "" then
    ErrorNoReturn( "stmod: a file name must be a non-empty string" );
  elif file[1] = '-' then
    return Concatenation( "./", file );
  fi;
  return UserHomeExpand( file );
end;

STMOD.Integer := function( n )
  if not IsInt( n ) then
    ErrorNoReturn( "stmod: expected an integer, not ", n );
  fi;
  return n;
end;

STMOD.Natural := function( n )
  if STMOD.Integer( n ) < 0 then
    ErrorNoReturn( "stmod: expected a non-negative integer, not ", n );
  fi;
  return n;
end;

STMOD.Field := function( F )
  if IsPosInt( F ) then
    return GF( F );
  elif not ( IsFFECollection( F ) and IsField( F ) ) then
    ErrorNoReturn( "stmod: expected a finite field GF(q)" );
  fi;
  return F;
end;

# Runs a command, and returns its answer. `results` holds the values of the files that it wrote
# in our folder.
STMOD.Run := function( arguments )
  local output, stream, status, answer, own, name;
  if ValueOption( "stmod" ) <> fail then
    arguments := Concatenation( arguments, ValueOption( "stmod" ) );
  fi;
  arguments := List( Concatenation( arguments, [ "--gap" ] ),
                     word -> CopyToStringRep( String( word ) ) );
  Info( InfoStMod, 2, "stmod ", JoinStringsWithSeparator( arguments, " " ) );
  output := "";
  stream := OutputTextString( output, true );
  SetPrintFormattingStatus( stream, false );
  status := Process( DirectoryCurrent(), STMOD.Binary(), InputTextNone(), stream, arguments );
  CloseStream( stream );

  own := STMOD.Path( "" );
  answer := rec( error := Concatenation( "the program ended with status ", String( status ) ) );
  if StartsWith( output, "return " ) then
    answer := ReadAsFunction( InputTextString( output ) )();
  fi;
  if IsBound( answer.files ) then
    answer.results := List( Filtered( answer.files, file -> StartsWith( file, own ) ),
                            file -> ReadAsFunction( file )() );
  fi;
  for name in Difference( DirectoryContents( own ), [ ".", ".." ] ) do
    RemoveFile( STMOD.Path( name ) );
  od;
  if IsBound( answer.error ) then
    ErrorNoReturn( "stmod: ", ReplacedString( answer.error, own, "" ) );
  fi;
  return answer;
end;

# Permutations for the generators of a finite group. GAP stores the isomorphism, so they are the
# same at every call.
STMOD.Permutations := function( G )
  local isomorphism;
  if not ( IsGroup( G ) and IsFinite( G ) ) then
    ErrorNoReturn( "stmod: expected a finite group" );
  fi;
  isomorphism := IsomorphismPermGroup( G );
  return List( GeneratorsOfGroup( G ), g -> ImagesRepresentative( isomorphism, g ) );
end;

# The subgroup H of G, among the permutations that stand for G.
STMOD.Image := function( G, H )
    local isomorphism;
    if not ( IsGroup( G ) and IsGroup( H ) and IsIdenticalObj( FamilyObj( G ), FamilyObj( H ) )
             and IsSubgroup( G, H ) ) then
        ErrorNoReturn( "stmod: expected a group and a subgroup of it" );
    fi;
    isomorphism := IsomorphismPermGroup( G );
    return GroupWithGenerators(
        List( GeneratorsOfGroup( H ), h -> ImagesRepresentative( isomorphism, h ) ), () );
end;

STMOD.Matrices := function( M )
  if IsRecord( M ) and IsBound( M.field ) and IsBound( M.dimension ) then
    if IsBound( M.genimages ) then
      return List( M.genimages, STMOD.Rows );
    elif IsBound( M.smashMeataxe ) and IsBound( M.smashMeataxe.isZeroGens )
         and M.smashMeataxe.isZeroGens then
      return [];
    elif IsBound( M.generators ) then
      return List( M.generators, STMOD.Rows );
    fi;
  fi;
  ErrorNoReturn( "stmod: expected a reps record or an MTX module" );
end;

# A matrix of any kind, as a list of rows.
STMOD.Rows := function( matrix )
  if IsMatrix( matrix ) or IsPlistRep( matrix ) or not IsMatrixObj( matrix ) then
    return matrix;
  fi;
  return List( [ 1 .. NrRows( matrix ) ], i -> List( [ 1 .. NrCols( matrix ) ], j -> matrix[ i, j ] ) );
end;

# The least field that holds some modules and matrices. `Rep` guesses its field from one row.
STMOD.CommonField := function( modules, matrices )
  local fields, F, M;
  for M in Filtered( modules, M -> M.dimension > 0 ) do
    matrices := Concatenation( matrices, STMOD.Matrices( M ) );
  od;
  fields := List( modules, M -> STMOD.Field( M.field ) );
  for M in Filtered( List( matrices, STMOD.Rows ), IsFFECollColl ) do
    Add( fields, GF( Characteristic( M ), DegreeFFE( M ) ) );
  od;
  if Length( Set( fields, Characteristic ) ) > 1 then
    ErrorNoReturn( "stmod: the fields differ in characteristic" );
  fi;
  F := GF( Characteristic( fields[1] ), Lcm( List( fields, DegreeOverPrimeField ) ) );
  if ForAny( modules, M -> Size( STMOD.Field( M.field ) ) < Size( F ) ) then
    Info( InfoStMod, 1, "working over ", F, ", which holds all the entries" );
  fi;
  return F;
end;

# The group of some modules; fail if they name none and none is needed.
STMOD.Group := function( modules, needed )
  local groups, G, sums;
  Perform( modules, STMOD.Matrices );
  groups := List( Filtered( modules, M -> IsBound( M.group ) ), M -> M.group );
  if ValueOption( "group" ) <> fail then
    Add( groups, ValueOption( "group" ) );
  fi;
  if ForAny( groups, H -> GeneratorsOfGroup( H ) <> GeneratorsOfGroup( groups[1] ) ) then
    ErrorNoReturn( "stmod: the modules belong to different groups, or to different generators" );
  elif groups <> [] then
    return groups[1];
  elif not needed then
    return fail;
  fi;
  modules := Filtered( modules, M -> M.dimension > 0 );
  if Length( Set( modules, M -> [ Characteristic( M.field ), Length( STMOD.Matrices( M ) ) ] ) ) <> 1 then
    ErrorNoReturn( "stmod: the matrices generate no common group" );
  fi;
  sums := List( [ 1 .. Length( STMOD.Matrices( modules[1] ) ) ],
                i -> DirectSumMat( List( modules, M -> STMOD.Matrices( M )[i] ) ) );
  G := GroupWithGenerators( sums, IdentityMat( Sum( modules, M -> M.dimension ), modules[1].field ) );
  Info( InfoStMod, 1, "using the group that the matrices generate, of order ", Size( G ) );
  return G;
end;

STMOD.PrintMatrix := function( stream, matrix )
  local i;
  AppendTo( stream, "[\n" );
  for i in [ 1 .. NrRows( matrix ) ] do
    AppendTo( stream, List( [ 1 .. NrCols( matrix ) ], j -> matrix[ i, j ] ), ",\n" );
  od;
  AppendTo( stream, "]" );
end;

STMOD.PrintModule := function( stream, M, G, F )
  local matrix;
  AppendTo( stream, "rec( field := GF(", Size( F ), "), dimension := ",
            M.dimension, ",\n" );
  if G <> fail then
    AppendTo( stream, "group := Group( ", STMOD.Permutations( G ), " ),\n" );
  fi;
  AppendTo( stream, "genimages := [ " );
  if M.dimension > 0 then
    for matrix in STMOD.Matrices( M ) do
      STMOD.PrintMatrix( stream, matrix );
      AppendTo( stream, ", " );
    od;
  elif G <> fail then
    Perform( GeneratorsOfGroup( G ), function( g ) AppendTo( stream, "[], " ); end );
  else
    Perform( STMOD.Matrices( M ), function( g ) AppendTo( stream, "[], " ); end );
  fi;
  AppendTo( stream, "] )" );
end;

# From this dimension on, a module goes out in binary.
STMOD.binaryFrom := 32;

# The binary format of the C MeatAxe: packed element numbers, or above GF(256) logarithms.
STMOD.WriteBinary := function( stream, matrix, F )
  local q, p, n, k, bytes, elements, numbers, row, i;
  q := Size( F );
  p := Characteristic( F );
  n := Length( matrix[1] );
  bytes := { list, count } -> Concatenation( TransposedMat(
    List( [ 0 .. count - 1 ], i -> List( list, x -> QuoInt( x, 256^i ) mod 256 ) ) ) );
  WriteAll( stream, STRING_SINTLIST( bytes( [ q, Length( matrix ), n ], 4 ) ) );
  if q > 256 then
    for row in matrix do
      WriteAll( stream, STRING_SINTLIST( bytes( List( row, function( x )
        if IsZero( x ) then return 65535; fi;
        return LogFFE( x, Z( q ) );
      end ), 2 ) ) );
    od;
    return;
  fi;
  elements := [ Zero( F ) ];
  for i in [ 0 .. DegreeOverPrimeField( F ) - 1 ] do
    elements := Concatenation( List( [ 0 .. p - 1 ], c -> elements + c * Z( q )^i ) );
  od;
  numbers := [ 0 .. q - 1 ];
  SortParallel( elements, numbers );
  k := LogInt( 256, q );
  for row in matrix do
    row := numbers{ List( row, x -> POSITION_SORTED_LIST( elements, x ) ) };
    Append( row, ListWithIdenticalEntries( -n mod k, 0 ) );
    WriteAll( stream, STRING_SINTLIST(
      Sum( [ 1 .. k ], i -> row{ [ i, i + k .. Length( row ) - k + i ] } * q^( k - i ) ) ) );
  od;
end;

# Whether a module is large, and has matrices that the binary format can hold as they are.
STMOD.IsLarge := M -> M.dimension >= STMOD.binaryFrom and STMOD.Matrices( M ) <> []
  and ForAll( STMOD.Matrices( M ), rows -> IsFFECollColl( rows )
              and Length( rows ) = M.dimension and ForAll( rows, row -> Length( row ) = M.dimension ) );

# Has `print` fill a file in our folder, and returns its path.
STMOD.Save := function( name, print )
  local stream;
  stream := OutputTextFile( STMOD.Path( name ), false );
  SetPrintFormattingStatus( stream, false );
  print( stream );
  CloseStream( stream );
  return STMOD.Path( name );
end;

# What stmod wrote, as an MTX module that is also a reps record for G.
STMOD.Module := function( value, G )
  local M;
  if value.dimension = 0 then
    M := rec( field := value.field, dimension := 0, generators := value.generators,
              isMTXModule := true, IsOverFiniteField := true );
  else
    M := GModuleByMats( value.generators, value.dimension, value.field );
  fi;
  if G <> fail then
    M.group := G;
    M.genimages := value.generators;
    M.isRepresentation := true;
    if IsBoundGlobal( "GroupRepOps" ) then
      M.operations := ValueGlobal( "GroupRepOps" );
    fi;
  fi;
  return M;
end;

# The same matrices as a module for G.
STMOD.For := { M, G } -> STMOD.Module(
    rec( field := M.field, dimension := M.dimension, generators := STMOD.Matrices( M ) ), G );

# Runs a command for the group G, and turns its results into modules and maps.
STMOD.RunFor := function( G, arguments )
  local answer;
  answer := STMOD.Run( arguments );
  if IsBound( answer.results ) then
    Apply( answer.results, function( value )
      if not IsBound( value.source ) then
        return STMOD.Module( value, G );
      elif IsBound( value.cocycle ) then
        return value;
      fi;
      return rec( source := STMOD.Module( value.source, G ),
                  target := STMOD.Module( value.target, G ), matrix := value.matrix );
    end );
  fi;
  return answer;
end;

STMOD.Output := {} -> [ "-o", STMOD.Path( "result.g" ) ];

STMOD.SaveGroup := { G, name... } -> STMOD.Save( Concatenation( name, [ "group" ] )[1], function( stream )
  AppendTo( stream, "Group( ", STMOD.Permutations( G ), " )" );
end );

STMOD.OnGroup := { G, F, arguments } -> STMOD.RunFor( G,
  Concatenation( arguments, [ "-g", STMOD.SaveGroup( G ), "-q", Size( STMOD.Field( F ) ) ] ) );

STMOD.OnModules := function( command, modules, needsGroup, arguments )
  local G, F, files;
  G := STMOD.Group( modules, needsGroup );
  F := STMOD.CommonField( modules, [] );
  files := List( [ 1 .. Length( modules ) ], i ->
    STMOD.Save( Concatenation( "module", String( i ) ), function( stream )
      if STMOD.IsLarge( modules[i] ) then
        Perform( STMOD.Matrices( modules[i] ),
                 function( matrix ) STMOD.WriteBinary( stream, matrix, F ); end );
      else
        STMOD.PrintModule( stream, modules[i], G, F );
      fi;
    end ) );
  if G <> fail and ForAny( modules, STMOD.IsLarge ) then
    Append( files, [ "-g", STMOD.SaveGroup( G ) ] );
  fi;
  return STMOD.RunFor( G, Concatenation( [ command ], files, arguments ) );
end;

# `map` is the argument list of one of our functions.
STMOD.OnMap := function( command, map, arguments )
  local G, F, file;
  if Length( map ) = 1 and IsRecord( map[1] )
     and IsSubset( RecNames( map[1] ), [ "source", "target", "matrix" ] ) then
    map := [ map[1].source, map[1].target, map[1].matrix ];
  elif Length( map ) <> 3 then
    ErrorNoReturn( "stmod: expected a map, as ( M, N, matrix ) or rec( source, target, matrix )" );
  fi;
  G := STMOD.Group( map{ [ 1, 2 ] }, true );
  F := STMOD.CommonField( map{ [ 1, 2 ] }, map{ [ 3 ] } );
  file := STMOD.Save( "map", function( stream )
    AppendTo( stream, "rec( source := " );
    STMOD.PrintModule( stream, map[1], G, F );
    AppendTo( stream, ",\ntarget := " );
    STMOD.PrintModule( stream, map[2], G, F );
    AppendTo( stream, ",\nmatrix := " );
    if map[1].dimension = 0 or map[2].dimension = 0 then
      AppendTo( stream, "[]" );
    else
      STMOD.PrintMatrix( stream, map[3] );
    fi;
    AppendTo( stream, " )" );
  end );
  return STMOD.RunFor( G, Concatenation( [ command, file ], arguments ) );
end;

STMOD.OnMatrices := function( operation, matrices, arguments )
    local rows, F, files;
    rows := List( matrices, STMOD.Rows );
    if not ForAll( rows, IsFFECollColl ) or Length( Set( rows, Characteristic ) ) > 1 then
        ErrorNoReturn( "stmod: expected matrices over one finite field" );
    fi;
    F := GF( Characteristic( rows[1] ), Lcm( List( rows, DegreeFFE ) ) );
    files := List( [ 1 .. Length( rows ) ], i -> STMOD.Save( Concatenation( "matrix", String( i ) ),
        function( stream ) STMOD.WriteBinary( stream, rows[i], F ); end ) );
    return STMOD.Run( Concatenation( [ "matrix", operation ], files, arguments ) );
end;
