# A module is a reps record (group, genimages, field, dimension) or an MTX module. Every module
# returned is both. An MTX module has no group: it borrows that of another argument, or takes the
# option `: group := G`, or else the group that its matrices generate.
#
# A map is three arguments ( M, N, matrix ), or rec( source := M, target := N, matrix := ... ).
# Maps are returned as such records. Vectors are rows, and the group acts on the right.
#
# Every function takes the option `: stmod := [ "--seed", 3 ]`, for more command-line arguments.

# Level 1 says when a group is made up; level 2 shows each command.
DeclareInfoClass( "InfoStMod" );
SetInfoLevel( InfoStMod, 1 );

# ( G, F ): the trivial module; the regular module; the simple modules; their projective covers.
DeclareGlobalFunction( "StModTrivial" );
DeclareGlobalFunction( "StModRegular" );
DeclareGlobalFunction( "StModSimples" );
DeclareGlobalFunction( "StModProjectives" );

# ( G, F, expression ): the module that a string such as "omega(k,2)*simple(2)" describes.
DeclareGlobalFunction( "StModModule" );

# ( G, F ): the Cartan matrix, in the order of the simple modules.
DeclareGlobalFunction( "StModCartanMatrix" );

# ( G ): a record with the order, the number of classes and other invariants.
DeclareGlobalFunction( "StModGroup" );

# ( P ): the simple top of an indecomposable projective.
DeclareGlobalFunction( "StModSimple" );

# ( M ): the indecomposable summands; the pairs [ composition factor, multiplicity ].
DeclareGlobalFunction( "StModDecompose" );
DeclareGlobalFunction( "StModCompositionFactors" );

# ( M ): a record with the dimensions of the radical and the socle layers.
DeclareGlobalFunction( "StModLayers" );

# ( M, H ): the restriction to a subgroup; the module induced to a larger group.
DeclareGlobalFunction( "StModRestrict" );
DeclareGlobalFunction( "StModInduce" );

# ( M [, n ] ): the n-th suspension, or syzygy, without projective summands.
DeclareGlobalFunction( "StModSuspension" );
DeclareGlobalFunction( "StModDesuspension" );

# ( M ): M without its projective summands; the map P -> M; the map M -> P.
DeclareGlobalFunction( "StModProjectiveFreeSummand" );
DeclareGlobalFunction( "StModProjectiveCover" );
DeclareGlobalFunction( "StModInjectiveHull" );

# ( map ): a stably equal injection M -> N + P, or surjection M + P -> N, with P least.
DeclareGlobalFunction( "StModReplaceWithInj" );
DeclareGlobalFunction( "StModReplaceWithSurj" );

# ( map ): the cofibre C, or the fibre F, without projective summands.
DeclareGlobalFunction( "StModCofibre" );
DeclareGlobalFunction( "StModFibre" );

# ( map ): the three maps M -> N -> C -> Sigma M, or Omega N -> F -> M -> N.
DeclareGlobalFunction( "StModCofibreTriangle" );
DeclareGlobalFunction( "StModFibreTriangle" );

# ( map ): whether it factors through a projective; whether it is a ghost (fail if undecided).
DeclareGlobalFunction( "StModIsStablyTrivial" );
DeclareGlobalFunction( "StModIsGhost" );

# ( M, N ): maps that are a basis of Hom, or of the stable Hom.
DeclareGlobalFunction( "StModHom" );
DeclareGlobalFunction( "StModStableHom" );

# ( M, N ): true or false.
DeclareGlobalFunction( "StModIsIsomorphic" );
DeclareGlobalFunction( "StModIsStablyIsomorphic" );

# ( M, a, b ) and ( M, N, a, b ): the dimensions in the degrees a to b.
DeclareGlobalFunction( "StModTateCohomology" );
DeclareGlobalFunction( "StModExt" );

# ( G, F [, n ] ): a record for the ring H*(G, F), with generators, relations, their degrees, series,
# krull_dimension, depth, proved, and the dimensions in the degrees 0 to n.
DeclareGlobalFunction( "StModCohomologyRing" );

