gap> START_TEST( "local.tst" );

# Vertices, for a group that is not one of permutations.
gap> G := SL( 2, 3 );; modules := StModTrivialSourceModules( G, GF(4) );;
gap> List( modules, M -> Size( StModVertex( M ).vertex ) );
[ 8, 8, 8, 2, 2, 2, 4, 1, 1, 1 ]
gap> v := StModVertex( modules[7] );;
gap> v.green.group = Normalizer( G, v.vertex ) and StModIsRelativelyProjective( modules[7], v.vertex );
true

# The cocycles of degree 1 are a basis of GAP's own first cohomology.
gap> G := AlternatingGroup( 6 );; S := StModSimples( G, GF(3) );; k := S[1];;
gap> M := First( S, M -> M.dimension = 4 );; gens := GeneratorsOfGroup( G );;
gap> cocycles := StModCocycles( k, M, 1 );;
gap> affine := { A, v } -> Concatenation( [ Concatenation( [ Z(3)^0 ], v ) ],
>                                          List( A, row -> Concatenation( [ 0 * Z(3) ], row ) ) );;
gap> maps := List( cocycles, f -> GroupHomomorphismByImages( G, GL( 5, 3 ), gens,
>      ListN( M.genimages, f.values, { A, v } -> affine( A, v[1] ) ) ) );;
gap> ForAll( G, g -> Image( maps[2], g )[1]{ [ 2 .. 5 ] } = cocycles[2].cocycle( g )[1] );
true
gap> inner := List( One( GL( 4, 3 ) ), v -> Concatenation( List( M.genimages, A -> v * A - v ) ) );;
gap> RankMat( Concatenation( inner, List( cocycles, f -> Flat( f.values ) ) ) );
6

# Those of degree 2 give the groups that GAP knows: 2.A5 here, and the extensions of S4 by V4.
gap> Extended := function( G, M, f )
>      local points, A, act;
>      points := Cartesian( AsSet( G ), AsSet( M.field ^ M.dimension ) );
>      A := GroupHomomorphismByImagesNC( G, Group( M.genimages ), GeneratorsOfGroup( G ), M.genimages );
>      act := { x, y } -> [ x[1] * y[1], x[2] * Image( A, y[1] ) + y[2] + f( x[1], y[1] )[1] ];
>      return Group( List( points, y -> Permutation( y, points, act ) ) );
>    end;;
gap> G := AlternatingGroup( 5 );; k := StModTrivial( G, GF(2) );;
gap> List( StModCocycles( k, k, 2 ), f -> IdGroup( Extended( G, k, f.cocycle ) ) );
[ [ 120, 5 ] ]
gap> G := SymmetricGroup( 4 );; S := StModSimples( G, GF(2) );;
gap> List( StModCocycles( S[1], S[2], 2 ), f -> IdGroup( Extended( G, S[2], f.cocycle ) ) );
[ [ 96, 64 ] ]
gap> G := SymmetricGroup( 3 );; S := StModSimples( G, GF(3) );;
gap> List( StModCocycles( S[1], S[2], 2 ), f -> IdGroup( Extended( G, S[2], f.cocycle ) ) );
[ [ 18, 1 ] ]

# Extensions, and characters with GAP's own roots of unity.
gap> G := AlternatingGroup( 5 );; S := StModSimples( G, GF(4) );;
gap> List( [ [ Z(4) ], [ 0 ] ], c -> MTX.IsIndecomposable( StModExtension( S[1], S[2], c ) ) );
[ true, false ]
gap> Agrees := function( G, F )
>      local found;
>      found := StModBrauerCharacters( G, F );
>      return found.table = List( StModSimples( G, F ), M -> List( found.classes, class ->
>        BrauerCharacterValue( Image( GroupHomomorphismByImagesNC( G, Group( M.genimages ),
>          GeneratorsOfGroup( G ), M.genimages ), class.element ) ) ) );
>    end;;
gap> [ Agrees( G, GF(4) ), Agrees( PSL( 2, 7 ), GF(2) ), Agrees( SL( 2, 9 ), GF(9) ), Agrees( CyclicGroup( 15 ), GF(4) ) ];
[ true, true, true, true ]
gap> STOP_TEST( "local.tst" );
