"""The named queries: the `.sql` files in named/.

A file opens with a comment that says what it answers, and a line for each parameter:

    -- $name TYPE = default: meaning

The TYPE is INTEGER, TEXT, or choices such as `this|that`. A parameter with no default must be
given. Values are bound, never pasted into the SQL.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from .. import generator
from ..generator.rhythms.errors import InputError, quoted

_PARAMETER = re.compile(r"-- \$(\w+) (INTEGER|TEXT|\w+(?:\|\w+)+)(?: = (\S+))?: (.+)")


@dataclass(frozen=True)
class Parameter:
    name: str
    type: str
    default: str | None  # as text. NULL stands for no value, and None for no default
    meaning: str


@dataclass(frozen=True)
class NamedQuery:
    name: str
    description: str
    parameters: tuple[Parameter, ...]
    sql: str


def named_queries() -> dict[str, NamedQuery]:
    """The queries that `query` knows by name."""
    found = {}
    for file in sorted(Path(__file__).with_name("named").glob("*.sql")):
        description = (sql := file.read_text("utf-8")).splitlines()[0].removeprefix("-- ")
        parameters = tuple(Parameter(*match.groups()) for match in _PARAMETER.finditer(sql))
        found[file.stem] = NamedQuery(file.stem, description, parameters, sql)
    return found


def named_query(text: str) -> NamedQuery | None:
    """The query that a single word names. Anything longer is SQL."""
    if not re.fullmatch(r"[\w-]+(\.sql)?", name := text.strip()):
        return None
    library = named_queries()
    if not (named := library.get(name.removesuffix(".sql").replace("_", "-").lower())):
        raise InputError(
            f"There is no query named {quoted(name)}. Give SQL, such as "
            f'"select * from periods", or one of: {", ".join(library)}.'
        )
    return named


def bind(query: NamedQuery, given: Mapping[str, object]) -> dict[str, object]:
    names = [parameter.name for parameter in query.parameters]
    for name in given.keys() - names:
        raise InputError(
            f"The query {query.name} has no parameter {quoted(name)}. It takes: {', '.join(names)}."
        )
    return {p.name: _value(p, given.get(p.name), query.name) for p in query.parameters}


def _value(parameter: Parameter, given: object, query: str) -> object:
    name, choices = parameter.name, parameter.type.split("|")
    if given is None and parameter.default is None:
        raise InputError(f"The query {query} needs --param {name}=...: {parameter.meaning}.")
    if given is None and parameter.default == "NULL":
        return None
    text = str(parameter.default if given is None else given).strip().lower()
    if parameter.type == "TEXT" or text in choices:
        return text
    if parameter.type != "INTEGER" or not re.fullmatch(r"[0-9]{1,18}", text):
        wanted = " or ".join(choices) if choices[1:] else "a whole number from 0"
        raise InputError(f"--param {name} must be {wanted}, not {quoted(text)}.")
    if name == "period":
        generator.constructions(int(text))  # which names the nearest, if the period has no canons
    return int(text)
