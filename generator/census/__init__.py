"""All the Vuza canons of a period."""

from typing import TYPE_CHECKING

from ..lazy import on_first_use

if TYPE_CHECKING:
    from ..rhythms.construction import check_vuza_period
    from ..rhythms.errors import OverBudgetError
    from .by_counter import count_split
    from .by_formula import count_by_formula
    from .certificates import skipped_splits, variable_table, write_certificate
    from .drawing import check_voices, draw_canons
    from .examples import Example, count_again, count_with_examples
    from .families import Family, SplitCount, Way
    from .kinds import CountedKind, count_kinds
    from .patterns import placed
    from .split import Split, splits
    from .totals import SizeTotals, Totals, added, by_size, split_totals, summed, totals_of
    from .tracing import PROVER
    from .witnesses import check_witness_size, new_witnesses
else:
    __getattr__, __dir__ = on_first_use(globals())
