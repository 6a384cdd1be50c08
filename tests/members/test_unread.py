"""A register's book warns of the parameters that neither it nor the register reads."""

import shutil

from members.helpers import roll, succeed
from paygo.inputs.rule_files import load_rules
from paygo.rules import RuleSet
from support import edit


def test_only_what_the_register_reads_is_spared_the_warning(demo, tmp_path):
    root = shutil.copytree(demo, tmp_path / "demo")
    (root / "own.toml").write_text('extends = "sweden"\nguarantee_taper = 0.4\nduration_lag = 1\n')
    edit(root / "2020.beancount", '"paygo_plugins" "sweden"', '"paygo_plugins" "own.toml"')
    assert 'own.toml:3: Warning: "duration_lag" has no effect' in succeed("statements", root).stderr


def test_each_parameter_that_a_register_reads_is_marked_for_members(register, monkeypatch):
    read, setting = set(), RuleSet.setting

    def noting(rules, name, year):
        read.add(name)
        return setting(rules, name, year)

    monkeypatch.setattr(RuleSet, "setting", noting)
    assert roll(register).exit_code == 0
    succeed("members", "statement", register, "7001")
    marked = {name for name, p in load_rules("sweden").parameters.items() if p.is_for_members}
    assert "guarantee_taper" in read
    assert read - marked == set()
