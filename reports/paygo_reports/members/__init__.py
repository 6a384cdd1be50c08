"""The register's tie to the books, and what is printed for a member."""
