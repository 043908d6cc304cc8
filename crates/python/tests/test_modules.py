"""Groups, modules, maps, the stable category and cohomology."""

import math
from collections.abc import Callable
from xml.etree import ElementTree

import pytest

import stmod
from stmod import Group, InputError, LimitError, Map, Matrix, Module, StableCategory

# The trivial group, p not dividing the order, a field that does not split, redundant generators.
SETTINGS = [("[]", 2), ("S3", 5), ("A4", 2), ("(1,2,3),(),(1,2),(2,3)", 9), ("D8", 2)]


def test_groups_come_from_names_cycles_and_images() -> None:
    group = Group("(1,2,3),(1,2)")
    assert group == Group(["(1,2,3)", [1, 0]]) == Group(group.images) == eval(repr(group))
    assert (group.generators, group.small_group_id()) == (["(1,2,3)", "(1,2)"], (6, 1))
    assert ["(1,3)" in group, "(1,4)" in group] == [True, False]
    assert (group.subgroup(["(1,3)"]).order(), Group("M11").sylow(2).order()) == (2, 16)
    assert Group("S30").order() == math.factorial(30)


@pytest.mark.parametrize(("group", "q"), SETTINGS)
def test_the_regular_module_is_a_sum_of_projectives(group: str, q: int) -> None:
    category, regular = StableCategory(group, q), Module.regular(group, q)
    simples, projectives = category.simples(), category.projectives()
    for part in regular.decompose():
        assert part.inclusion.then(part.projection) == Map.identity(part.module)
        assert sum(part.module.isomorphism(p) is not None for p in projectives) == 1
    for simple, projective, row in zip(simples, projectives, category.cartan_matrix(), strict=True):
        assert simple.is_simple()
        assert projective.simple().isomorphism(simple)
        assert sum(m for _, m in projective.composition_factors()) == sum(row)
        assert projective.quotient(projective.radical()).target.isomorphism(simple)
        assert projective.submodule(projective.socle()).source.isomorphism(simple)
        assert simple.projective_cover().source.dimension == projective.dimension
    assert sum(part.dimension for part in regular.summands()) == regular.dimension
    assert (regular.length().exact, regular.support().complexity) == (0, 0)


@pytest.mark.parametrize(("group", "q"), SETTINGS)
def test_the_zero_module(group: str, q: int) -> None:
    zero, k = Module.zero(group, q), Module.trivial(group, q)
    assert zero == zero * k == zero.shift(2) == k.submodule([]).source
    assert zero.decompose() == zero.hom(k) == zero.layers().radical == []
    assert Map(zero, k, []) == Map.zero(zero, k)
    assert zero.length().certificate().verify().upper == 0
    assert zero.tate_cohomology(range(-1, 2)) == [0, 0, 0]
    assert zero.cohomology().generator_degrees == []
    assert "<svg" in zero._repr_svg_()


@pytest.mark.parametrize(("group", "q"), SETTINGS)
def test_cohomology_is_stable_hom_from_spheres(group: str, q: int) -> None:
    k, module = Module.trivial(group, q), Module.permutation(group, q)
    degrees = [2, -3, 0, 1]
    stmod.clear_cache()
    first = module.tate_cohomology(degrees)
    assert first == [k.shift(-i).stable_hom_dimension(module) for i in degrees]
    assert first == k.ext(module, degrees) == module.tate_cohomology(degrees)
    assert module.tate_cohomology([]) == []


def test_constructions_obey_their_laws() -> None:
    group = Group("S4")
    perm, k = Module.permutation(group, 3), Module.trivial(group, 3)
    point = k.restrict(group.subgroup("(1,2,3),(1,2)"))
    assert point.induce(group).isomorphism(perm.dual())
    assert (perm * perm).isomorphism(perm.symmetric_power(2) + perm.exterior_power(2))
    assert perm.exterior_power(4) == Module.sign(group, 3)
    assert perm.hom_dimension(perm) == len(perm.over(9).hom(perm.over(9))) == 2
    assert perm.fixed_points() == perm.spin([1, 1, 1, 1])
    basis = Matrix.random_invertible(3, 4, seed=0)
    assert Map(perm.conjugate(basis), perm, basis).kernel().source.dimension == 0
    bare = Module(None, 3, perm.generators)
    assert (bare.group, bare.with_group(group), bare.generated_group().order()) == (None, perm, 24)


def test_triangles_and_ghosts() -> None:
    k = Module.trivial("C2xC2", 2)
    x, y = k.desuspension().stable_hom(k)
    assert (x + y - x, (2 * x).is_stably_trivial(), x.is_stably_trivial()) == (y, True, False)
    for first, second, third in [x.cofibre(), x.fibre()]:
        assert first.then(second).is_stably_trivial()
        assert second.then(third).is_stably_trivial()
    assert x.replace_with_inj().matrix.rank() == 3
    assert x.dual().replace_with_surj().cokernel().target.dimension == 0
    cofibre = x.cofibre().second.target
    assert (cofibre.length().exact, cofibre.period_of(), x.is_ghost()) == (2, 1, False)
    assert cofibre.almost_zero_map().is_ghost()
    assert cofibre.universal_ghost(1).is_ghost_in_range(1)
    basis, proved = cofibre.ghosts(cofibre)
    assert (len(basis), proved) == (1, True)
    assert k.injective_hull().cokernel().target.isomorphism(k.suspension())


