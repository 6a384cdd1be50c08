import csv
import io

import pytest

from support import paygo

CALL = "project", "national", "--until=2045"


def rows(*options):
    result = paygo(*CALL, *options, "--format=csv")
    assert result.exit_code == 0, result.stderr
    return list(csv.reader(io.StringIO(result.stdout)))


def test_a_sweep_has_every_combination_with_the_figures_of_a_separate_run():
    sweeps = "--sweep=real_return=0.01,0.03", "--sweep=contribution_rate@2030=0.18,0.2,0.22"
    header, *swept = rows("--set=inflation=0.03", *sweeps)
    assert header == ["real_return", "contribution_rate@2030", "measure", "amount"]
    balances = [float(row[3]) for row in swept if row[2] == "actuarial_balance"]
    assert len(set(balances)) == 6
    assert balances[:3] == sorted(balances[:3])
    settings = "inflation=0.03", "real_return=0.03", "contribution_rate@2030=0.18"
    _, *alone = rows("--summary", *(f"--set={setting}" for setting in settings))
    assert [row[2:] for row in swept if row[:2] == ["0.03", "0.18"]] == alone


def test_the_needed_cut_and_the_needed_rise_each_balance_a_national_system():
    summary = dict(rows("--summary"))
    assert float(summary["actuarial_balance"]) < -0.01
    factor, rate = (
        1 - float(summary["benefit_cut_needed"]),
        0.2 + float(summary["rate_rise_needed"]),
    )
    for setting in (f"pension_factor={factor}", f"contribution_rate={rate}"):
        measures = {name: amount for _, name, amount in rows(f"--sweep={setting}")}
        assert float(measures["actuarial_balance"]) == pytest.approx(0, abs=2e-5)


def test_a_key_that_changes_nothing_is_reported():
    result = paygo(*CALL, "--sweep=volatility.real_return=0,0.1", "--sweep=real_return=0,0.02")
    assert result.stderr.count("Warning") == 1
    assert '"volatility.real_return" all give the same' in result.stderr


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--sweep=real_return"], "is not KEY=A,B,C"),
        (["--sweep=real_return=0.01,,0.02"], "is not KEY=A,B,C"),
        (["--sweep=real_retrun=0.01"], "real_return"),
        (["--sweep=real_return=0.01,3"], "Rates are fractions"),
        (["--sweep=real_return=0", "--sweep=real_return=0.1"], "swept twice"),
        (["--sweep=real_return=0", "--set=real_return=0.1"], "both set and swept"),
        (["--sweep=real_return=0", "--paths=10"], "A sweep is of one path"),
        ([f"--sweep={key}={'0,' * 40}0" for key in ("inflation", "real_return")], "1,681 runs"),
    ],
)
def test_a_bad_sweep_is_refused(options, said):
    result = paygo(*CALL, *options)
    assert result.exit_code != 0
    assert said in result.stderr
