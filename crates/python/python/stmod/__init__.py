"""Matrices over finite fields, and the stable module category of a finite group.

Vectors are rows, and groups act on the right. Start from `Matrix`, `Module`, `StableCategory` or
`read`:

>>> import stmod
>>> stmod.Matrix(3, [[1, 2], [2, 1]]).rank()
1
>>> stmod.Module.trivial("A4", 4).shift(50)
<module of dimension 101 over GF(4)>
"""

from ._errors import (
    CertificateError,
    Error,
    InputError,
    InputWarning,
    InternalError,
    LimitError,
    NoSolutionError,
)
from ._native import (
    Certificate,
    Field,
    Group,
    Map,
    Matrix,
    Module,
    NumberCertificate,
    Ring,
    RingClass,
    StableCategory,
    clear_cache,
    limits,
    merge,
    module,
    read,
    set_limits,
    verify,
)
from ._native import __version__ as __version__
from ._records import (
    Characters,
    Claim,
    Echelon,
    Extension,
    Factor,
    GeneratingNumber,
    GhostSpace,
    Lattice,
    Layer,
    Layers,
    Length,
    Limits,
    ModuleCohomology,
    NumberClaim,
    Profile,
    Quiver,
    RangeLength,
    Search,
    Series,
    Summand,
    Support,
    Triangle,
    Variety,
    Vertex,
)

__all__ = [
    "Certificate",
    "CertificateError",
    "Characters",
    "Claim",
    "Echelon",
    "Error",
    "Extension",
    "Factor",
    "Field",
    "GeneratingNumber",
    "GhostSpace",
    "Group",
    "InputError",
    "InputWarning",
    "InternalError",
    "Lattice",
    "Layer",
    "Layers",
    "Length",
    "LimitError",
    "Limits",
    "Map",
    "Matrix",
    "Module",
    "ModuleCohomology",
    "NoSolutionError",
    "NumberCertificate",
    "NumberClaim",
    "Profile",
    "Quiver",
    "RangeLength",
    "Ring",
    "RingClass",
    "Search",
    "Series",
    "StableCategory",
    "Summand",
    "Support",
    "Triangle",
    "Variety",
    "Vertex",
    "clear_cache",
    "limits",
    "merge",
    "module",
    "read",
    "set_limits",
    "verify",
]

# Tracebacks and pickles then use the public names.
for _name in __all__:
    globals()[_name].__module__ = __name__
del _name
