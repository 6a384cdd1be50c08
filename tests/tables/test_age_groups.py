"""Groups of ages and open last ages, against the single ages that they were added up from."""

from math import exp

import numpy as np
import pytest

from known_life import alive, died, divisor, life_tables, lines, lived, q, rate, rates, rates_read
from paygo.actuarial.age_groups import spread_means, spread_rates, spread_totals
from paygo.actuarial.old_age import gompertz_rates, typical_shares
from paygo.errors import InputError
from paygo.inputs.populations import Populations
from paygo.inputs.tables import TableOptions
from paygo.inputs.tables.demographic.ages import Ages, parse_ages, reinterpreted_ages

FIGURES = {
    "mx": lambda ages: died(ages) / lived(ages),
    "qx": lambda ages: 1 if len(ages) > 5 else died(ages) / alive(ages[0]),
    "lx": lambda ages: alive(ages[0]),
    "population": lambda ages: 1e5 * lived(ages),
    "deaths": lambda ages: 1e5 * died(ages),
}


def table(columns, firsts, name=None):
    groups = [range(a, b) for a, b in zip(firsts, [*firsts[1:], 140], strict=True)]
    name = name or (lambda ages: f"{ages[0]}+" if ages[-1] == 139 else f"{ages[0]}-{ages[-1]}")
    figures = [FIGURES[column] for column in columns.split(",") if column in FIGURES]
    return lines(
        f"age,{columns}", lambda g: ",".join(map(str, [name(g), *(f(g) for f in figures)])), groups
    )


def abridged(last):
    return [0, 1, *range(5, last + 1, 5)]


@pytest.mark.parametrize(
    ("ages", "spellings"),
    [
        (Ages(65), "65|65.0|65 år|65 years|65歳|６５|65 Jahre|65 ans|Y65|age 65|'65|65*"),
        (Ages(0), "0|<1|Y_LT1|Less than 1 year|unter 1 Jahr|moins d'1 an"),
        (Ages(0, 5), "0-4|Y_LT5|under 5|0～4歳"),
        (Ages(5, 5), "5-9|5 – 9 år|Y5-9|From 5 to 9 years|5 bis unter 10 Jahre|de 5 à 9 ans"),
        (Ages(85, 1, True), "85+|85+ år|85-|85歳以上|Y_GE85|85 years or over|85 Jahre und mehr"),
        (Ages(150), "150"),
        (None, "151|9-5|<0|6 5|65.5|-1|2019|age"),
    ],
)
def test_ages_are_read_as_publishers_write_them(ages, spellings):
    assert {cell: parse_ages(cell) for cell in spellings.split("|")} == dict.fromkeys(
        spellings.split("|"), ages
    )


def test_some_ages_are_only_understood_together():
    assert reinterpreted_ages([Ages(0, 6), Ages(5, 6)]) == {
        Ages(0, 6): Ages(0, 5),
        Ages(5, 6): Ages(5, 5),
    }
    bare = [Ages(age) for age in abridged(30)]
    assert reinterpreted_ages(bare)[Ages(1)] == Ages(1, 4)
    assert reinterpreted_ages(bare)[Ages(30)] == Ages(30, is_open=True)
    for as_written in (
        [Ages(0, 5)],
        bare[:-1],
        [bare[0], *bare[2:], Ages(35)],
        [*bare, Ages(1, 2)],
    ):
        assert not reinterpreted_ages(as_written)


@pytest.mark.parametrize("columns", ["mx", "qx", "lx", "population,deaths"])
@pytest.mark.parametrize("last", [75, 99])
def test_an_open_age_is_closed_by_the_law_that_the_younger_ages_follow(save, columns, last):
    tables = life_tables(save(table(columns, range(last + 1))))
    assert rates_read(tables) == pytest.approx([rate(age) for age in range(116)])
    assert tables.is_modelled(None)
    assert [notice.cause[:30] for notice in tables.notices()] == [
        f"The ages from {last} are modelled:"
    ]


def test_the_people_of_an_open_age_are_spread_by_the_same_law(save):
    people = life_tables(save(table("population,deaths", range(86)))).by_sex(None).population[0]
    assert len(people) == 111
    assert people[85:].sum() == pytest.approx(1e5 * lived(range(85, 140)))
    assert people[:100] == pytest.approx([1e5 * lived([age]) for age in range(100)], rel=0.01)


