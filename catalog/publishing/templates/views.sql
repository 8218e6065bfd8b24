{# A macro, since a variable would be lost to another cursor, and to a database that is reopened. #}
-- The views of `vuza query`, for plain DuckDB {{ LEAST_DUCKDB }} or later: duckdb -init views.sql
--
-- The one setting is where the release is: a folder, or its site's address, which DuckDB reads with
-- its extension httpfs. Change it here, or make this macro yourself first.
CREATE MACRO IF NOT EXISTS vuza_release() AS '.';

CREATE MACRO vuza_files(paths) AS list_transform(
    paths, lambda path: rtrim(vuza_release(), '/') || '/' || path
);
{{ views | trim }}
