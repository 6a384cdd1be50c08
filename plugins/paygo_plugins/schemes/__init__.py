"""Books of defined-benefit schemes: their files, and the posting of their years."""
