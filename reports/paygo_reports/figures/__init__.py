"""Figures, as they are read back from a loaded ledger."""
