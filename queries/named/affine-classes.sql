-- The listed rhythms, classified up to translation and multiplication by a unit
-- $period INTEGER = NULL: only this period
-- `representative` is the affine normal form. The class holds `rhythms`, of which `listed` are.
-- Each rhythm meets the units in turn, u and -u together. Units keep a kind, so a complete kind
-- lists the least member of each of its classes, and its other rhythms leave once they are beaten.
-- Durations are spelt as text, a character each, which rotates and compares far faster than a list.
WITH RECURSIVE units AS MATERIALIZED (
    SELECT period, unit, row_number() OVER (PARTITION BY period ORDER BY unit) AS turn,
           count(*) OVER (PARTITION BY period) AS turns
    FROM (SELECT period, unnest(range(1, period // 2 + 1)) AS unit FROM periods)
    WHERE ($period IS NULL OR period = $period) AND gcd(unit, period) = 1
), race AS (
    -- `ties` counts the units so far that give `best`. In the end they are as many as fix it.
    SELECT period, size, label, onsets, complete, 0::BIGINT AS turn,
           list_aggregate([chr(gap) FOR gap IN durations], 'string_agg', '') AS best, 0 AS ties
    FROM rhythms r JOIN kinds USING (period, size, kind)
    -- A least member starts with the least of its divisor set.
    WHERE ($period IS NULL OR period = $period) AND (durations[1] = r.divisors[1] OR NOT complete)
    UNION ALL
    (
        WITH multiplied AS (
            SELECT r.* REPLACE (u.turn AS turn),
                   list_sort([(x * unit % u.period)::INTEGER FOR x IN onsets]) AS multiple
            FROM race r JOIN units u ON u.period = r.period AND u.turn = r.turn + 1
        ), spelt AS (
            SELECT *, [chr(gap) FOR gap IN stored.durations(multiple, period)] AS letters,
                   repeat(list_aggregate(letters, 'string_agg', ''), 2) AS forwards,
                   repeat(list_aggregate(list_reverse(letters), 'string_agg', ''), 2) AS backwards
            FROM multiplied
        ), rotated AS MATERIALIZED (
            SELECT period, size, label, onsets, complete, turn, best, ties,
                   list_min([substr(forwards, i, size) FOR x, i IN onsets]) AS forth,
                   list_min([substr(backwards, i, size) FOR x, i IN onsets]) AS back
            FROM spelt
        )
        SELECT period, size, label, onsets, complete, turn, least(best, forth, back) AS now,
               if(best = now, ties, 0) + (forth = now)::INTEGER + (back = now)::INTEGER
        FROM rotated
        WHERE now = best OR NOT complete
    )
), classes AS (
    SELECT period, size, [unicode(substr(best, i, 1)) FOR i IN range(1, size + 1)] AS gaps,
           2 * turns // ties AS rhythms, if(complete, 2 * turns // ties, count(*)) AS listed,
           arg_min(label, onsets) AS example
    FROM race JOIN units USING (period, turn)
    WHERE turn = turns
    GROUP BY period, size, best, turns, ties, complete
)
SELECT period, size, [(list_sum(gaps[:i]) - gap)::INTEGER FOR gap, i IN gaps] AS representative,
       rhythms, listed, example
FROM classes
ORDER BY period, size, representative;
