"""Proofs that a period's witnesses are complete, for others to check."""
