"""The reference catalog, in reference/. rebuild.sh makes it."""
