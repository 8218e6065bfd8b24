-- The smaller voices that have the fewest complements in their period, by kind
-- $period INTEGER = NULL: only this period
-- $size INTEGER = NULL: only among rhythms with this many onsets
SELECT period, size, divisors, complement_total, rhythm_total, onsets AS example_onsets
FROM kind_totals
WHERE ($period IS NULL OR period = $period) AND ($size IS NULL OR size = $size)
QUALIFY rank() OVER (PARTITION BY period ORDER BY complement_total::BIGNUM) = 1
ORDER BY period, size, divisors;
