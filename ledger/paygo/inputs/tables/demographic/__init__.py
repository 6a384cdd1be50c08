"""Life tables and populations, read as their publishers issue them.

`publishers` turns the few special formats into plain rows. All else is one layout: a block of
figures, with tiers of headings above it (`header`) and labels beside it (`records`).
"""

from paygo.inputs.tables.demographic.reading import (
    DemographicTable,
    Figure,
    Paths,
    listed,
    read_mortality,
)

__all__ = ["DemographicTable", "Figure", "Paths", "listed", "read_mortality"]