def test_the_cohomology_ring_of_d8() -> None:
    category = StableCategory("D8", 2)
    ring = category.ring(1)
    assert (ring.is_complete, ring.depth) == (False, None)
    ring.complete()
    assert (ring.generator_degrees, ring.krull_dimension, ring.depth) == ([1, 1, 2], 2, 2)
    assert ring.dimensions(5) == [1, 2, 3, 4, 5, 6]
    assert [(degree, ring(text).is_zero()) for degree, text in ring.relations] == [(2, True)]
    assert category.trivial().cohomology().series.pole_order == ring.series.pole_order == 2
    x, y, z = ring.generators()
    assert (x + y) ** 2 * z == ring("x1^2*x3 + x2^2*x3")
    assert z.carlson_module().support().complexity == 1
    centre = StableCategory([g for g in ["(1,3)(2,4)"] if g in category.group], 2).ring()
    assert (x.restrict(centre).is_zero(), z.restrict(centre)) == (True, centre("x1^2"))
    assert (z.map().source.dimension, z.map().is_stably_trivial()) == (9, False)


def test_classes_of_odd_degree_anticommute() -> None:
    ring = StableCategory("C3xC3", 9).ring(2)
    x, y = ring.generator(0), ring("a*x2")
    assert x * y == -(y * x) == 2 * y * x
    assert x * y - y * x + x * x == x * y * -1
    assert (bool(x * y), bool(x * x), (x * x).degree) == (True, False, 2)


def test_pictures_keep_the_title_as_text(example: Module) -> None:
    title = '<script>&"'
    texts = ElementTree.fromstring(example.draw(title=title)).itertext()
    assert title in texts
    assert example._repr_svg_() == example.draw() != example.draw(arrows=False)
    assert example.draw("dot").count("->") == 4
    assert "tikzpicture" in example.draw("tikz")


def test_a_short_search_reports_bounds(example: Module) -> None:
    length = example.length(time_limit=0)
    assert length.exact is None
    assert length.lower <= 3
    assert "time" in length.cut_short


K = Module.trivial("C2", 2)
OTHER = Module.trivial("C4", 2)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: Group("nonsense"), InputError, "unknown group"),
        (lambda: Group([[2, 3, 1]]), InputError, "0 to 2"),
        (lambda: Group(3), TypeError, "a group is"),
        (lambda: Group("S3").sylow(4), InputError, "not a prime"),
        (lambda: Module("C2", 3, [[[1, 1], [0, 1]]]), InputError, "relations"),
        (lambda: Module("C2", 2, [[[0]]]), InputError, "singular"),
        (lambda: Module("S3", 2, [[[1]]]), InputError, "generators"),
        (lambda: Module("[]", 2, []), InputError, "dimension"),
        (lambda: Module(None, 2, [[[1]]]).length(), InputError, "with_group"),
        (lambda: Map(K, Module.regular("C2", 2), [[1, 0]]), InputError, "not a homomorphism"),
        (lambda: Map.zero(K, OTHER), InputError, "different groups"),
        (lambda: Map.identity(K) + Map.identity(OTHER), InputError, "differ"),
        (lambda: K.ext(OTHER, [1]), InputError, "different groups"),
        (lambda: K.stable_hom(K.over(4)), InputError, "fields differ"),
        (lambda: K.spin([1, 1]), InputError, "length 2"),
        (lambda: K.action("(1,3)"), InputError, "not an element"),
        (lambda: K.length(time_limit=-1), InputError, "time limit"),
        (lambda: K.draw("png"), InputError, "png"),
        (lambda: K.category.ring().generator(1), IndexError, "no generator"),
        (lambda: K.category.ring()("x1 + x1^2"), InputError, "not homogeneous"),
        (lambda: K.category.ring()("x1") * OTHER.category.ring()("x1"), InputError, "rings"),
        (lambda: K.shift(10**9), LimitError, "max_degree"),
        (lambda: K.tate_cohomology(range(10**18)), LimitError, "max_degree"),
        (lambda: Module.trivial("S12", 2).shift(1), LimitError, "limit of 1000000"),
        (lambda: Module.regular("S12", 2), LimitError, "limit"),
    ],
)
def test_misuse_is_an_exception(
    call: Callable[[], object], error: type[Exception], message: str
) -> None:
    with pytest.raises(error, match=message):
        call()


def test_new_limits_reach_an_existing_category() -> None:
    stmod.set_limits(max_order=5)
    category = StableCategory("S3", 2)
    with pytest.raises(LimitError, match="max_order"):
        category.projectives()
    stmod.set_limits(max_order=6)
    assert len(category.projectives()) == 2
