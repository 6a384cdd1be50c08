"""The member sub-ledger: registers on disk, the year's roll, and their tie to the books."""
