-- The listed complements of the rhythm that has a label
-- $label TEXT: the rhythm's label
-- `complete` says whether these are known to be all of its complements.
WITH given AS MATERIALIZED (
    SELECT period, size, divisors FROM rhythms WHERE label = $label
    UNION SELECT period, size, divisors FROM constructions WHERE label = $label
    UNION SELECT period, size, divisors FROM witnesses WHERE label = $label
), wholly_listed AS (
    SELECT period, size, divisors FROM constructions WHERE listed
    UNION SELECT period, size, divisors FROM witnesses WHERE listed
), partners AS MATERIALIZED (
    SELECT k.period, k.size, k.kind, p.complete OR EXISTS (
        FROM wholly_listed w
        WHERE w.period = g.period AND w.size = g.size AND list_has_all(g.divisors, w.divisors)
    ) AS complete
    FROM given g JOIN kinds k USING (period) JOIN periods p USING (period)
    WHERE g.size * k.size = g.period AND NOT list_has_any(g.divisors, k.divisors)
)
SELECT period, label, onsets, durations, complete
FROM rhythms JOIN partners USING (period, size, kind)
UNION ALL
SELECT NULL, error('The catalog has no rhythm ' || $label), NULL, NULL, NULL
WHERE NOT EXISTS (FROM given);
