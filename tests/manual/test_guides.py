"""The guides and the README work as they are written, and print what they show."""

import pytest

from manual.reader import blocks_of, follow, shows
from support import BOOKS, ROOT

GUIDES = sorted((ROOT / "docs/guides").glob("*.md"))


@pytest.mark.parametrize("guide", GUIDES, ids=lambda guide: guide.stem)
def test_a_reader_who_follows_a_guide_sees_what_it_shows(guide, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    follow(blocks_of(guide))


def test_the_readmes_examples_print_what_it_shows(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    _, *examples = blocks_of(ROOT / "README.md")
    book = (BOOKS / "sweden/2006.beancount").read_text("utf-8")
    (facts,) = (block for block in examples if block.language == "beancount")
    assert all(shows(line, book) for line in facts.text.splitlines())
    follow(block for block in examples if block is not facts)


@pytest.mark.parametrize(
    ("excerpt", "is_shown"),
    [
        ("Fund 10\nAsset 20", True),
        ("Fund 10\n…\nDebt 30", True),
        ("…set 20", True),
        ("Fund 1", False),
        ("set 20", False),
        ("Fund 10\nDebt 30", False),
        ("Debt 30\n…\nFund 10", False),
    ],
)
def test_an_excerpt_has_whole_lines_in_order_and_marks_its_gaps(excerpt, is_shown):
    assert shows(excerpt, "Title\n  Fund   10\n  Asset  20\n  Debt   30\n") == is_shown
