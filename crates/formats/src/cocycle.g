gens := GeneratorsOfGroup( M.group );
A := GroupHomomorphismByImagesNC( M.group, Group( M.generators ), gens, M.generators );
zero := NullMat( M.dimension, N.dimension, M.field );
# The elements are numbered breadth first, when they are first needed.
word := function( h )
  local g, s, letters, place;
  if not IsBound( elements ) then
    elements := [ () ];
    parents := [ fail ];
    places := NewDictionary( (), true, M.group );
    AddDictionary( places, (), 1 );
    for g in elements do
      for s in [ 1 .. Length( gens ) ] do
        if LookupDictionary( places, g * gens[s] ) = fail then
          Add( elements, g * gens[s] );
          Add( parents, [ LookupDictionary( places, g ), s ] );
          AddDictionary( places, g * gens[s], Length( elements ) );
        fi;
      od;
    od;
  fi;
  letters := [];
  place := LookupDictionary( places, h );
  while place > 1 do
    Add( letters, parents[ place ][2], 1 );
    place := parents[ place ][1];
  od;
  return letters;
end;
cocycle := function( arguments... )
  local g, x, s, sum, at;
  at := { y, s } -> values[ ( LookupDictionary( places, y ) - 1 ) * Length( gens ) + s ];
  g := arguments[1];
  x := ();
  sum := zero;
  for s in word( arguments[ degree ] ) do
    if degree = 1 then
      sum := sum * N.generators[s] + Image( A, x ) * values[s];
    else
      sum := sum * N.generators[s] + at( g * x, s ) - Image( A, g ) * at( x, s );
    fi;
    x := x * gens[s];
  od;
  return sum;
end;
return rec( source := M, target := N, degree := degree, values := values, cocycle := cocycle );
