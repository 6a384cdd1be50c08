"""From a table of yearly figures to yearly books."""
