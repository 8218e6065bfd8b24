"""Reach a release wherever it is kept: on the web, in a folder, or behind an fsspec URL."""
