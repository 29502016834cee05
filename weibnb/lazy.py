"""Public names that are imported on first use, so that a program loads only the part of weibnb that it calls."""

import sys
from collections.abc import Callable, Mapping
from importlib import import_module


def on_first_use(module: str, homes: Mapping[str, str]) -> tuple[Callable[[str], object], Callable[[], list[str]]]:
    """A module's `__getattr__` and `__dir__` (PEP 562). `homes` gives the module of weibnb that defines each name."""
    namespace = vars(sys.modules[module])

    def fetch(name: str) -> object:
        if name not in homes:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        namespace[name] = getattr(import_module(f"{__package__}.{homes[name]}"), name)
        return namespace[name]

    return fetch, lambda: sorted({*namespace, *homes})
