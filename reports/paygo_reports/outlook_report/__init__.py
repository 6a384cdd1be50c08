"""The report on a projection, for a reader who must decide, in the annual report's formats."""
