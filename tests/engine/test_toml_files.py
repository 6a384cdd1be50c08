"""A TOML file is parsed once in a process, and that must never give an old or a changed figure."""

import os

from paygo.inputs.rule_files import load_rules
from paygo.inputs.toml_file import TomlFile


def test_an_edit_is_seen_even_if_the_size_and_the_time_are_as_before(tmp_path):
    for years in (3, 4):
        (path := tmp_path / "rules.toml").write_text(f"fund_mean_years = {years}\n")
        os.utime(path, (0, 0))
        assert load_rules(str(path)).integer("fund_mean_years", 2020) == years


def test_what_one_reader_changes_does_not_reach_the_next(tmp_path):
    (path := tmp_path / "file.toml").write_text("[table]\nrows = [{a = 1}]\n")
    TomlFile(str(path)).content["table"]["rows"][0].clear()
    assert TomlFile(str(path)).content == {"table": {"rows": [{"a": 1}]}}
