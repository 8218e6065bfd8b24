-- The views of rhythms, which the schema `stored` has in two parts.
-- `sparse` holds those whose size is at most the square root of the period, and `dense` the rest.

-- Pairs, since a lambda that looks up the next onset takes longer.
CREATE MACRO stored.durations(onsets, period) AS CASE WHEN onsets IS NOT NULL THEN list_transform(
    list_zip(onsets[2:] || [period + onsets[1]], onsets, true), lambda pair: pair[1] - pair[2]
) END;

CREATE VIEW stored.rhythms AS FROM stored.sparse UNION ALL FROM stored.dense;

CREATE VIEW rhythms AS
SELECT period, label, size, onsets, stored.durations(onsets, period) AS durations,
       divisors, cyclotomic, palindromic, shortest, longest, kind
FROM stored.rhythms;

-- Sands: two rhythms tile when their sizes multiply to the period and their divisors are disjoint.
-- That is worked out once, into small tables. `canons` then joins on `kind` alone, so that no order
-- of joins that DuckDB may choose pairs up rhythms that do not tile.
CREATE TABLE stored.pairs AS
SELECT a.kind, b.kind AS partner
FROM kinds a JOIN kinds b ON a.period = b.period AND a.period // a.size = b.size
WHERE NOT list_has_any(a.divisors, b.divisors);

CREATE TABLE stored.lists AS
SELECT p1, n1, p2, n2, n3, k.period, k.size, k.kind
FROM constructions c JOIN kinds k ON c.period = k.period AND c.period // c.size = k.size
WHERE c.listed AND NOT list_has_any(c.divisors, k.divisors);

CREATE VIEW complements AS
SELECT period, p1, n1, p2, n2, n3, label, onsets, stored.durations(onsets, period) AS durations
FROM stored.rhythms JOIN stored.lists USING (period, size, kind);

-- Every canon has a sparse voice, and such rhythms are the few, which the many can stream past.
CREATE VIEW stored.partners AS
SELECT size, label, onsets, partner FROM stored.sparse JOIN stored.pairs USING (kind);

CREATE VIEW canons AS
SELECT r.period, r.size AS voices, p.label AS inner_label, r.label AS outer_label,
       p.onsets AS inner_onsets, r.onsets AS outer_onsets
FROM stored.rhythms r JOIN stored.partners p ON r.kind = p.partner
UNION ALL
SELECT r.period, p.size, r.label, p.label, r.onsets, p.onsets
FROM stored.dense r JOIN stored.partners p ON r.kind = p.partner;
