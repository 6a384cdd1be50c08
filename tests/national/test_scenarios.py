"""Official tables in a scenario, random paths and solving."""

import numpy as np
import pytest

from national.countries import lines
from paygo.studies.paths import Job, run_paths
from paygo_reports.loading.book import load_book
from paygo_reports.projecting.request import prepare
from support import BOOKS, paygo


@pytest.fixture(scope="module")
def book():
    return load_book("national")


def scenario(folder, key, table):
    (folder / "table.csv").write_text(table)
    (folder / "mine.toml").write_text(f'extends = "base"\n{key} = "table.csv"\n')
    return folder / "mine.toml"


def test_aligned_flows_are_the_official_ones_and_the_last_factor_holds_on(book, tmp_path):
    aligned = scenario(tmp_path, "align", "year,pensions\n2026,21000\n2027,25000\n")
    model, official = lines(book, 2029), lines(book, 2029, aligned)
    assert official["pensions"][:2] == pytest.approx([-21_000, -25_000])
    factor = 25_000 / -model["pensions"][1]
    assert official["pensions_alignment"][1:] == pytest.approx(factor, rel=1e-5)
    assert official["pensions_released"] == pytest.approx(model["pensions_released"])


def test_a_reform_keeps_the_factors_of_the_scenario_that_it_extends(book, tmp_path):
    aligned = scenario(tmp_path, "align", "year,pensions\n2026,21000\n2027,25000\n")
    (tmp_path / "cut.toml").write_text('extends = "mine.toml"\npension_factor = { 2027 = 0.9 }\n')
    by_file = lines(book, 2027, tmp_path / "cut.toml")
    by_setting = lines(book, 2027, aligned, pension_factor__2027=0.9)
    assert by_file["pensions"] == pytest.approx([-21_000, -22_500])
    assert by_setting["pensions"] == pytest.approx([-21_000, -22_500])
    target = "--vary", "pension_factor", "--target", "pensions@2027=-20000", "--format", "csv"
    solved = paygo("solve", "national", "--scenario", aligned, *target).stdout
    assert float(solved.splitlines()[1].split(",")[1]) == pytest.approx(0.8, abs=1e-4)


def test_an_official_population_replaces_the_modelled_one(book, tmp_path):
    rows = (BOOKS / "national/population.csv").read_text().splitlines()
    people = [row.split(",")[1:] for row in rows if row.startswith("2025,")]
    table = [f"{y},{a},{int(n) * k}\n" for y, k in ((2025, 1), (2029, 2)) for a, n in people]
    official = scenario(tmp_path, "population", "year,age,population\n" + "".join(table))
    growth = lines(book, 2030, official)["population"] / sum(int(n) for _, n in people)
    assert growth[:4] == pytest.approx([1.25, 1.5, 1.75, 2])
    assert growth[4] == pytest.approx(2, rel=0.01)  # It is modelled onwards.


@pytest.mark.parametrize(
    ("key", "table", "words"),
    [
        ("align", "year,pensions\n2026,21\n", "the book's unit"),
        ("align", "year,pensions,levy\n2026,21000,5\n", '"levy" is no flow'),
        ("align", "year,pensions\n1999,21000\n", "no figure for 2026"),
        ("population", "year,age,population\n2030,0,5\n", "does not cover 2026"),
    ],
)
def test_an_official_table_that_does_not_fit_is_refused(tmp_path, key, table, words):
    mine = scenario(tmp_path, key, table)
    result = paygo("project", "national", "--scenario", mine, "--until", 2027)
    assert result.exit_code == 1
    assert "table.csv" in result.stderr
    assert words in result.stderr


def test_settings_that_would_do_nothing_are_refused(tmp_path):
    assert 'no setting "norm"' in paygo("project", "national", "--set", "norm=0.01").stderr
    mine = scenario(tmp_path, "align", "year,pensions\n2026,21000\n")
    assert '"align" table' in paygo("project", "longevity", "--scenario", mine).stderr


def test_a_path_is_the_same_alone_as_among_others(book):
    settings = {"life_expectancy_women": 84, "volatility.life_expectancy_women": 0.5}
    model, (random,), _ = prepare(book, ["base"], 2030, settings)
    wanted = ("fund", "liability", "balance_ratio")
    together = run_paths(Job(model.engine(random), random, 2030, 1, wanted), 4, 1, chunk=3)
    assert np.ptp(together["liability"][:, -1]) > 0
    for path in (2, 4):
        alone = model.engine(random).lines(random.series(1, range(path, path + 1)), 2030, None)
        for line in wanted:
            assert alone[line][0] == pytest.approx(together[line][path - 1], rel=1e-9)
