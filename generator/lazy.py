"""Let a module offer names that load on first use, so that a command waits only for its own."""

import ast
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any


def on_first_use(namespace: dict[str, Any]) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """A module's `__getattr__` and `__dir__`, for the imports that it shows to type checkers."""
    source = ast.parse(Path(namespace["__file__"]).read_bytes())
    (shown,) = (statement.body for statement in source.body if isinstance(statement, ast.If))
    homes = {
        alias.name: "." * line.level + (line.module or "")
        for line in shown
        if isinstance(line, ast.ImportFrom)
        for alias in line.names
    }

    def load(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {namespace['__name__']!r} has no attribute {name!r}")
        namespace[name] = getattr(import_module(homes[name], namespace["__package__"]), name)
        return namespace[name]

    return load, lambda: sorted({*namespace, *homes})
