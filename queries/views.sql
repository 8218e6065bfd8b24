-- The views, over the schema `stored`: the small tables, and the rhythms in two parts.
-- `sparse` holds those whose size is at most the square root of the period, and `dense` the rest.

CREATE MACRO durations(onsets, period) AS
    list_transform(onsets, lambda onset, i: coalesce(onsets[i + 1], period + onsets[1]) - onset);

CREATE VIEW periods AS FROM stored.periods;
CREATE VIEW constructions AS FROM stored.constructions;
CREATE VIEW kinds AS FROM stored.kinds;
CREATE VIEW witnesses AS FROM stored.witnesses;

CREATE VIEW rhythms AS
SELECT period, label, size, onsets, durations(onsets, period) AS durations,
       divisors, cyclotomic, palindromic, shortest, longest, kind
FROM (FROM stored.sparse UNION ALL FROM stored.dense);

-- Sands: two rhythms tile when their sizes multiply to the period and their divisors are disjoint.
CREATE VIEW complements AS
SELECT c.period, c.p1, c.n1, c.p2, c.n2, c.n3, r.label, r.onsets, r.durations
FROM rhythms r
JOIN (
    SELECT c.period, p1, n1, p2, n2, n3, k.kind
    FROM constructions c JOIN kinds k ON c.period = k.period AND c.period // c.size = k.size
    WHERE c.listed AND NOT list_has_any(c.divisors, k.divisors)
) c ON r.period = c.period AND r.kind = c.kind;

-- Every canon has a sparse voice, and such rhythms are the few. So each of them is paired with the
-- kinds that it tiles with, and the many stream past that small table.
CREATE VIEW stored.partners AS
SELECT r.period, r.size, r.label, r.onsets, pair.partner
FROM stored.sparse r
JOIN (
    SELECT a.kind, b.kind AS partner
    FROM kinds a JOIN kinds b ON a.period = b.period AND a.period // a.size = b.size
    WHERE NOT list_has_any(a.divisors, b.divisors)
) pair USING (kind);

CREATE VIEW canons AS
SELECT r.period, r.size AS voices, p.label AS inner_label, r.label AS outer_label,
       p.onsets AS inner_onsets, r.onsets AS outer_onsets
FROM rhythms r JOIN stored.partners p ON r.period = p.period AND r.kind = p.partner
UNION ALL
SELECT r.period, p.size, r.label, p.label, r.onsets, p.onsets
FROM stored.dense r JOIN stored.partners p ON r.period = p.period AND r.kind = p.partner;
