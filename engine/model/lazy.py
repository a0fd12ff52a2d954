"""Letting a package offer the names of its modules without loading them all."""

import ast
import importlib
from pathlib import Path
from typing import Any


def offer_lazily(package: dict[str, Any]) -> None:
    """Offer what a package's `__init__.py` imports under `TYPE_CHECKING`, each on first use.

    `package` is that file's globals. Those imports thus list the names once, for type checkers,
    for `__all__` and for running.
    """
    source = ast.parse(Path(package["__file__"]).read_bytes())
    imports = (node for part in source.body if isinstance(part, ast.If) for node in part.body)
    homes = {
        alias.name: str(node.module)
        for node in imports
        if isinstance(node, ast.ImportFrom)
        for alias in node.names
    }

    def load(name: str) -> object:
        if name not in homes:
            raise AttributeError(f"module {package['__name__']!r} has no attribute {name!r}")
        package[name] = getattr(importlib.import_module(homes[name]), name)
        return package[name]

    package.update(__all__=sorted(homes), __getattr__=load, __dir__=lambda: [*{*package, *homes}])
