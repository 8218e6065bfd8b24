-- How many canons there are for each number of voices: listed, and in all
-- $period INTEGER = NULL: only this period
-- Every rhythm of a kind has the same complements, so the kinds' counts multiply.
WITH listed AS (
    SELECT period, b.size AS voices, sum(a.rhythm_count * b.rhythm_count)::BIGINT AS canons
    FROM kinds a JOIN kinds b USING (period)
    WHERE a.size * b.size = period AND NOT list_has_any(a.divisors, b.divisors)
    GROUP BY ALL
)
SELECT period, voices, coalesce(canons, 0) AS canons, complete, canon_total
FROM listed FULL JOIN totals_by_size USING (period, voices) JOIN periods USING (period)
WHERE $period IS NULL OR period = $period
ORDER BY period, voices;
