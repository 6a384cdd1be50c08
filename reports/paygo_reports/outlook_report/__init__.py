"""The report on a projection, for a reader who must decide. It shares the annual report's formats."""
