-- Rhythms neither constructed nor a complement of one. A multiple passes, unless up_to=affine (needs --complete)
-- $period INTEGER = NULL: only this period
-- $up_to translation|affine = translation: with affine, a multiple by a unit is constructed too
-- Either way, a row is a rhythm up to translation.
-- Only periods with a census are searched: those hold every one of their constructions.
-- Sands' criterion tells a complement, so the constructions' own lists need not be listed.
-- A multiple by a unit has the same divisor set, and so the same complements.
WITH constructed AS MATERIALIZED (
    SELECT label FROM constructions
    UNION
    SELECT label([x * unit % period FOR x IN onsets], period)
    FROM constructions, LATERAL (SELECT unnest(range(period)) AS unit)
    WHERE $up_to = 'affine' AND ($period IS NULL OR period = $period) AND gcd(unit, period) = 1
      AND period IN (SELECT period FROM kinds)
), beyond AS MATERIALIZED (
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
WHERE label NOT IN (FROM constructed)
ORDER BY period, size, onsets;
