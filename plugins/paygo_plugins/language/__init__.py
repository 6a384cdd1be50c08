"""The book language: from a user's custom entries to checked facts."""
