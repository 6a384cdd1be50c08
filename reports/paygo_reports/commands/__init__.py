"""The subcommands. Each module holds a `command`, and imports heavy libraries inside it."""
