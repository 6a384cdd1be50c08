"""A book that uses Beancount's own options and plugins works with every command."""

import shutil

from beancount.ops import validation

from paygo_reports.loading.book import load_book
from support import BOOKS, bean_check, edit, paygo, statements

HEADER = """option "name_assets" "Tillgangar"
option "name_liabilities" "Skulder"
plugin "beancount.plugins.auto_accounts"
"""
GIFT = '2005-06-30 * "Gift"\n  Tillgangar:Fund 1 UNITS\n  Income:Fund:Gifts\n'


def test_renamed_roots_and_other_plugins_reach_reports_and_projected_books(tmp_path):
    folder = shutil.copytree(BOOKS / "wage-shift", tmp_path / "min pension på 年金")
    edit(folder / "2005.beancount", 'option "title"', HEADER + GIFT + 'option "title"')
    assert statements(folder)[2005, "liability"] == 31
    assert paygo("report", folder, "-o", folder / "report.html").exit_code == 0
    result = paygo("project", folder, "--until=2007", "-o", folder / "framtid")
    assert result.exit_code == 0, result.stderr
    assert bean_check(folder / "framtid/2007.beancount") == []


def test_loading_a_book_adds_no_work_to_later_loads():
    before = list(validation.VALIDATIONS)
    load_book("starter")
    assert before == validation.VALIDATIONS
