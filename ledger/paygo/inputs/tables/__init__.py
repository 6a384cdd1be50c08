"""The one reader of users' tables, so that every table accepts the same forms."""

from paygo.inputs.tables.demographic import read_mortality
from paygo.inputs.tables.options import MEASURES, TableOptions
from paygo.inputs.tables.table import Column, Table
from paygo.inputs.tables.tidy import read_table

__all__ = ["MEASURES", "Column", "Table", "TableOptions", "read_mortality", "read_table"]
