"""Evaluators, `optimize`, a client and CPPNs for the Ludoforge cluster."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._evaluator import Evaluator, evaluator

if TYPE_CHECKING:
    from ._client import Client, ClusterError, Job, JobFailed, LiveService
    from ._cppn import Cppn
    from ._optimize import optimize
    from ._result import Checked, Entry, Result

__all__ = [
    "Checked",
    "Client",
    "ClusterError",
    "Cppn",
    "Entry",
    "Evaluator",
    "Job",
    "JobFailed",
    "LiveService",
    "Result",
    "evaluator",
    "optimize",
]

_MODULES = {"Cppn": "._cppn", "optimize": "._optimize"} | dict.fromkeys(("Checked", "Entry", "Result"), "._result")


def __getattr__(name: str) -> Any:
    """Imports gRPC and NumPy only when they are wanted, so that an evaluator starts quickly."""
    if name not in __all__:
        raise AttributeError(f"module 'ludoforge' has no attribute {name!r}")
    return getattr(import_module(_MODULES.get(name, "._client"), __name__), name)
