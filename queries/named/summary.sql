-- What each period lists, beside its totals
-- $period INTEGER = NULL: only this period
SELECT period, complete, rhythm_count AS rhythms,
       (SELECT count(*) FROM kinds k WHERE k.period = p.period) AS kinds,
       canon_count AS canons,
       canon_count // 2 AS unordered_canons,  -- no rhythm tiles with itself
       (SELECT count(*) FROM constructions c WHERE c.period = p.period) AS constructions,
       rhythm_total, canon_total
FROM periods p LEFT JOIN totals USING (period)
WHERE $period IS NULL OR period = $period
ORDER BY period;
