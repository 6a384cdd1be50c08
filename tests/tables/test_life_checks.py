"""What is refused, what is let pass because it is not used, and what the user is told."""

from math import exp, inf, log

import pytest

from known_life import AGES, alive, life_tables, lines, q, rate, rates, rates_read
from paygo.errors import InputError


def with_cell(age, cell, head="age,mx", figure=rate, ages=AGES):
    return lines(head, lambda a: f"{a},{cell if a == age else figure(a)}", ages)


def without(age):
    return with_cell(None, "", ages=[a for a in AGES if a != age])


def counts(age, cells):
    return with_cell(age, cells, "age,population,deaths", lambda a: f"1000,{1000 * rate(a)}")


def scaled(head, factor):
    return lines(head, lambda a: f"{a},{factor * q(a):.12f}", range(60, 111))


def two_years(first):
    return lines("age,mx 2019,mx 2020", lambda a: f"{a},{first(a)},{rate(a)}")


def by_sex(men):
    return lines("sex,age,mx", lambda a: f"f,{a},{rate(a)}" + (f"\nm,{a},{rate(a)}" * (a in men)))


REFUSALS = [
    ("age,qx\n60,0.1\n,0.2\n", ':3: Cannot read "" as an age.'),
    ("age,qx\n6o,0.1\n61,0.2\n", ':2: Cannot read "6o" as an age.'),
    ("age,qx\n60,0.1\n#REF!,0.2\n", ':3: Cannot read "#REF!" as an age.'),
    ("age,qx\n60,0,1\n", ":2: The row has 3 cells, and the header 2."),
    ("age  mx  qx\n60  0.1  0.1\n61  0.1\n", ":3: The row has 2 cells"),
    ("sex,age,qx\nboys,60,0.1\n", ':2: Cannot read "boys" as a sex.'),
    ("year,age,qx\ntotal,60,0.1\n", ':2: Cannot read "total" as a year.'),
    ("age,age_width,qx\n60,0,0.1\n", ':2: Cannot read "0" as a number of years.'),
    ("age,population,deahts\n60,10,1\n", 'Did you mean "deaths"?'),
    ("yaer,age,qx\n2019,60,0.1\n", 'Did you mean "year"?'),
    ("age,x,qx\n60,61,0.1\n", 'More than one column is "age".'),
    ("age;deaths\n60;1,234\n", "`--decimal ,`"),
    ("age,height\n60,170\n", "No row names a column of ages and a column of figures."),
    (",qx\nhigh,0.1\n", "No row names a column of ages"),
    ("", "No row names a column of ages"),
    ("age,qx\n", "no rows below its header"),
    ("age,2019,2020\n100+,0.4,0.5\n", ":1: The table does not say what its figures are."),
    ("Deaths and death rates\nage,2019\n0,0.4\n", "does not say what its figures are"),
    ("age,deaths\n60,4\n", ":2: The table does not give mortality."),
    ("age,qx\n65,0.1\n65,0.2\n", ":3: The row for age 65 repeats line 2. Remove one of them."),
    ("age,qx,qx\n65,0.1,0.2\n", 'The columns B and C both give "probability" for age 65.'),
    ("age,qx\n65,0.1\nage,mx\n66,0.1\n", ":3: A second table starts here"),
    ("age,qx\n65,0.1\nWomen\n65,0.1\n", ':2: Nothing gives the sex of the figures under "qx"'),
    (",,Men,,Women\nage,mx,qx,mx,qx\n65,1,1,1,1\n", "Nothing gives the sex"),
    ("age,qx,qx 2019\n65,0.1,0.1\n", "Nothing gives the year"),
    ("   Men    Women\nage  qx  qx\n65  0.1  0.2\n66  0.1  0.2\n", "both give"),
    ("age,qx (‰)\n65,1.2%\n", 'The cell "1.2%" under "qx (‰)" is in percent'),
    ("age,lx\n65,1000\n", "Survivors at one age"),
    ("age,qx\n65,\n66,\n", ":2: The year of this row has no figure"),
    (without(70), ":72: The row for age 70 is missing."),
    (without(109), "The row for age 109 is missing."),
    (by_sex(range(1, 111)), "The row for age 0, male is missing."),
    (by_sex(range(99)), "The row for age 99, male is missing."),
    (with_cell(70, "abc"), ':72: Cannot read "abc" under "mx" as a number.'),
    (with_cell(70, '"0,02"'), ":72: The decimal mark is a point"),
    (with_cell(90, ""), ":92: This age has no figure"),
    (with_cell(70, -0.01), ':72: "rate" is negative.'),
    (with_cell(89, 1.01), ":91: The death rate is over 1."),
    (with_cell(105, 1.01, "age,qx", q), ":107: The death rate is over 1."),
    (with_cell(70, 1, "age,lx", alive), ":72: There are more survivors than a year younger."),
    (with_cell(0, "x", "age,lx", alive), ':2: Cannot read "x"'),
    (counts(70, "10,11"), "Count deaths and people in the same unit."),
    (counts(70, "0,0"), ":72: This age has no figure for mortality, or no population."),
    (counts(70, "2e15,1"), '"population" is too large.'),
    (scaled("Risks in percent, by age\nage,qx", 100), "or add `--given-in per-1000`"),
    (scaled("age,qx (%)", 1), "no human population's is outside 4 to 35"),
    (lines("age,mx", lambda a: f"{a},0.26"), "life expectancy at 65 of 3.9 years"),
    (lines("age,mx", lambda a: f"{a},0.015"), "life expectancy at 65 of 35.4 years"),
    (with_cell(None, "", ages=range(81)), "The table ends at age 80"),
    (lines("age,mx", lambda a: f"{a},{rate(a)}", range(74), "74+,0.1"), "single ages from 74 on"),
    (lines("age,mx", lambda a: f"{a},0.1", range(81, 85), "85+,0.1"), "too few deaths"),
    ("age,mx\n85+,0.1\n", "single ages from 85 on"),
]


