-- How many listed canons there are for each number of voices
-- $period INTEGER = NULL: only this period
-- Every rhythm of a kind has the same complements, so the kinds' counts multiply.
SELECT a.period, b.size AS voices, sum(a.rhythm_count * b.rhythm_count)::BIGINT AS canons,
       p.complete
FROM kinds a JOIN kinds b USING (period) JOIN periods p USING (period)
WHERE a.size * b.size = a.period AND NOT list_has_any(a.divisors, b.divisors)
  AND ($period IS NULL OR a.period = $period)
GROUP BY ALL
ORDER BY ALL;
