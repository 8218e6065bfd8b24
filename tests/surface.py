"""The public surface, a fact a line. `python tests/surface.py` prints it."""

import dataclasses
import importlib
import inspect

from vuza.cli import main
from vuza.queries import connect, named_queries, query

PUBLIC = ("generator", "render", "catalog", "queries")
_EXAMPLES = {"label": "72.6.ze1s3j7hmmha3amc", "period": 72}


def _parameters(name, function):
    """A positional parameter is recorded with its place, so new ones can only follow it."""
    parameters = inspect.signature(function).parameters.values()
    required = [p.name for p in parameters if p.default is p.empty and "VAR" not in p.kind.name]
    yield f"{name} requires ({', '.join(required)})"
    for place, p in enumerate(parameters):
        where = "by name" if p.kind is p.KEYWORD_ONLY else f"at {place}"
        default = "" if p.default is p.empty else f" = {p.default!r}"
        yield f"{name} takes {p.name} {where}{default}"


def _class(name, kind):
    for base in kind.__mro__[1:-1]:
        yield f"{name} is a {base.__name__}"
    if issubclass(kind, Exception):
        return
    yield from _parameters(name, kind)
    for field in dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ():
        yield f"{name}.{field.name}"
    for member, value in inspect.getmembers(kind):
        special = member in ("__bool__", "__lt__", "__str__", "_repr_svg_")
        if not member.startswith("_") or (special and inspect.isfunction(value)):
            yield f"{name}.{member}"
            if inspect.isroutine(value) and callable(value) and not special:
                yield from _parameters(f"{name}.{member}", value)


def _library():
    for package in PUBLIC:
        module = importlib.import_module(f"vuza.{package}")
        for export in module.__all__:
            name, value = f"{module.__name__}.{export}", getattr(module, export)
            yield name
            if inspect.isclass(value):
                yield from _class(name, value)
            elif callable(value):
                yield from _parameters(name, value)


def _commands():
    for name, command in main.commands.items():
        yield f"vuza {name}"
        for option in command.params:
            for flag in (flag for flag in option.opts if flag.startswith("-")):
                yield f"vuza {name} {flag}{'' if option.is_flag else ' VALUE'}"
                for choice in getattr(option.type, "choices", ()):
                    yield f"vuza {name} {flag} {choice}"


def _sql():
    with connect() as database:
        for (view,) in database.sql("SHOW TABLES").fetchall():
            for place, column in enumerate(database.sql(f"DESCRIBE {view}").fetchall()):
                yield f"view {view} has {column[0]} {column[1]} at {place}"
    for name, named in named_queries().items():
        for p in named.parameters:
            yield f"query {name} takes {p.name} {p.type} = {p.default}"
        values = {p.name: _EXAMPLES[p.name] for p in named.parameters if p.name in _EXAMPLES}
        for place, column in enumerate(query(name, values).description):
            yield f"query {name} has {column[0]} at {place}"


def surface():
    return list(dict.fromkeys([*_library(), *_commands(), *_sql()]))


if __name__ == "__main__":
    print(*surface(), sep="\n")
