"""Fetch periods of a release, resuming if need be, and merge them into a catalog."""
