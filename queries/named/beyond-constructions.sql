-- Canons that no construction's rhythm takes part in (needs --complete)
-- $period INTEGER = NULL: only this period
-- Only periods with a census are searched: those hold every one of their constructions.
SELECT period, voices, inner_label, outer_label, inner_onsets, outer_onsets
FROM canons
WHERE ($period IS NULL OR period = $period)
  AND period IN (SELECT period FROM witnesses)
  AND inner_label NOT IN (SELECT label FROM constructions)
  AND outer_label NOT IN (SELECT label FROM constructions);
