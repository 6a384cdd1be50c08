"""The one reader of users' tables, so that every table accepts the same forms."""

from paygo_plugins.tables.mortality import read_mortality
from paygo_plugins.tables.options import MEASURES, TableOptions
from paygo_plugins.tables.table import Column, Table
from paygo_plugins.tables.tidy import read_table

__all__ = ["MEASURES", "Column", "Table", "TableOptions", "read_mortality", "read_table"]
