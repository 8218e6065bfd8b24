"""The manifest, and what follows from it."""
