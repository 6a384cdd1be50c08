"""Small tables at the edges of the readers' rules, each with figures that can be read off it."""

from math import exp, inf, log

import numpy as np
import pytest

from formats import write
from known_life import alive, died, life_tables, lines, lived, rate, rates, rates_read
from paygo.actuarial.age_groups import spread_means
from paygo.errors import InputError
from paygo.inputs.life_tables import LifeTables
from paygo.inputs.populations import Populations
from paygo.inputs.tables import read_mortality

# Each gives the rates 0.1 and 0.2 at the ages 0 and 1. The second item is a label to select.
SMALL = [
    (",mx\n0,0.1\n1,0.2\n", None),
    ("age,mx,\n0,0.1\n1,0.2\n", None),
    ("Age,mx,qx\nlast birthday,see the note\n,%,%\n0,10,9\n1,20,18\n", None),
    (",,mx\n7\n,0,0.1\n,1,0.2\n", None),
    ("age,mx\n-,-\n0,0.1\n1,0.2\n", None),
    ("x    %\nage    mx\n0    10\n1    20\n", None),
    ("Age,mx\nin,full years\n,%\n0,10\n1,20\n", None),
    (",Year\nage,mx\n0,0.1\n1,0.2\n", None),
    ("age,sex\nx,mx\n0,0.1\n1,0.2\n", None),
    ("Age,,Death rates\nx,note,\n0,a,0.1\n1,b,0.2\n", None),
    (",,mx\n,0,0.1\n,1,0.2\n2020\n", None),
    ("age,mx,,ex\n0,0.1,,7\n1,0.2,,7\n", None),
    ("sep=,\nindic_de,age,geo\\time\t2019\nDEATHRATE,0,SE\t0.1\nDEATHRATE,1,SE\t0.2\n", "2019"),
    ("age    mx\nx      %\n0      10\n1      20\n", None),
    ("Age,mx\n,of all residents\n,%\n0,10\n1,20\n", None),
    ("Age,mx\n,%,,\n0,10\n1,20\n", None),
    (",%\nage,mx,ex\n0,10,7\n1,20,7\n", None),
    ("age,mx,ex\n,%\n0,10,7\n1,20,7\n", None),
    (",Table,Males\nNot a heading,at all\nage,mx,\n0,0.1\n1,0.2\n", None),
    ("age,mx,,lx\n0,0.1,2019,9\n1,0.2,2020,8\n", None),
    (",,value\n0,mx,0.1\n0,ex,7\n1,mx,0.2\n", None),
    (",,mx\n0,7,0.1\n1,north,0.2\n", None),
    ("Death rates\nage,value\n0,0.1\n1,0.2\n2,\n", None),
    ("age,mx,note\n0,0.1\n1,0.2,x\n2\nSource: SCB,2020\nunit,share\n", None),
    ("Death rates per 1,000 of the population\nage,Total (‰)\n0,100\n1,200\n", None),
    ("age,mx,deaths over population\n0,0.1,7\n1,0.2,7\n", None),
    ("age,mx,death rate (qx)\n0,0.1,7\n1,0.2,7\n", None),
    ("area,age,mx\n,0,0.7\nN,0,0.1\nN,1,0.2\nS,1,\n", "N"),
    ("age,mx,area\n0,0.1,N\n1,0.2\n0,0.7,S\n", "N"),
    ("indic_de,age,geo\\time\t2019\nDEATHRATE,Y0,SE\t0.1\nDEATHRATE,Y1,SE\t0.2\n", "2019"),
    (
        "DATAFLOW,indic_de,age,TIME_PERIOD,OBS_VALUE,flag\n"
        "E,DEATHRATE,Y0,2019,0.1,\nE,DEATHRATE,Y1,2019,0.2\n",
        "2019",
    ),
]


@pytest.mark.parametrize(("text", "select"), SMALL, ids=range(len(SMALL)))
def test_small_tables(save, text, select):
    assert rates_read(life_tables(save(text), 1, select=select)) == pytest.approx([0.1, 0.2])


