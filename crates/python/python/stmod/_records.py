"""Results that are plain data. The compiled module fills in their fields in this order."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ._native import Certificate, Group, Map, Matrix, Module, NumberCertificate, Proof


class Limits(NamedTuple):
    """The sizes past which work is refused. `set_limits(**limits._asdict())` restores them."""

    max_order: int
    max_sylow_order: int
    max_dimension: int
    max_degree: int
    max_memory: int


class Echelon(NamedTuple):
    """The non-zero rows of a reduced row echelon form, and the column of each leading 1."""

    matrix: Matrix
    pivots: list[int]


class Factor(NamedTuple):
    """A simple module, and how often it occurs in a composition series."""

    module: Module
    multiplicity: int


class Summand(NamedTuple):
    """A direct summand. `inclusion.then(projection)` is its identity."""

    module: Module
    inclusion: Map
    projection: Map


class Layer(NamedTuple):
    """A semisimple layer, and how often each of `Layers.factors` occurs in it."""

    dimension: int
    multiplicities: list[int]


@dataclass(frozen=True)
class Layers:
    """The radical layers from the top down, and the socle layers from the bottom up.

    The series are bases of M, rad M, ..., 0 and of 0, soc M, ..., M.
    """

    factors: list[Factor]
    radical: list[Layer]
    socle: list[Layer]
    radical_series: list[Matrix] = field(repr=False)
    socle_series: list[Matrix] = field(repr=False)


class Triangle(NamedTuple):
    """Three composable maps that form a distinguished triangle."""

    first: Map
    second: Map
    third: Map


class GhostSpace(NamedTuple):
    """A basis of the ghosts if `proved`, and otherwise of the maps that vanish in the range."""

    basis: list[Map]
    proved: bool


@dataclass(frozen=True, repr=False)
class _Described:
    """A result that is shown in the words of the library."""

    _text: str

    def __repr__(self) -> str:
        return self._text


@dataclass(frozen=True, repr=False)
class Length(_Described):
    """What is proved about the generating length of a module.

    `exact` is the length if the bounds meet, and otherwise `None`. `in_thick` says whether it is
    finite, and is `None` if that is undecided. Unless the length is settled, `tried` lists the
    methods that moved no bound, and `cut_short` names any limit that ended the search.
    """

    lower: int
    upper: int | None
    exact: int | None
    in_thick: bool | None
    lower_reason: str
    upper_reason: str
    lower_method: str
    upper_method: str | None
    cut_short: str | None
    tried: list[str] = field(compare=False)
    _proof: Proof = field(compare=False)

    def certificate(self) -> Certificate:
        """A self-contained proof of both bounds. After a pickle, the search is repeated first."""
        return self._proof.certificate()


@dataclass(frozen=True)
class RangeLength:
    """What is proved about gel_m: it is `gel` if that was found, and in any case `at_least`.

    `limit` names any limit that ended the tower.
    """

    gel: int | None
    verdict: Literal["finite", "infinite", "undecided"]
    at_least: int
    reason: str
    limit: str | None


@dataclass(frozen=True, repr=False)
class Claim(_Described):
    """What a valid certificate proves: bounds for a generating length, as in `Length`."""

    group_order: int
    field: int
    dimension: int
    lower: int
    upper: int | None
    in_thick: bool | None
    unrefereed: bool = False


@dataclass(frozen=True, repr=False)
class NumberClaim(_Described):
    """What a valid `NumberCertificate` proves. With no `upper`, the number is infinite."""

    group_order: int
    characteristic: int
    upper: int | None
    unrefereed: bool


@dataclass(frozen=True, repr=False)
class Series(_Described):
    """A Poincaré series. Its text is an expression in t that Sage reads.

    `numerator` has the coefficients from the constant term up, and `denominator` the d of each
    factor 1 - t^d.
    """

    numerator: list[int]
    denominator: list[int]
    pole_order: int
    latex: str

    def _repr_latex_(self) -> str:
        return f"${self.latex}$"


@dataclass(frozen=True)
class ModuleCohomology:
    """The degrees of the minimal generators of H*(G, M), and its Poincaré series."""

    generator_degrees: list[int]
    series: Series


@dataclass(frozen=True)
class Variety:
    """The support on one elementary abelian subgroup, with a coordinate y for each generator.

    It is the union of the origin and the varieties of the `ideals`, where an empty ideal stands
    for the whole space. They are `None` if finding them is past a limit.
    """

    subgroup: Group
    dimension: int
    ideals: list[list[str]] | None


@dataclass(frozen=True)
class Support:
    """The complexity, and a variety for each class of maximal elementary abelian subgroups."""

    complexity: int
    varieties: list[Variety]


class Vertex(NamedTuple):
    """A vertex, a source, and the Green correspondent for the normaliser of that vertex."""

    subgroup: Group
    source: Module
    green_correspondent: Module


class Extension(NamedTuple):
    """A short exact sequence, by its two maps and the module between them."""

    inclusion: Map
    middle: Module
    projection: Map


class Quiver(NamedTuple):
    """The names of the simples; each arrow's name, source and target; and the relations."""

    vertices: list[str]
    arrows: list[tuple[str, int, int]]
    relations: list[str]


class Characters(NamedTuple):
    """Brauer characters, on classes that are given by an element, its order and their size.

    An irrational value is text that GAP and Sage read, or `None` if its lift is not fixed. The
    character of one module comes with the multiplicities of the simples in it.
    """

    classes: list[tuple[str, int, int]]
    values: list[list[int | str | None]]
    multiplicities: list[int] | None


class Lattice(NamedTuple):
    """A basis of each submodule, and the places of each one with each of its maximal submodules."""

    submodules: list[Matrix]
    covers: list[tuple[int, int]]


class Profile(NamedTuple):
    """Invariants of a group. `element_orders` says how many elements have each order."""

    classes: int
    centre_order: int
    derived_order: int
    element_orders: dict[int, int]


@dataclass(frozen=True)
class Search:
    """The tally of a search. Lengths are written `3`, `2..3`, `2..`, `infinite` or `too large`.

    `histogram` counts them for each step, and `climbs` at the ends of the climbs. `witnesses` has
    the dimension of the smallest module found for each lower bound.
    """

    trials: int
    remaining: int
    histogram: dict[int, dict[str, int]]
    climbs: dict[str, int]
    max_length: int | None
    max_lower_bound: int | None
    witnesses: dict[int, int]


@dataclass(frozen=True, repr=False)
class GeneratingNumber(_Described):
    """What is proved about a generating number. `exact` is `None` unless the bounds meet.

    The `certificate` proves that the `witness` has length at least `lower`. The
    `upper_certificate` has the theorem behind `upper` or `infinite`.
    """

    lower: int
    upper: int | None
    exact: int | None
    infinite: bool
    lower_reason: str
    upper_reason: str
    trials: int
    witness: Module
    certificate: Certificate = field(compare=False)
    upper_certificate: NumberCertificate = field(compare=False)
