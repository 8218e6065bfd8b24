-- One listed canon, drawn uniformly; a seed repeats its draw on the same rhythms
-- $seed INTEGER = 0: which draw
-- $period INTEGER = NULL: only this period
-- $voices INTEGER = NULL: only canons with this many voices
-- Draw a pair of kinds in proportion to its canons, then a rhythm of each. MD5 gives the chance,
-- since its values, unlike those of hash() and random(), are the same in every DuckDB.
WITH pairs AS (
    SELECT a.period, b.size AS voices, a.kind AS inner_kind, b.kind AS outer_kind,
           sum(a.rhythm_count::HUGEINT * b.rhythm_count) OVER (ORDER BY a.kind, b.kind) AS running
    FROM kinds a JOIN kinds b USING (period)
    WHERE a.size * b.size = a.period AND NOT list_has_any(a.divisors, b.divisors)
      AND ($period IS NULL OR a.period = $period) AND ($voices IS NULL OR b.size = $voices)
), pair AS MATERIALIZED (
    FROM pairs
    WHERE running > md5_number_lower($seed::TEXT)::HUGEINT % (SELECT max(running) FROM pairs)
    ORDER BY running
    LIMIT 1
), drawn AS MATERIALIZED (
    SELECT kind, arg_min((label, onsets), md5_number_lower($seed::TEXT || ':' || label)) AS rhythm
    FROM rhythms
    WHERE kind IN (SELECT unnest([inner_kind, outer_kind]) FROM pair)
    GROUP BY kind
)
SELECT period, voices, a.rhythm[1] AS inner_label, b.rhythm[1] AS outer_label,
       a.rhythm[2] AS inner_onsets, b.rhythm[2] AS outer_onsets
FROM pair JOIN drawn a ON a.kind = inner_kind JOIN drawn b ON b.kind = outer_kind;
