"""Stock and consumer price indices.

The names in `__all__` are the public API. Every subpackage is internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from indexcalc.api.index import Index, load
    from indexcalc.library.result import Result, compute
    from indexcalc.model.problems import InputError

__version__ = "1.1.0"
__all__ = ["Index", "InputError", "Result", "compute", "load"]

_HOMES = {"InputError": "model.problems", "Result": "library.result", "compute": "library.result"}


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `indexcalc --help` does not pay for numpy.
    if name not in __all__:
        raise AttributeError(f"module 'indexcalc' has no attribute {name!r}")
    return getattr(import_module(f"indexcalc.{_HOMES.get(name, 'api.index')}"), name)
