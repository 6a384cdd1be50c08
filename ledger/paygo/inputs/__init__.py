"""Tables and parameter files. With the register, the only part that opens files."""
