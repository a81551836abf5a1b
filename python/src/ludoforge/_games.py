"""Finds a Gymnasium game by its name, and makes copies of it."""

import functools
import importlib
import inspect
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

_PICTURES = "rgb_array"


class Maker:
    """Makes the game of a registered id, of `module:Class` or of `path/file.py:Class`."""

    def __init__(self, name: str) -> None:
        module, _, attribute = name.rpartition(":")
        own = getattr(_import(module), attribute, None) if module else None
        self._make: Callable[..., Any] = own or _registered(attribute, module)

    def __call__(self, design: Mapping[str, Any], *, will_render: bool = False) -> Any:
        """A copy, made with the design as keywords."""
        parameters = inspect.signature(self._make).parameters.values()
        takes_mode = any(it.name == "render_mode" or it.kind is it.VAR_KEYWORD for it in parameters)
        return self._make(**{**design, "render_mode": _PICTURES} if will_render and takes_mode else design)


def can_render(game: Any) -> bool:
    """Whether it says that it has pictures, or has a `render` of its own and says nothing."""
    modes = getattr(game, "metadata", {}).get("render_modes")
    render = getattr(type(getattr(game, "unwrapped", game)), "render", None)
    return _PICTURES in modes if modes else render is not None and not render.__module__.startswith("gym")


def _import(module: str) -> Any:
    if not module.endswith(".py"):
        return importlib.import_module(module)
    path = Path(module).resolve()
    if not path.is_file():
        raise FileNotFoundError(f"there is no file {path}")
    sys.path.insert(0, str(path.parent))
    return importlib.import_module(path.stem)


def _registered(name: str, module: str) -> Callable[..., Any]:
    try:
        gymnasium = importlib.import_module("gymnasium")
    except ModuleNotFoundError:
        raise LookupError(f"`{name}` is no class, and for a registered id, run `pip install gymnasium`") from None

    # Gymnasium no longer loads a package's games by itself.
    if name not in gymnasium.registry and "/" in name:
        _register_from_packages(name.partition("/")[0])
    if module and name.isidentifier() and not any(spec.name == name for spec in gymnasium.registry.values()):
        raise LookupError(f"`{module}` has no class `{name}`, and registers no such id")
    return functools.partial(gymnasium.make, name, disable_env_checker=True)


def _register_from_packages(namespace: str) -> None:
    from importlib.metadata import entry_points

    for entry in entry_points(group="gymnasium.envs", name=namespace):
        if callable(register := entry.load()):
            register()