@pytest.mark.parametrize(
    ("columns", "last", "expected"),
    [
        ("mx", 100, FIGURES["mx"](range(100, 140))),
        ("population,deaths", 100, FIGURES["mx"](range(100, 140))),
        ("lx", 100, rate(99)),
        ("qx", 100, rate(105)),  # Its 1 says nothing about how long they live.
    ],
)
def test_an_open_age_from_100_keeps_its_own_rate_if_it_has_one(save, columns, last, expected):
    tables = life_tables(save(table(columns, range(last + 1))))
    assert rates_read(tables)[105] == pytest.approx(expected)


def test_nobody_outlives_an_open_age_of_110_that_all_die_at(save):
    assert life_tables(save(table("qx", range(111)))).pooled(None).survival[0, 110] == 0


@pytest.mark.parametrize("columns", ["mx", "qx", "lx", "population,deaths"])
@pytest.mark.parametrize(("last", "within"), [(100, 0.005), (85, 0.06)])
def test_groups_give_the_divisor_of_their_single_ages(save, columns, last, within):
    tables = life_tables(save(table(columns, abridged(last))))
    assert divisor(rates_read(tables)) == pytest.approx(divisor(rates()), abs=within)
    assert rates_read(tables)[30:84] == pytest.approx(rates()[30:84], rel=0.025)
    assert tables.is_modelled(None)
    assert "spread to single ages, which are modelled" in tables.notes()[1]


def test_a_level_rate_within_each_group_would_fail_that_test():
    level = [FIGURES["mx"](range(age - age % 5, age - age % 5 + 5)) for age in range(110)]
    assert level[30:84] != pytest.approx(rates()[30:84], rel=0.2)


def test_groups_may_be_named_by_their_first_ages_or_have_a_column_of_widths(save):
    expected = rates_read(life_tables(save(table("qx", abridged(85)))))
    bare = table("qx", abridged(85), lambda ages: ages[0])
    texts = [
        table(
            "age_width,qx",
            abridged(85),
            lambda g, top=top: f"{g[0]},{len(g) if g[0] < 85 else top}",
        )
        for top in ("", -1)
    ]
    closed = table("qx", abridged(85)).replace("85+", "85-89")  # All die in it, so it is open.
    for text in (bare, closed, *(text.replace("\n1,4,", "\n1-4,4,") for text in texts)):
        assert rates_read(life_tables(save(text))) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("deaths", "people"),
    [(range(101), abridged(90)), (abridged(90), range(101)), (range(91), abridged(100))],
)
def test_deaths_and_population_may_be_grouped_differently(tmp_path, deaths, people):
    paths = [tmp_path / "a.csv", tmp_path / "b.csv"]
    paths[0].write_text(table("deaths", deaths))
    paths[1].write_text(table("population", people))
    tables = life_tables([*map(str, paths)])
    assert divisor(rates_read(tables)) == pytest.approx(divisor(rates()), abs=0.02)
    read = tables.by_sex(None)
    assert read.population.sum() == pytest.approx(1e5 * lived(range(140)))
    assert read.deaths[0, :90].sum() == pytest.approx(1e5 * died(range(90)))
    assert "spread to single ages" in tables.notes()[1]


def test_an_open_row_takes_over_where_the_single_ages_are_empty(save):
    text = lines("age,qx", lambda a: f"Y{a},{q(a) if a < 85 else ':'}", range(95))
    for rest in ("Y_GE85,1\nY_GE95,:", "Y_OPEN,1"):
        assert rates_read(life_tables(save(text + rest)))[:110] == pytest.approx(rates())


def test_spreading_keeps_each_group_and_finds_steady_growth_again():
    edges, totals = [15, 20, 21, 30, 40], np.array([50.0, 0, 400, 100])
    assert np.add.reduceat(spread_totals(edges, totals), [0, 5, 6, 15]) == pytest.approx(totals)
    growing = 1.1 ** np.arange(4)
    means = np.array([1, growing[1:].mean()])
    assert spread_rates([3, 4, 7], means) == pytest.approx(growing)
    weights = np.array([0.0, 3, 0, 1])
    means = np.array([1, np.average(growing, weights=weights)])
    assert spread_rates([3, 4, 7], means, weights) == pytest.approx(growing, rel=1e-4)
    for level in (0, 2):
        assert spread_rates([0, 3], np.array([level])) == pytest.approx([level] * 3)
    assert spread_rates([0, 2, 4], np.array([0, 0.5])) == pytest.approx([0, 0, 0.5, 0.5])
    assert spread_means([3, 4, 7, 12], np.array([1.0, 3, 7])) == pytest.approx(range(1, 10))


