from itertools import count

import pytest

from support import paygo, statements

# An invented system. Its totals and balances were added up apart from the code under test.
CLEAN = """\
line,2018,2019,2020
contributions,,156811,160745
pensions,,-143564,-151757
fund_return,,-25035,84529
administration,,-1943,-2081
fund_change,,-13731,91436
revenue_effect,,405877,224275
duration_effect,,15745,-16763
contribution_asset_change,,421622,207512
new_credits,,-138627,-167585
pensions_released,,143000,151562
indexation,,-116287,75946
liability_change,,-111914,59923
net_income,,295977,358871
fund,578902,565171,656607
contribution_asset,4663630,5085252,5292764
liability,5302847,5414761,5354838
surplus,-60315,235662,594533
"""


class Importer:
    """Runs `paygo import` on a table, each time into a new folder."""

    clean = CLEAN

    def __init__(self, root):
        self.root, self._numbers = root, count()

    def run(self, table, *options, encoding="utf-8"):
        if isinstance(table, str):
            path = self.root / "table.csv"
            path.write_bytes(table.encode(encoding))
            table = path
        self.folder = self.root / f"books{next(self._numbers)}"
        self.result = paygo("import", table, "-o", self.folder, *options)
        return self.result

    def statements(self, table, *options, encoding="utf-8"):
        assert self.run(table, *options, encoding=encoding).exit_code == 0, self.result.stderr
        return statements(self.folder)

    def refusal(self, table, *options):
        before = set(self.root.iterdir())
        assert self.run(table, *options).exit_code == 1, self.result.stderr
        assert set(self.root.iterdir()) - before <= {self.root / "table.csv"}
        return self.result.stderr

    def book(self, year):
        return (self.folder / f"{year}.beancount").read_text(encoding="utf-8")

    def changed(self, *pairs):
        """The clean table, with each old text replaced by the new one after it."""
        text = self.clean
        for old, new in zip(pairs[::2], pairs[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        return text


@pytest.fixture
def importer(tmp_path):
    return Importer(tmp_path)


@pytest.fixture
def expected():
    """The clean table's figures, read without the code under test."""
    (_, *years), *rows = (line.split(",") for line in CLEAN.splitlines())
    cells = (
        (year, row[0], cell) for row in rows for year, cell in zip(years, row[1:], strict=True)
    )
    return {(int(year), line): int(cell) for year, line, cell in cells if cell}