@pytest.mark.parametrize(
    ("text", "top_age", "expected"),
    [
        ("age,lx\n0,4\n1,2\n", 1, [log(2)] * 2),
        ("age,lx\n0,24\n1,12\n2,4\n3,1\n4,x\n", 2, [log(2), log(3), log(4)]),
        ("age,lx,dx,lx,tx,ex\n0,4,2,3,5,1\n1,2,2,1,2,1\n", 1, [log(2)] * 2),
        ("Survivors at 2 percent interest\nage,value\n0,4\n1,2\n", 1, [log(2)] * 2),
        ("age,lx,death rate (qx)\n0,4,0.1\n1,2,0.1\n", 1, [log(2)] * 2),
        ("age,qx\n0,1\n1,0.5\n", 1, [inf, log(2)]),
        ("age,mx\n0,0.1\n1,\n", 1, [0.1, 0.1]),
        ("age,population,deaths\n0,10,1\n1,0,1\n", 1, [0.1, 0.1]),
        ("age,population\n0,10\n1,10\nage,population\n", 1, "does not give mortality"),
        (
            "age,,value\n0,deaths,1\n1-2,deaths,9\n0,population,10\n1,population,10\n2,population,\n",
            2,
            [0.1] * 3,
        ),
        ("age,qx\n0,0.5\n1-2,1\n", 3, "single ages from 1 on"),
        ("year,age,mx\n2019,0,0.1\n2015-2020,0,0.1\n", 1, "several periods"),
        ("age,mx\n0,x\n1,0.1\n", 1, "Cannot read"),
        ("Deaths and population\nage,2019\n0,1\n", 1, "does not say"),
    ],
    ids=range(14),
)
def test_toys(save, text, top_age, expected):
    def read():
        return rates_read(LifeTables(read_mortality(save(text)), top_age)).tolist()

    if isinstance(expected, str):
        with pytest.raises(InputError, match=expected):
            read()
    else:
        assert read() == pytest.approx(expected)


def test_one_files_name_says_nothing(tmp_path):
    (tmp_path / "mx.csv").write_text("age,value\n0,0.1\n")
    with pytest.raises(InputError, match="does not say what its figures are"):
        life_tables(str(tmp_path / "mx.csv"))


def test_a_short_row_of_the_societys_select_table(save):
    text = (
        "Table Name:,A\nContent Type:,CSO\nTable # ,1\nAxisName:,Age,Year\nRow\\Column,2019,2020\n"
    )
    tables = life_tables(save(text + "0,0.5,0.1\n1,0.75\n"), top_age=1)
    assert rates_read(tables, 2019) == pytest.approx([log(2), log(4)])


def test_each_sex_keeps_its_own_figures(save):
    tables = life_tables(save("age,mx,my,mx total\n1,0.2,0.1,0.7\n2,0.4,0.3,0.7\n"), top_age=2)
    deaths, people = tables.by_sex(None)
    assert (deaths.tolist(), people.tolist()) == ([[0, 0.1, 0.3], [0, 0.2, 0.4]], [[1] * 3] * 2)
    with pytest.raises(InputError, match="Cannot read"):
        life_tables(save("age,mx\n0,x\n1,0.1\n"), top_age=1, from_age=1).by_sex(None)


def test_counts_of_one_sex_and_rates_of_the_other_are_pooled_as_equal_births(save):
    text = f"age,deaths men,population men,mx women\n0,{100 * log(4 / 3)},100,{log(2)}\n"
    deaths, people = life_tables(save(text), top_age=1).pooled(None)
    assert (deaths[0, 0], people[0, 0]) == pytest.approx((-log(0.625), 1))


def test_the_table_starts_after_a_fault_that_is_not_used(save):
    def read(text, from_age):
        return rates_read(life_tables(save(text), from_age=from_age))

    gap = lines("age,mx", lambda a: f"{a},{rate(a)}", [*range(59), *range(60, 111)])
    assert read(gap, 61)[58:61] == pytest.approx([0, 0, rate(60)])
    with pytest.raises(InputError, match="age 65 is missing"):  # The summary needs that age.
        read(lines("age,mx", lambda a: f"{a},{rate(a)}", [64, *range(66, 111)]), 70)
    with pytest.raises(InputError, match="Cannot read"):
        read("age,mx\n0,0.1\n1,0.1\n2,x\n", 61)