@pytest.mark.parametrize(("text", "message"), REFUSALS, ids=range(len(REFUSALS)))
def test_a_bad_life_table_is_refused_with_its_cause(save, text, message):
    with pytest.raises(InputError) as caught:
        rates_read(life_tables(save(text)))
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"select": "Utopia"}, 'No row has the label "Utopia".'),
        ({"select": "women"}, "no figures for women"),
        ({"given_in": "per-100"}, 'Did you mean "per-1000"?'),
    ],
)
def test_an_option_that_fits_nothing_is_refused(save, options, message):
    with pytest.raises(InputError) as caught:
        life_tables(save("age,qx\n65,0.1\n"), **options)
    assert message in str(caught.value)


@pytest.mark.parametrize("cell", ["abc", "", "-1", "7"])
def test_only_the_years_and_ages_that_are_used_are_judged(save, cell):
    tables = life_tables(save(two_years(lambda a: cell if a == 70 else rate(a))))
    assert rates_read(tables, 2020)[:110] == pytest.approx(rates())
    with pytest.raises(InputError, match=":72:"):
        tables.pooled(2019)

    path = save(with_cell(60, cell))
    assert rates_read(life_tables(path, from_age=61))[61:110] == pytest.approx(rates()[61:])
    assert rates_read(life_tables(path, top_age=59)) == pytest.approx(rates()[:60])
    for used in ({"from_age": 60}, {"top_age": 60}):
        with pytest.raises(InputError, match=":62:"):
            life_tables(path, **used).pooled(None)


def test_equal_births_need_the_young_ages_too(save):
    tables = life_tables(save(by_sex([0, *range(2, 111)])), from_age=61)
    with pytest.raises(InputError, match="age 1, male is missing"):
        tables.pooled(None)


def test_a_year_that_lacks_one_of_the_tables_sexes_is_refused(save):
    text = lines("age,mx men 2019,mx women 2019,mx men 2020", lambda a: f"{a}{f',{rate(a)}' * 3}")
    with pytest.raises(InputError, match=r"only male figures.*--select male"):
        life_tables(save(text)).pooled(2020)


