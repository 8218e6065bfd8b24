-- The listed complements of the rhythm that has a label
-- $label TEXT: the rhythm's label
-- `complete` says whether these are known to be all of them, and `complement_total` how many exist.
WITH given AS MATERIALIZED (
    SELECT period, size, divisors FROM rhythms WHERE label = $label
    UNION SELECT period, size, divisors FROM constructions WHERE label = $label
    UNION SELECT period, size, divisors FROM witnesses WHERE label = $label
), wholly_listed AS (
    SELECT period, size, divisors FROM constructions WHERE listed
    UNION SELECT period, size, divisors FROM witnesses WHERE listed
), partners AS MATERIALIZED (
    SELECT k.period, k.size, k.kind, k.rhythm_count, p.complete OR EXISTS (
        FROM wholly_listed w
        WHERE w.period = g.period AND w.size = g.size AND list_has_all(g.divisors, w.divisors)
    ) AS complete
    FROM given g JOIN kinds k USING (period) JOIN periods p USING (period)
    WHERE g.size * k.size = g.period AND NOT list_has_any(g.divisors, k.divisors)
), smaller_kinds AS MATERIALIZED (
    SELECT g.size AS given_size, g.divisors AS given_divisors, t.*
    FROM given g JOIN periods p USING (period) JOIN kind_totals t USING (period)
    WHERE NOT p.complete
), total AS (
    SELECT coalesce(
        (SELECT sum(rhythm_count)::TEXT FROM partners WHERE complete),
        (SELECT complement_total FROM smaller_kinds
         WHERE size = given_size AND divisors = given_divisors),
        (SELECT sum(rhythm_total::BIGNUM)::TEXT FROM smaller_kinds
         WHERE size * given_size = period AND NOT list_has_any(divisors, given_divisors))
    ) AS complement_total
)
SELECT period, label, onsets, durations, complete, (FROM total) AS complement_total
FROM rhythms JOIN partners USING (period, size, kind)
UNION ALL
SELECT NULL, error('The catalog has no rhythm ' || $label), NULL, NULL, NULL, NULL
WHERE NOT EXISTS (FROM given);
