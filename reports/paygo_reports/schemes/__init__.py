"""What `paygo funding` shows of a defined-benefit scheme."""
