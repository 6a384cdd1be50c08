"""What `paygo funding` can be asked for. The command reads this without loading numpy."""

TABLES = ("summary", "schedules", "outlook", "cohorts")
PER = ("payroll", "benefits")  # What the outlook's amounts can be divided by.
MOST_YEARS = 200  # The longest outlook. It is also how far ahead an empty fund is looked for.
