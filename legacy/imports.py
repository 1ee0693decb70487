"""Serves the names in the table of moves, each with a DeprecationWarning."""

import sys
import warnings
from collections import defaultdict
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import spec_from_loader
from types import FrameType, ModuleType
from typing import Any

from legacy.moves import MOVES


class MovedWarning(DeprecationWarning):
    pass


_MODULES = {old: new for old, new in MOVES.items() if ":" not in old}
_NAMES: dict[str, dict[str, str]] = defaultdict(dict)
for _old, _new in MOVES.items():
    if ":" in _old:
        _NAMES[_old.partition(":")[0]][_old.partition(":")[2]] = _new
_patched: dict[tuple[str, str], list[Any]] = defaultdict(list)


def _warn(old: str, new: str) -> None:
    """In the name of whoever asked, who is the first caller outside the import machinery."""
    frame: FrameType | None = sys._getframe(1)
    while frame and frame.f_globals.get("__name__", "").startswith(
        ("importlib", "_frozen", __name__)
    ):
        frame = frame.f_back
    caller = frame.f_globals.get("__name__", "") if frame else ""
    # A released migration cannot be edited to use the new name.
    if frame is None or ".migrations." in caller:
        return
    advice = "is deprecated" if new.startswith("legacy.") else f"has moved to {new}"
    warnings.warn_explicit(
        f"{old} {advice}.".replace(":", "."),
        MovedWarning,
        frame.f_code.co_filename,
        frame.f_lineno,
        caller,
        frame.f_globals.setdefault("__warningregistry__", {}),
    )


def _home(module: str, name: str) -> tuple[ModuleType, str]:
    """The module that holds this old name now, and what it is called there."""
    if new := _NAMES.get(module, {}).get(name):
        return import_module(new.partition(":")[0]), new.partition(":")[2]
    if module in _MODULES and not name.startswith("__"):
        return import_module(_MODULES[module]), name
    raise AttributeError(f"module {module!r} has no attribute {name!r}")


def _forward(module: str, name: str) -> Any:
    home, new_name = _home(module, name)
    found = getattr(home, new_name)
    _warn(f"{module}:{name}", f"{home.__name__}:{new_name}")
    return found


def _old_names(module: str, *more: str) -> list[str]:
    moved = vars(import_module(_MODULES[module])) if module in _MODULES else ()
    return [one for one in (*more, *moved, *_NAMES.get(module, ())) if one[0] != "_"]


class _Gone(ModuleType):
    """A module that has no file any more. Its names are read and set where they now live."""

    def __getattr__(self, name: str) -> Any:
        if name == "__all__":
            return _old_names(self.__name__)
        return _forward(self.__name__, name)

    def __setattr__(self, name: str, value: Any) -> None:
        if name.startswith("__") or f"{self.__name__}.{name}" in _MODULES:
            super().__setattr__(name, value)
        else:
            home, new_name = _home(self.__name__, name)
            _patched[self.__name__, name].append(getattr(home, new_name, None))
            setattr(home, new_name, value)

    def __delattr__(self, name: str) -> None:
        """This is how test tools undo a patch of a name that a module does not itself hold."""
        setattr(*_home(self.__name__, name), _patched[self.__name__, name].pop())


class _GoneLoader:
    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return _Gone(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        import_module(_MODULES[module.__name__])
        _warn(module.__name__, _MODULES[module.__name__])


class _LiveLoader(SourceFileLoader):
    """For a module that is still there, and has lost some of its names."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        vars(module)["__getattr__"] = lambda name: self._get(module, name)

    def _get(self, module: ModuleType, name: str) -> Any:
        if name == "__all__":  # For `import *`.
            return _old_names(module.__name__, *vars(module))
        # Python asks for an attribute before it imports a submodule of that name.
        if (path := vars(module).get("__path__")) and PathFinder.find_spec(name, path):
            raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
        return _forward(module.__name__, name)


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in _MODULES and name not in _NAMES:
            return None
        spec = PathFinder.find_spec(name, path)
        # A folder that holds only stale bytecode has no origin.
        if spec and spec.origin:
            spec.loader = _LiveLoader(name, spec.origin)
            return spec
        is_package = any(old.startswith(f"{name}.") for old in _MODULES)
        return spec_from_loader(name, _GoneLoader(), is_package=is_package)  # type: ignore[arg-type]


def install() -> None:
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder())
