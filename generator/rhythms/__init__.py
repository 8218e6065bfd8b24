"""A rhythm, its invariants and constructions, and kernels on arrays of rhythms."""

from typing import TYPE_CHECKING

from ..lazy import on_first_use

if TYPE_CHECKING:
    from .arithmetic import decimal_text, least_period, prime_powers, primes, signature
    from .batches import LONG_ONSETS, Described, described
    from .codes import code_bytes
    from .construction import nearest_vuza_periods
    from .errors import missing_extra
    from .invariants import profiles, shapes
    from .labels import LABEL, label_bytes, spelt
    from .rhythm import affine_normal_forms, check_period
    from .rows import Array, Rows, normal_forms
else:
    __getattr__, __dir__ = on_first_use(globals())
