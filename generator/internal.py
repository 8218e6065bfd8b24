"""What the other packages of vuza may use beyond the public names. It may change in any release."""

from .census.splits import Split, splits
from .census.witnesses import check_census_size, new_witnesses
from .methods.solvers import DEFAULT_SOLVER
from .notation.rhythm_list import MAX_BYTES
from .notation.spelling import format_rows
from .notation.typed_text import shorten, whole_number
from .rhythms.arithmetic import decimal_text
from .rhythms.construction import nearest_vuza_periods
from .rhythms.errors import missing_extra
from .rhythms.invariants import profiles, shapes
from .rhythms.labels import LABEL, label_bytes
from .rhythms.rhythm import as_row, check_period
from .rhythms.rows import Array, Rows, batch_rows, sort_keys
from .search import Method, Solved, check_method, solve
from .census.drawing import draw_canons
from .census.examples import Example, count_with_examples
from .census.families import Family, SplitCount, count_split
from .census.totals import SizeTotals, Totals, totals_of
from .search import count_without_counter
from .rhythms.rows import normal_forms
from .census.examples import count_again

__all__ = [
    "count_again",
    "normal_forms",
    "count_without_counter",
    "SizeTotals",
    "Totals",
    "totals_of",
    "Family",
    "SplitCount",
    "count_split",
    "Example",
    "count_with_examples",
    "draw_canons",
    "DEFAULT_SOLVER",
    "LABEL",
    "MAX_BYTES",
    "Array",
    "Method",
    "Rows",
    "Solved",
    "Split",
    "as_row",
    "batch_rows",
    "check_census_size",
    "check_method",
    "check_period",
    "decimal_text",
    "format_rows",
    "label_bytes",
    "missing_extra",
    "nearest_vuza_periods",
    "new_witnesses",
    "profiles",
    "shapes",
    "shorten",
    "solve",
    "sort_keys",
    "splits",
    "whole_number",
]
