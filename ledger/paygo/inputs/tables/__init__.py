"""The one reader of users' tables, so that every table accepts the same forms."""

from importlib import import_module
from typing import TYPE_CHECKING

from paygo.inputs.tables.options import MEASURES, TableOptions

if TYPE_CHECKING:
    from paygo.inputs.tables.demographic import read_mortality
    from paygo.inputs.tables.table import Column, Table
    from paygo.inputs.tables.tidy import read_table
else:

    def __getattr__(name):
        """The readers load on first use, since a book of totals needs only the options' names."""
        if name not in _MODULES:
            raise AttributeError(name)
        return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


_MODULES = {
    "Column": "table",
    "Table": "table",
    "read_mortality": "demographic",
    "read_table": "tidy",
}

__all__ = ["MEASURES", "Column", "Table", "TableOptions", "read_mortality", "read_table"]
