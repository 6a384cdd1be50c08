"""The generated reference is up to date, and leaves out nothing that the product accepts."""

import re
import runpy

import pytest

from paygo.accounting.vocabulary import VOCABULARY
from paygo.inputs.rule_files import load_rules
from paygo.inputs.scenario_files import _PATTERNS, _TABLES
from paygo.studies.scenario import GROUPS
from paygo_reports.loading.book import load_book
from paygo_reports.projecting.request import BookModel
from support import ROOT

SCRIPT = "tools/manual/write_reference.py"


def listed_in(page):
    """The names in the first column of the page's tables."""
    text = (ROOT / "docs/reference" / page).read_text("utf-8")
    return set(re.findall(r"`([\w-]+)", " ".join(re.findall(r"^\| (`[^|]*)", text, re.M))))


def test_the_reference_is_up_to_date():
    pages = runpy.run_path(str(ROOT / SCRIPT))["pages"]()
    assert set(pages) == set((ROOT / "docs/reference").iterdir())
    stale = [path.name for path, text in pages.items() if path.read_text("utf-8") != text]
    assert not stale, f"The reference is out of date. Run: python {SCRIPT}"


def test_every_fact_is_described():
    missing = VOCABULARY.keys() - listed_in("facts.md")
    assert not missing, f"Describe them in accounting/vocabulary.toml, and run: python {SCRIPT}"


def test_every_parameter_and_scenario_key_is_listed():
    names = {*load_rules("national").parameters, *GROUPS, *_PATTERNS, *_TABLES}
    assert names <= listed_in("parameters.md")


@pytest.mark.parametrize("book", ["longevity", "national", "forty-twenty", "japan"])
def test_every_assumption_of_each_kind_of_system_is_listed(book):
    assumptions = BookModel(load_book(book)).assumptions
    names = {
        re.sub("^(retirement|withdrawal|death|disability)_(?!age)", "", n) for n in assumptions
    }
    assert names <= listed_in("parameters.md")
