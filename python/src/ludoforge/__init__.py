"""Evaluators, `optimize`, a client, controllers and CPPNs for the Ludoforge cluster."""

import os
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._client import Client, ClusterError, Job, JobFailed, LiveService
    from ._controller import Controller
    from ._cppn import Cppn
    from ._evaluator import Evaluator, evaluator
    from ._optimize import optimize
    from ._result import Checked, Entry, Result

__all__ = [
    "Checked",
    "Client",
    "ClusterError",
    "Controller",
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

_MODULES = (
    {"Controller": "._controller", "Cppn": "._cppn", "optimize": "._optimize"}
    | dict.fromkeys(("Evaluator", "evaluator"), "._evaluator")
    | dict.fromkeys(("Checked", "Entry", "Result"), "._result")
)

# Under a worker, this claims the standard streams before the script's later imports can print.
if "LUDOFORGE_EVALUATOR_NAME" in os.environ:
    import_module("._evaluator", __name__)


def __getattr__(name: str) -> Any:
    """Imports each part only when it is wanted, so that an evaluator starts quickly and a controller needs only NumPy."""
    if name not in __all__:
        raise AttributeError(f"module 'ludoforge' has no attribute {name!r}")
    return getattr(import_module(_MODULES.get(name, "._client"), __name__), name)
