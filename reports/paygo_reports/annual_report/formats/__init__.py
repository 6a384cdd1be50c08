"""The formats of a report. Each is a module here, whose `render` gives the file's content."""
