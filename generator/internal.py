"""What the other packages of vuza may use beyond the public names. It may change in any release."""

from typing import TYPE_CHECKING

from .lazy import on_first_use

if TYPE_CHECKING:
    from .census.certificates import skipped_splits, variable_table, write_certificate
    from .census.drawing import draw_canons
    from .census.examples import Example, count_again, count_with_examples
    from .census.families import Family, SplitCount, count_split
    from .census.splits import Split, check_vuza_period, splits
    from .census.totals import SizeTotals, Totals, totals_of
    from .census.tracing import PROVER
    from .census.witnesses import check_census_size, new_witnesses
    from .checks.description import Invariants, invariants_of
    from .equivalence import no_complement
    from .methods.chance import Chance
    from .methods.deadline import Deadline
    from .methods.solvers import DEFAULT_SOLVER
    from .notation.parsing import parse_integers
    from .notation.rhythm_list import MAX_BYTES, SetEntry, read_integer_sets
    from .notation.spelling import format_rows
    from .notation.typed_text import shorten, whole_number
    from .rhythms.arguments import (
        check_path,
        check_several,
        check_text,
        check_type,
        check_whole,
        wrong_type,
    )
    from .rhythms.arithmetic import decimal_text
    from .rhythms.batches import LONG_ONSETS, Described, described
    from .rhythms.construction import nearest_vuza_periods
    from .rhythms.errors import missing_extra
    from .rhythms.invariants import profiles
    from .rhythms.labels import LABEL, label_bytes, spelt
    from .rhythms.rhythm import check_period
    from .rhythms.rows import Array, Rows, normal_forms
    from .search import Method, Solved, check_method, count_without_counter, solve
else:
    __getattr__, __dir__ = on_first_use(globals())

__all__ = [
    "DEFAULT_SOLVER",
    "LABEL",
    "LONG_ONSETS",
    "MAX_BYTES",
    "PROVER",
    "Array",
    "Chance",
    "Deadline",
    "Described",
    "Example",
    "Family",
    "Invariants",
    "Method",
    "Rows",
    "SetEntry",
    "SizeTotals",
    "Solved",
    "Split",
    "SplitCount",
    "Totals",
    "check_census_size",
    "check_method",
    "check_path",
    "check_period",
    "check_several",
    "check_text",
    "check_type",
    "check_vuza_period",
    "check_whole",
    "count_again",
    "count_split",
    "count_with_examples",
    "count_without_counter",
    "decimal_text",
    "described",
    "draw_canons",
    "format_rows",
    "invariants_of",
    "label_bytes",
    "missing_extra",
    "nearest_vuza_periods",
    "new_witnesses",
    "no_complement",
    "normal_forms",
    "parse_integers",
    "profiles",
    "read_integer_sets",
    "shorten",
    "skipped_splits",
    "solve",
    "spelt",
    "splits",
    "totals_of",
    "variable_table",
    "whole_number",
    "write_certificate",
    "wrong_type",
]
