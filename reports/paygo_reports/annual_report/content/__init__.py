"""What a report says, read from the statements. Nothing here knows a file format."""
