"""Keeps the import paths of earlier releases working, with a DeprecationWarning. No Django here."""

import sys
import warnings
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from traceback import extract_stack
from types import ModuleType
from typing import Any

from agency.moved_modules import MOVED


def forward(old: str) -> Callable[[str], Any]:
    """A `__getattr__` for a module that is still there, but has lost some of its names."""

    def attribute(name: str) -> Any:
        if name == "__all__" and old in MOVED:
            return _names(old)
        found = _find(old, name)
        if not isinstance(found, ModuleType):
            _warn(f"{old}.{name}", MOVED[old])
        return found

    return attribute


def _names(old: str) -> list[str]:
    return [name for home in MOVED[old] for name in vars(import_module(home)) if name[0] != "_"]


def _find(old: str, name: str) -> Any:
    if f"{old}.{name}" in MOVED:
        return import_module(f"{old}.{name}")
    # A name such as `queue` in `from agency.jobs import queue` is a submodule that has yet to load.
    homes = [] if name.startswith("__") or _is_submodule(old, name) else MOVED.get(old, ())
    for home in map(import_module, homes):
        if hasattr(home, name):
            return getattr(home, name)
    raise AttributeError(f"module {old!r} has no attribute {name!r}")


def _is_submodule(package: str, name: str) -> bool:
    path = vars(sys.modules[package]).get("__path__", [])
    return PathFinder.find_spec(name, path) is not None


def _warn(old: str, homes: Sequence[str]) -> None:
    where = f" to {' and '.join(homes)}" if homes else ""
    warnings.warn(f"{old} has moved{where}", DeprecationWarning, stacklevel=3)


class _Finder(MetaPathFinder, Loader):
    """Finds moved modules. Python asks it last, so a module that has a file always wins."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name not in MOVED or ((on_disk := PathFinder.find_spec(name, path)) and on_disk.origin):
            return None
        return ModuleSpec(name, self, is_package=True)

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__
        # A released migration is never edited, so there is nobody to warn of its imports.
        if not any("migrations" in Path(frame.filename).parts[-2:] for frame in extract_stack()):
            _warn(old, MOVED[old])
        # Importing it did whatever its modules do, such as entering verbs in their table.
        vars(module).update(__all__=_names(old), __getattr__=lambda name: _find(old, name))


sys.meta_path.insert(0, _Finder())
