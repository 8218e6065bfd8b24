"""Check a catalog against the definitions, by other means than those that made it."""
