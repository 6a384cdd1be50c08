"""Projections of a book: scenario files, models, many paths, and the future as books."""
