-- The smaller voices, classified by their divisor sets: listed, and in all
-- $period INTEGER = NULL: only this period
-- $size INTEGER = NULL: only rhythms with this many onsets
SELECT period, size, divisors, coalesce(rhythm_count, 0) AS rhythms,
       rhythm_total, complement_total, canon_total, onsets AS example_onsets
FROM kind_totals FULL JOIN (FROM kinds WHERE size <= period // size) USING (period, size, divisors)
WHERE ($period IS NULL OR period = $period) AND ($size IS NULL OR size = $size)
ORDER BY period, size, divisors;
