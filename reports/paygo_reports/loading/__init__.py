"""Finding and loading a book, with one clear message for each mistake."""
