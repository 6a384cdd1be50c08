"""Scenario files, settings and the solver."""

import pytest

import paygo_reports
from paygo_reports.loading.book import load_book
from paygo_reports.projecting.request import prepare
from support import paygo, shared_rows


def assumed(name, settings=None):
    _, (scenario,), _ = prepare(load_book("sweden"), [str(name)], 2070, settings or {})
    return {
        key: dict(zip(scenario.years, values[0], strict=True))
        for key, values in scenario.series().items()
    }


@pytest.mark.parametrize(
    ("name", "variant"), [("base", "main"), ("optimistic", "high"), ("pessimistic", "low")]
)
def test_the_shipped_scenarios_hold_the_published_population_assumptions(name, variant):
    rows = shared_rows("published/sweden_population_assumptions.csv")
    rows, ours = (
        [row for row in rows if row["variant"] == variant and row["year"] != "2015"],
        assumed(name),
    )
    assert len(rows) == 6
    for row in rows:
        net = 1000 * (float(row["immigrants_thousand"]) - float(row["emigrants_thousand"]))
        assert ours["net_migrants"][int(row["year"])] == pytest.approx(net)
        for key in ("fertility", "life_expectancy_men", "life_expectancy_women"):
            assert ours[key][int(row["year"])] == float(row[key])


def test_a_file_extends_a_scenario_with_lines_between_years_and_a_one_line_shock(tmp_path):
    (tmp_path / "mine.toml").write_text(
        'extends = "base"\nfertility = { 2020 = 2.0, 2030 = 1.0 }\nshock.real_return.2025 = -0.3\n'
    )
    ours = assumed(tmp_path / "mine.toml", {"inflation@2030": 0.05})
    assert [ours["fertility"][year] for year in (2016, 2022, 2060)] == [2, 1.8, 1]
    assert [ours["real_return"][year] for year in (2024, 2025, 2026)] == [0.0325, -0.3, 0.0325]
    assert [ours["inflation"][year] for year in (2029, 2030, 2031)] == [0.02, 0.05, 0.05]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--set real_retrun=0.03", 'Did you mean "real_return"?'),
        ("--set real_return=3.25", "write 0.0325"),
        ("--set contribution_rate=18", "write 0.18"),
        ("--set inflation=2%", "as a fraction"),
        ("--set shock.fund_return@2020=-30", "write -0.3"),
        ("--set shock.fund_return=-0.3", "shock.fund_return.2030"),
        ("--set norm@2010=0.01", "last year, 2015"),
        ("--set norm@soon=0.01", "not a year"),
        ("--set top_age=100", "cannot change"),
        ("--set retirement_age=2", "outside the ages"),
        (
            "--set correlation.inflation={real_return=1,real_wage_growth=-1}",
            "contradict",
        ),
        ("--until 2015", "from 2016"),
        ("--paths 1000000000", "limit of 1 to 200,000"),
        ("--paths 0", "limit of 1"),
        ("--scenario bas", "base, optimistic, pessimistic"),
        ("--until 2515 --set inflation=0.3", "beyond what a book can hold"),
    ],
)
def test_a_bad_call_gets_one_clear_error(arguments, words, tmp_path):
    output = [] if "--paths" in arguments else ["-o", tmp_path / "out"]
    result = paygo("project", "sweden", *arguments.split(), *output)
    assert (result.exit_code, result.stdout, len(result.stderr.splitlines())) == (1, "", 1)
    assert words in result.stderr
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("inflation = 0.02\nfertilty = 1.9\n", 2, 'Did you mean "fertility"?'),
        ("[inflation]\n2020 = 0.02\n2030 = 2\n", 3, "write 0.02"),
        ("[volatility]\ninflation = 0.01\nreal_return = 11\n", 3, "write 0.11"),
        ('\nextends = "mine.toml"\n', 2, "extends itself"),
    ],
)
def test_a_bad_scenario_file_is_named_with_its_line(tmp_path, text, line, words):
    (tmp_path / "mine.toml").write_text(text)
    message = paygo("project", "sweden", "--scenario", tmp_path / "mine.toml").stderr
    assert message.startswith(f"{tmp_path / 'mine.toml'}:{line}: ")
    assert words in message


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ("shock.fund_return@2200=-0.3", "only for years after 2017"),
        ("birth_growth=0.01", 'where "fertility" is set'),
        ("fund_return=0.05 shock.real_return@2017=-0.3", 'where "fund_return" is set'),
    ],
)
def test_a_setting_with_no_effect_gets_a_warning(settings, words):
    result = paygo("project", "sweden", "--until=2017", *(f"--set={s}" for s in settings.split()))
    assert result.exit_code == 0
    assert words in result.stderr


def test_a_book_without_cohorts_is_told_how_to_get_them():
    assert "paygo calibrate" in paygo("project", "starter").stderr


def test_solve_gives_the_whole_age_that_comes_nearest():
    def reached(age):
        frame = paygo_reports.project("sweden", until=2025, settings={"retirement_age": age})
        return frame.set_index(["year", "line"]).amount[2025, "net_contribution"]

    target = 0.7 * reached(67) + 0.3 * reached(68)
    found = paygo_reports.solve(
        "sweden", vary="retirement_age", target=f"net_contribution@2025={target:.6f}"
    )
    assert found.value[0] == 67


def test_solve_finds_the_rate_that_a_closed_form_gives():
    """Wages of 96 bring in 30 at a rate of 30 / 96."""
    found = paygo_reports.solve(
        "wage-shift", "steady", vary="contribution_rate", target="contributions@2008=30"
    )
    assert found.value[0] == pytest.approx(30 / 96, abs=0.005 / 96)


@pytest.mark.parametrize(
    "vary", ["real_return", "contribution_rate@2020", "shock.fund_return@2020"]
)
def test_the_solution_meets_the_target_when_it_is_set(vary):
    (value,) = paygo_reports.solve("sweden", vary=vary, target="fund_strength@2030=3.5").value
    frame = paygo_reports.project("sweden", until=2030, settings={vary: value})
    assert frame.set_index(["year", "line"]).amount[2030, "fund_strength"] == pytest.approx(
        3.5, abs=1e-4
    )


@pytest.mark.parametrize(
    ("vary", "target", "words"),
    [
        ("real_return", "population@2018=1", "No real_return from -0.9 to 0.5 gives population"),
        ("balancing", "fund@2018=1", "not a number that can be varied"),
        ("norm", "found@2018=1", 'Did you mean "fund"?'),
        ("norm", "fund=1", "LINE@YEAR=VALUE"),
    ],
)
def test_solve_says_why_it_has_no_answer(vary, target, words):
    result = paygo("solve", "sweden", "--vary", vary, "--target", target)
    assert result.exit_code == 1
    assert words in result.stderr
