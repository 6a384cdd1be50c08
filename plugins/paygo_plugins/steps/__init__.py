"""The steps of a year's bookkeeping, one rule each."""
