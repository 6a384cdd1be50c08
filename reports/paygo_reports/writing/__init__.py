"""What paygo writes: tables for the terminal, the text of books, and files."""
