-- Each period's rhythms, kinds, canons and constructions
-- $period INTEGER = NULL: only this period
SELECT period, complete, rhythm_count AS rhythms,
       (SELECT count(*) FROM kinds k WHERE k.period = p.period) AS kinds,
       canon_count AS canons,
       canon_count // 2 AS unordered_canons,  -- no rhythm tiles with itself
       (SELECT count(*) FROM constructions c WHERE c.period = p.period) AS constructions
FROM periods p
WHERE $period IS NULL OR period = $period
ORDER BY period;
