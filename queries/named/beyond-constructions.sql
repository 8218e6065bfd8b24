-- Canons with no constructed voice. A multiple of one passes, unless up_to=affine (needs --complete)
-- $period INTEGER = NULL: only this period
-- $up_to translation|affine = translation: with affine, a multiple by a unit is constructed too
-- Either way, a row is a canon up to translation of each voice.
-- Only periods with a census are searched: those hold every one of their constructions.
WITH constructed AS MATERIALIZED (
    SELECT label FROM constructions
    UNION
    SELECT label([x * unit % period FOR x IN onsets], period)
    FROM constructions, LATERAL (SELECT unnest(range(period)) AS unit)
    WHERE $up_to = 'affine' AND ($period IS NULL OR period = $period) AND gcd(unit, period) = 1
      AND period IN (SELECT period FROM kinds)
)
SELECT period, voices, inner_label, outer_label, inner_onsets, outer_onsets
FROM canons
WHERE ($period IS NULL OR period = $period)
  AND period IN (SELECT period FROM witnesses)
  AND inner_label NOT IN (FROM constructed)
  AND outer_label NOT IN (FROM constructed);
