-- Rhythms that are neither constructed nor a complement of one that is (needs --complete)
-- $period INTEGER = NULL: only this period
-- Only periods with a census are searched: those hold every one of their constructions.
-- Sands' criterion tells a complement, so the constructions' own lists need not be listed.
WITH beyond AS MATERIALIZED (
    SELECT period, size, kind
    FROM kinds k
    WHERE ($period IS NULL OR period = $period)
      AND period IN (SELECT period FROM witnesses)
      AND NOT EXISTS (
          FROM constructions c
          WHERE c.period = k.period AND c.size * k.size = k.period
            AND NOT list_has_any(c.divisors, k.divisors)
      )
)
SELECT period, label, size, onsets, durations
FROM rhythms JOIN beyond USING (period, size, kind)
WHERE label NOT IN (SELECT label FROM constructions)
ORDER BY period, size, onsets;
