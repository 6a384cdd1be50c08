"""The real systems that ship with paygo, as `make report` and `make serve` show them."""
