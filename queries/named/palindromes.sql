-- Rhythms that are the same played backwards
-- $period INTEGER = NULL: only this period
SELECT period, label, onsets, durations
FROM rhythms
WHERE palindromic AND ($period IS NULL OR period = $period)
ORDER BY period, size, onsets;
