"""Books with cohort tables. Only these import numpy."""
