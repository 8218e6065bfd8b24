-- One listed canon, drawn uniformly; a seed repeats its draw on the same catalog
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
    -- drawn_rhythm reads little of a long list. A kind that is in no list has only seeds.
    SELECT kind, coalesce(drawn_rhythm(kind, partner, $seed), (
        SELECT arg_min({label: label, onsets: onsets}, md5_number_lower($seed::TEXT || ':' || label))
        FROM stored.seeds s WHERE s.kind = wanted.kind
    )) AS rhythm
    FROM (
        SELECT unnest([inner_kind, outer_kind]) AS kind, unnest([outer_kind, inner_kind]) AS partner
        FROM pair
    ) wanted
)
SELECT period, voices, a.rhythm.label AS inner_label, b.rhythm.label AS outer_label,
       a.rhythm.onsets AS inner_onsets, b.rhythm.onsets AS outer_onsets
FROM pair JOIN drawn a ON a.kind = inner_kind JOIN drawn b ON b.kind = outer_kind;