# ( G, F, classes [, H ] ): for strings such as "x1*x2+x3", records with the degree, the normal_form,
# and the restriction to the subgroup H of the permutation group G.
DeclareGlobalFunction( "StModCohomologyClasses" );

# ( G, F, class ): Carlson's module for such a string.
DeclareGlobalFunction( "StModCarlsonModule" );

# ( M [, n ] ): a record for H*(G, M), with generator_degrees, series, proved and dimensions.
DeclareGlobalFunction( "StModCohomology" );

# ( M ): a record with the complexity, and the varieties on the maximal elementary abelian subgroups.
DeclareGlobalFunction( "StModSupport" );

# ( M, N, i ): maps from the i-th syzygy of M to N, whose classes are a basis of Ext^i(M, N).
DeclareGlobalFunction( "StModExtClasses" );

# ( M, N, i ): for i = 1 or 2, the same as records, each with a function `cocycle` on the group.
DeclareGlobalFunction( "StModCocycles" );

# ( M, N[, coordinates] ): the extension of M by N for that class, or for the first.
DeclareGlobalFunction( "StModExtension" );

# ( M ): a record with the subgroup `vertex`, the modules `source` and `green`, and their numbers.
DeclareGlobalFunction( "StModVertex" );

# ( M, H ): whether M is a summand of a module that is induced from the subgroup H.
DeclareGlobalFunction( "StModIsRelativelyProjective" );

# ( G, F ): the indecomposable summands of permutation modules.
DeclareGlobalFunction( "StModTrivialSourceModules" );

# ( M ): the two maps of the almost split sequence that ends in M.
DeclareGlobalFunction( "StModAlmostSplitSequence" );

# ( G, F ): a record with the arrows and the relations of the basic algebra.
DeclareGlobalFunction( "StModQuiver" );

# ( G, F ) or ( M ): a record with the `classes`, and the `table` of the simples or of M.
DeclareGlobalFunction( "StModBrauerCharacters" );

# ( M ): the inclusions of all the submodules.
DeclareGlobalFunction( "StModSubmodules" );

# ( M, m ): the universal ghost out of M for the degrees -m to m.
DeclareGlobalFunction( "StModUniversalGhost" );

# ( M, N ): a record with a basis of the ghosts, and whether they are proved to be such.
DeclareGlobalFunction( "StModGhosts" );

# ( M [, most ] ): the least period, or fail if there is none up to `most`.
DeclareGlobalFunction( "StModPeriod" );

# ( M ): the generating length. ( M, m [, steps ] ): the upper bound gel_m.
# The result is an integer, infinity, or fail if it is undecided.
DeclareGlobalFunction( "StModLength" );

# ( M [, file ] ): a record with lower, upper, exact, in_thick and the reasons; fail stands for
# "not known". A certificate is written to the file.
DeclareGlobalFunction( "StModLengthBounds" );

# ( file ): a record whose component `valid` says whether the certificate holds.
DeclareGlobalFunction( "StModVerify" );

# ( G, F, steps, summands, m ): a random module with `steps` layers of at most `summands` spheres,
# of degrees -m to m. The seed comes from GAP's global random source.
DeclareGlobalFunction( "StModCreateRandomModule" );

# ( G, F [, file [, upper ] ] ): a record with bounds for the generating number. The certificates of
# the lower and the upper one are written to the files.
DeclareGlobalFunction( "StModGeneratingNumber" );

# ( G, F, trials [, folder ] ) and ( folders ): a record for a search, or for the sum of its shards.
DeclareGlobalFunction( "StModSearch" );
DeclareGlobalFunction( "StModMerge" );

# ( M, file ): a picture, as .svg, .dot or .tex.
DeclareGlobalFunction( "StModDraw" );

# ( file [, G ] ) and ( M, file ): a module from, or to, a file in any format that stmod knows.
DeclareGlobalFunction( "StModRead" );
DeclareGlobalFunction( "StModWrite" );

# ( A ) and ( A, B ): the rank, the reduced echelon form, the left null space; the product.
DeclareGlobalFunction( "StModRank" );
DeclareGlobalFunction( "StModEchelon" );
DeclareGlobalFunction( "StModNullspace" );
DeclareGlobalFunction( "StModProduct" );
