"""Evaluators, a client and CPPNs for the Ludoforge cluster."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._evaluator import Evaluator, evaluator

if TYPE_CHECKING:
    from ._client import Client, ClusterError, Job, JobFailed, LiveService
    from ._cppn import Cppn

__all__ = ["Client", "ClusterError", "Cppn", "Evaluator", "Job", "JobFailed", "LiveService", "evaluator"]


def __getattr__(name: str) -> Any:
    """Imports gRPC and NumPy only when they are wanted, so that an evaluator starts quickly."""
    if name not in __all__:
        raise AttributeError(f"module 'ludoforge' has no attribute {name!r}")
    return getattr(import_module("._cppn" if name == "Cppn" else "._client", __name__), name)
