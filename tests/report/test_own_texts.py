"""A rule set's translations of the book's own texts."""

import pytest

from paygo.errors import InputError
from paygo.inputs.rule_files import load_rules
from paygo_reports.translations import Language


def rules(folder, text):
    (folder / "mine.toml").write_text(text, "utf-8")
    return load_rules(str(folder / "mine.toml"))


def test_a_rule_set_adds_to_the_translations_of_the_one_that_it_extends(tmp_path):
    text = 'extends = "japan-notional"\n[translations.ja]\nbase = "現行"\n"Bill 12" = "法案"\n'
    texts = rules(tmp_path, text).translations["ja"]
    assert (texts["base"], texts["Bill 12"]) == ("現行", "法案")
    assert texts["paygo's assumption"] == "paygoの仮定"
    assert load_rules("japan-notional").translations["ja"]["base"] == "基準"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('translations = "ja"', ":1: Each language needs a table"),
        ('[translations]\nja = "年金"', ":1: Each language needs a table"),
        ('[translations.jp]\nbase = "基準"', ':1: No report is written in "jp"'),
        ("[translations.ja]\nbase = 1", ':2: "base" needs one line of text'),
        ('[translations.ja]\nbase = "基準"\nnorm = 0.01', ':3: "norm" stands under'),
    ],
)
def test_a_slip_is_named_with_its_line(text, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        rules(tmp_path, text)


@pytest.mark.parametrize(
    ("title", "shown"),
    [
        ("Pension (old)", "年金"),
        ("Pension (old) (low*)", "年金 (low*)"),
        ("Another (low)", "Another (low)"),
    ],
)
def test_a_projected_book_keeps_the_translation_of_its_title(title, shown):
    assert Language("ja", translations=(("Pension (old)", "年金"),)).title(title) == shown
