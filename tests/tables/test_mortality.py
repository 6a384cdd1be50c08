"""Life tables and tables of population and deaths. The figures are made up."""

import pytest

from paygo.errors import InputError
from paygo.inputs.tables import MEASURES, TableOptions, read_mortality

COUNTS = {
    (2019, "male", 65, 1000, 12),
    (2019, "female", 65, 1100, 8),
    (2020, "male", 65, 1010, 13),
    (2020, "female", 65, 1110, 9),
}
LIFE_TABLE = """\
Sweden, Life tables (period 1x1), Females\tLast modified: 1 May 2021;  Methods Protocol: v6 (2017)

  Year     Age       mx       qx    ax      lx      dx      Lx      Tx     ex
  2019     109    0.700    0.520  0.50      25      13      18      33   1.32
  2019     110+       .  1.00000  1.25      12      12      15      15   1.25
"""


def rows(path, **options):
    table = read_mortality(path, TableOptions(**options))
    names = [name for name in ("year", "sex", "age", *MEASURES) if name in table]
    columns = [table.floats(name) if name in MEASURES else table[name] for name in names]
    return names, list(zip(*columns, strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "year,sex,age,population,deaths\n2019,male,65,1000,12\n2019,female,65,1100,8\n"
        "2020,male,65,1010,13\n2020,female,65,1110,9\n",
        '"region";"ålder";"kön";"Folkmängd 2019";"Folkmängd 2020";"Döda 2019";"Döda 2020"\n'
        '"00 Riket";"65 år";"män";1 000;1 010;12;13\n"00 Riket";"65 år";"kvinnor";1 100;1 110;8;9\n'
        '"00 Riket";"totalt";"män";1;1;1;1\n\nKälla: SCB\n',
        "deaths,age,population,sex,year\n12,65,1000,m,2019\n8,65,1100,f,2019\n"
        "13,65,1010,m,2020\n9,65,1110,f,2020\n",
        "Population and deaths\n,,Population,,Deaths,\n,,2019,2020,2019,2020\n"
        "65 years,men,1000,1010,12,13\n,women,1100,1110,8,9\n",
        "age,sex,contents,2019,2020\n65,men,Population,1000,1010\n65,men,Deaths,12,13\n"
        "65,women,Population,1100,1110\n65,women,Deaths,8,9\n",
        "年次,年齢,男,,女,\n,,人口,死亡数,人口,死亡数\n"
        "令和元年,65歳,1000,12,1100,8\n令和2年,65歳,1010,13,1110,9\n",
        "year,age,population,deaths\nMen\n2019,65,1000,12\n2020,65,1010,13\n"
        "Women\n2019,65,1100,8\n2020,65,1110,9\n",
    ],
)
def test_every_layout_gives_the_same_tidy_table(save, text):
    names, found = rows(save(text))
    assert names == ["year", "sex", "age", "population", "deaths"]
    assert sorted(found) == sorted(COUNTS)


@pytest.mark.parametrize("text", [LIFE_TABLE, LIFE_TABLE.upper(), LIFE_TABLE.lower()])
def test_a_life_table_takes_its_sex_from_the_title_and_tells_lx_from_years_lived(save, text):
    assert rows(save(text)) == (
        ["year", "sex", "age", "rate", "probability", "survivors"],
        [(2019, "female", 109, 0.7, 0.52, 25), (2019, "female", 110, None, 1, 12)],
    )


@pytest.mark.parametrize(
    ("title", "measure"),
    [("Death rates", "rate"), ("Deaths", "deaths"), ("Exposure to risk", "population")],
)
def test_a_column_for_each_sex_takes_its_measure_from_the_title(save, title, measure):
    text = f"Japan, {title} (period 1x1)\n\n Year  Age  Female  Male\n 2019  110+  0.75  .\n"
    assert rows(save(text)) == (
        ["year", "sex", "age", measure],
        [(2019, "female", 110, 0.75), (2019, "male", 110, None)],
    )


def test_figures_that_nothing_names_need_the_option(save):
    path = save("age,2019,2020\n100+ år,0.4,0.5\n")
    with pytest.raises(InputError, match=r":1: .* does not say what its figures are.*--measure"):
        read_mortality(path)
    assert rows(path, measure="rate")[1] == [(2019, 100, 0.4), (2020, 100, 0.5)]


@pytest.mark.parametrize(
    "text", ["ålder;Dödsrisker, ‰\n65;8,5\n", "Probability of dying, per 1,000\nage,2019\n65,8.5\n"]
)
def test_risks_per_thousand_become_fractions(save, text):
    assert read_mortality(save(text)).floats("probability") == [0.0085]


def test_a_row_given_twice_comes_back_twice_with_its_lines(save):
    table = read_mortality(save("age,qx\n65,0.1\n65,0.2\n"))
    assert (table["age"], table.lines) == ([65, 65], [2, 3])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("age,qx\n60-64,0.1\n", ':2: Cannot read "60-64" as an age.'),
        ("age,qx\n60,0.1\n,0.2\n", ':3: Cannot read "" as an age.'),
        ("sex,age,qx\nboys,60,0.1\n", ':2: Cannot read "boys" as a sex.'),
        ("age,population,deahts\n60,10,1\n", 'Did you mean "deaths"?'),
        ("age;deaths\n60;1,234\n", "`--decimal ,`"),
        ("age,height\n60,170\n", "No row names a column of ages and a column of figures."),
    ],
)
def test_a_bad_life_table_is_refused(save, text, message):
    with pytest.raises(InputError) as caught:
        read_mortality(save(text))
    assert message in str(caught.value)