def test_counts_of_the_old_alone(save):
    groups = [range(a, a + 5) for a in range(60, 90, 5)]
    text = lines(
        "age,deaths,population",
        lambda g: f"{g[0]}-{g[-1]},{died(g)},{lived(g)}",
        groups,
        f"90+,{alive(90)},{lived(range(90, 140))}",
    )
    assert rates_read(life_tables(save(text)))[65:88] == pytest.approx(rates()[65:88], rel=0.03)
    few = lines("age,deaths,population", lambda a: f"{a},{3 if a == 95 else 2 * rate(a)},2")
    assert rates_read(life_tables(save(few)))[95] == 1.5


def test_no_law_closes_an_open_age_that_nobody_reaches(save):
    tables = life_tables(save(lines("age,lx", lambda a: f"{a},{alive(a)}", range(85), "85+,0")))
    assert rates_read(tables)[84] == inf
    assert not tables.is_modelled()


@pytest.mark.parametrize(
    ("last", "top_age", "level", "is_refused"),
    [(9, 20, 0.19, True), (9, 20, 0.2, False), (10, 20, 0.1, False)],
)
def test_a_table_is_cut_off_if_it_ends_early_and_many_reach_the_top(
    save, last, top_age, level, is_refused
):
    tables = life_tables(save(lines("age,mx", lambda a: f"{a},{level}", range(last + 1))), top_age)
    if is_refused:
        with pytest.raises(InputError, match="ends at age 9"):
            tables.pooled(None)
    else:
        assert rates_read(tables)[top_age] == level


def test_groups_of_two_ages_and_a_peak():
    assert spread_means([0, 1, 3], np.array([1, 2.5])) == pytest.approx([1, 2, 3])
    assert spread_means([0, 1, 4, 5], np.array([1, 3, 1])) == pytest.approx(
        [1, 2.5, 4, 2.5, 1], rel=1e-4
    )


def test_the_edges_of_a_population(save):
    people = Populations(save("age,men,women,total\n0-1,,,8\n"), 9)
    assert people.by_sex(None).tolist() == [[4, 4] + [0] * 8]
    assert people.is_modelled(None)
    assert Populations(save("age,population\n0,8\n"), 9).by_sex(None).tolist() == [[8] + [0] * 9]
    assert Populations(save("age,population\n80+,8\n"), 82).by_sex(None).sum() == pytest.approx(8)


def test_a_publishers_file_saved_as_a_workbook_or_with_one_row(save, tmp_path):
    workbook = write(tmp_path / "un.xlsx", [["LocID", "AgeGrp", "PopTotal"], [752, 0, 2]])
    assert Populations(workbook, 1).by_sex(None).tolist() == [[2000, 0]]
    workbook = write(tmp_path / "eu.xlsx", [["age,geo\\time", 2019], ["Y0,SE", 7]])
    assert Populations(workbook, 1).by_sex(2019).tolist() == [[7, 0]]
    one_row = save("DATAFLOW,age,TIME_PERIOD,OBS_VALUE\nDEMO_PJAN,Y0,2019,7\n")
    assert Populations(one_row, 1).by_sex(2019).tolist() == [[7, 0]]


def test_the_summary_is_of_the_latest_year_used(save):
    tables = life_tables(save("age,mx 2019,mx 2020\n0,0.1,0.2\n"), top_age=1)
    for year in (2019, 2020):
        tables.pooled(year)
    assert tables.summary().endswith(" in 2020.")


def test_a_table_is_modelled_if_any_part_of_it_is(save):
    rows = "men,0,population,9\nmen,1,population,9\nwomen,0-1,population,18\n" + "".join(
        f"{sex},{age},deaths,1\n" for sex in ("men", "women") for age in (0, 1)
    )
    tables = life_tables(save(f"sex,age,contents,value\n{rows}"), top_age=1)
    assert rates_read(tables) == pytest.approx([1 / 9] * 2)
    assert tables.is_modelled()


def test_the_law_stops_rising_at_110(save):
    text = lines(
        "age,qx", lambda a: f"{a},{1 - exp(-0.65e-5 * exp(0.105 * a))}", range(110), "110-114,1"
    )
    assert rates_read(life_tables(save(text)))[110:] == pytest.approx([0.65e-5 * exp(11.55)] * 6)
