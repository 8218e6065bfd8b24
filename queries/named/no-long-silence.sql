-- Rhythms with no long silence, the most even first
-- $longest INTEGER = 18: the longest duration allowed, in beats
-- $period INTEGER = NULL: only this period
SELECT period, label, longest, onsets, durations
FROM rhythms
WHERE longest <= $longest AND ($period IS NULL OR period = $period)
ORDER BY longest, period, label;