def test_an_empty_total_gives_way_to_the_sexes_and_one_sex_to_the_total(save):
    def read(*sexes):
        cells = [
            lambda a, s=s: rate(a, s) if s in sexes else "." for s in ("female", "male", "total")
        ]
        text = lines(
            "Death rates\nage,f,m,total", lambda a: f"{a}," + ",".join(str(c(a)) for c in cells)
        )
        return rates_read(life_tables(save(text)))[:110]

    assert read("female", "male") == pytest.approx(rates("female", "male"))
    assert read("female", "total") == pytest.approx(rates("total"))


@pytest.mark.parametrize(
    ("text", "age", "expected"),
    [
        (with_cell(90, 1.5), 90, 1.5),  # Among very few people such a rate is real.
        (with_cell(89, 1), 89, 1),
        (with_cell(70, 0), 70, 0),
        (with_cell(91, "."), 100, rate(90)),
        (counts(104, "0,0"), 110, rate(103)),
        (with_cell(None, "", ages=range(20, 111)), 19, 0),
        (with_cell(100, 1, "age,qx", q, range(101)), 100, inf),
        (with_cell(100, 0, "age,lx", alive, range(101)), 99, inf),
        (by_sex(range(100)), 105, rate(99)),
    ],
    ids=range(9),
)
def test_the_ends_of_a_table_are_taken_as_they_are(save, text, age, expected):
    assert rates_read(life_tables(save(text)))[age] == pytest.approx(expected)


@pytest.mark.parametrize("level", [0.25, 0.016])
def test_the_harshest_and_the_mildest_human_mortality_pass(save, level):
    assert rates_read(life_tables(save(lines("age,mx", lambda a: f"{a},{level}"))))[65] == level


def test_a_toy_may_have_any_mortality(save):
    path = save(lines("age,mx", lambda a: f"{a},0", range(90)))
    assert life_tables(path, top_age=89).pooled(None).survival[0].tolist() == [1] * 89 + [0]
    with pytest.raises(InputError, match="For a toy, set top_age below 90"):
        life_tables(path, top_age=90).pooled(None)
    toy = life_tables(save("age,lx\n0,4\n1,4\n2,2\n3,1\n4,0\n5,0\n"), top_age=5)
    assert rates_read(toy).tolist() == pytest.approx([0, log(2), log(2), inf, inf, inf])
    assert rates_read(life_tables(save("age,mx\n0,0\n1+,0.5\n"), top_age=2)).tolist() == [
        0,
        0.5,
        0.5,
    ]


def test_one_line_says_what_was_understood(save):
    tables = life_tables(save(two_years(rate)), from_age=70)
    tables.pooled(2020)
    tables.pooled(2019)
    left = [exp(-sum(rate(min(a, 110)) for a in range(65, age))) for age in range(65, 116)]
    assert tables.notes() == [
        "Read table.csv: central death rates; both sexes together; years 2019 to 2020; "
        f"ages 0 to 110; life expectancy at 65 is {sum(left) - 0.5:.2f} years in 2020."
    ]


@pytest.mark.parametrize(
    ("head", "options", "notice"),
    [
        ("age,mx,qx,ex,remark", {}, "These columns were not used: ex, qx."),
        ("age,mx,,,remark", {}, "were not used: column C, column D."),
        ("Women\nage,mx,qx,ex,remark", {}, "The figures are for women only"),
        ("age,mx,a,b,c", {"measure": "survivors"}, "`--measure survivors` was not used"),
        ("age,mx,a,b,c", {"given_in": "thousands"}, "`--given-in thousands` applies to no column"),
    ],
)
def test_what_is_not_used_is_named(save, head, options, notice):
    tables = life_tables(save(lines(head, lambda a: f"{a},{rate(a)},0.1,7,fine")), **options)
    tables.pooled(None)
    assert notice in "".join(map(str, tables.notices()))


def test_a_table_that_stops_early_carries_its_last_rate_on_and_says_so(save):
    tables = life_tables(save(with_cell(None, "", ages=range(96))))
    assert rates_read(tables)[95:] == pytest.approx([rate(95)] * 21)
    assert 'Write "95+" to have them modelled' in tables.notes()[1]