def test_the_law_is_fitted_to_ten_ages_that_have_deaths_and_never_falls():
    line = 0.01 * np.exp(0.1 * np.arange(14))
    with_holes = line[:12] * [9, 9, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0]
    assert gompertz_rates(with_holes, 2) == pytest.approx(line[12:])
    assert gompertz_rates(with_holes[3:], 2) is None
    assert gompertz_rates(line[9::-1], 2) == pytest.approx([0.01 * exp(0.45)] * 2)


def population(path, year=None, top_age=115, **options):
    return Populations(path, top_age, TableOptions(**options)).by_sex(year)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("year,sex,age,population,deaths\n2019,m,1,1500,x\n2019,f,1,2000,x\n2019,t,1,9,x\n", {}),
        ("LocID,Time,AgeGrp,PopMale,PopFemale,PopTotal\n752,2019,1,1.5,2,3.5\n", {}),
        (
            "STRUCTURE,STRUCTURE_ID,sex,Sex,age,Age class,TIME_PERIOD,Time,OBS_VALUE\n"
            "dataflow,ESTAT:DEMO_PJAN(1.0),M,Males,Y1,1 year,2019,,1500\n"
            "dataflow,ESTAT:DEMO_PJAN(1.0),F,Females,Y1,1 year,2019,,2000\n"
            "dataflow,ESTAT:DEMO_PJAN(1.0),F,Females,UNK,Unknown,2019,,7\n",
            {},
        ),
        ("unit,age,sex,geo\\time\t2019\nNR,Y1,M,SE\t1500 p\nNR,Y1,F,SE\t2000\n", {}),
        ("age,sex,year,Population by age and sex\n1 year,men,2019,1500\n1,women,2019,2000\n", {}),
        ("Population (thousands)\nage,Men 2019,Women 2019\n1+,1.5,2\n", {}),
        ("age,Men 2019,Women 2019\n1,1.5,2\n", {"given_in": "thousands"}),
        ("Thousands moved here\nage,Men 2019,Women 2019\n1,1500,2000\n", {"given_in": "percent"}),
    ],
)
def test_every_layout_of_a_population_gives_the_same_people(save, text, options):
    assert population(save(text), 2019, 2, **options).tolist() == [[0, 2000, 0], [0, 1500, 0]]


def test_a_population_in_groups_is_spread_and_marked_as_modelled(save):
    people = Populations(save(table("population", abridged(85))), 115)
    (by_age,) = people.by_sex(None)
    assert by_age[:83] == pytest.approx([1e5 * lived([age]) for age in range(83)], rel=0.01)
    assert by_age[85:] == pytest.approx(
        1e5 * lived(range(85, 140)) * typical_shares(range(85, 116))
    )
    assert people.is_modelled(None)
    assert len(people.notices()) == 2


def test_the_typical_old_die_at_a_rate_that_doubles_in_six_years():
    shares = typical_shares(range(85, 116))
    assert shares.sum() == pytest.approx(1)
    assert shares[7] / shares[6] == pytest.approx(exp(-0.18 * (1 + 2 ** (1 / 6)) / 2))
    assert shares[30] / shares[29] == pytest.approx(exp(-1))


@pytest.mark.parametrize(
    ("age", "top_age", "is_spread"),
    [(59, 115, False), (60, 115, True), (99, 115, True), (100, 115, False), (80, 80, False)],
)
def test_only_an_open_group_of_old_people_is_spread(save, age, top_age, is_spread):
    people = Populations(save(f"age,population\n{age - 1},5\n{age}+,7\n"), top_age)
    (by_age,) = people.by_sex(None)
    assert (len(by_age), by_age[age - 1], by_age.sum()) == (top_age + 1, 5, pytest.approx(12))
    assert (by_age[age] < 7) == people.is_modelled(None) == is_spread


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("age,population\n0,1\n1,\n", ':3: "population" has no value.'),
        ("age,population\n0,-1\n1,1\n", ':2: "population" is negative.'),
        ("age,population\n2,1\n3,1\n", ":3: The age is above the rule set's top_age of 2."),
        ("Deaths\nage,men,women\n0,1,1\n", "no figures for population"),
    ],
)
def test_a_bad_population_is_refused(save, text, message):
    with pytest.raises(InputError) as caught:
        population(save(text), top_age=2)
    assert message in str(caught.value)


def test_empty_ages_above_the_top_are_dropped_and_a_title_in_thousands_is_named(save):
    people = Populations(save("Men in thousands here\nage,population\n2,1\n3,0\n"), 2)
    assert people.by_sex(None).tolist() == [[0, 0, 1]]
    only, scale = people.notices()
    assert "male only" in only.cause
    assert "`--given-in thousands`" in scale.cause
