"""What `paygo funding` shows of a defined-benefit scheme, and the projection of its book."""
