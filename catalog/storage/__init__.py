"""Where a catalog is kept: folders, locks, Parquet files and their columns, remote hosts."""
