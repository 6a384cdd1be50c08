"""The annual report: `content` fills one `model` from the ledger, and `formats` set it."""
