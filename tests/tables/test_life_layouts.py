"""One invented table in each publisher's layout. Each must give the rates it was written from."""

import pytest

from known_life import AGES, alive, died, life_tables, lines, lived, q, rate, rates, rates_read
from paygo.errors import InputError

BOTH = ("female", "male")
OLD = range(60, 111)


def plus(age):
    return f"{age}+" if age == 110 else age


def comma(number):
    return f"{number:.10f}".replace(".", ",")


def eurostat_age(age):
    return {0: "Y_LT1", 110: "Y_GE110"}.get(age, f"Y{age}")


def hmd_life_table(title="Females"):
    return lines(
        f"Utopia, Life tables (period 1x1), {title}\tLast modified: 1 May 2021;  v6 (2017)\n\n"
        "  Year   Age   mx   qx   ax   lx   dx   Lx   Tx   ex",
        lambda a: f"  2019   {plus(a)}   {rate(a, 'female')}   0.5   0.5   9   8   7   6   5.5",
    )


def hmd_by_sex(title, figure):
    return lines(
        f"Utopia, {title} (period 1x1)   Last modified:2026\n\n Year  Age  Female  Male  Total",
        lambda a: f" 2019  {plus(a)}  " + "  ".join(str(figure(a, s)) for s in (*BOTH, "total")),
    )


def social_security(sex):
    return lines(
        f"Life table functions at 2.3 percent interest\nbased on mortality probabilities.\n{sex}s\n"
        ",,,o,,..,(12)\nYear,x,q(x),L(x),D(x),M(x),N(x)",
        lambda a: f"2019,{a},{q(a, sex)},90026,1000,0.4,2499",
    )


def xtbml(*tables, content="Annuitant Mortality", scaling=0):
    parts = "".join(
        f"<Table><MetaData><ScalingFactor>{scaling}</ScalingFactor>"
        + "".join(f"<AxisDef><AxisName>{axis}</AxisName></AxisDef>" for axis in axes)
        + f"</MetaData>\n<Values>{values}</Values></Table>"
        for axes, values in tables
    )
    return (
        '\ufeff<?xml version="1.0" encoding="utf-8"?>\n<XTbML><ContentClassification>'
        f'<ContentType tc="78">{content}</ContentType><TableName>Utopia – Male, ANB</TableName>'
        f"</ContentClassification>{parts}</XTbML>"
    )


ULTIMATE = ["Age"], lines("<Axis>", lambda a: f'<Y t="{a}">{q(a, "male")}</Y>', foot="</Axis>")
SELECT = ["Age", "Duration"], '<Axis t="65"><Axis><Y t="1">0.001</Y></Axis></Axis>'
BY_YEAR = (
    ["Age", "Year"],
    lines("", lambda a: f'<Axis t="{a}"><Axis><Y t="2019">{q(a, "male")}</Y></Axis></Axis>'),
)
SOCIETY = "Table Name:,Utopia – Male\nContent Type:,CSO / CET\n"
SOCIETY_PART = "Table # ,1\nScaling Factor:,0\nRow->AxisName:,{}\n\nRow\\Column,{}"

# The text, the year, the sexes that are pooled, and any options.
LAYOUTS = {
    "HMD life table": (hmd_life_table(), 2019, ["female"]),
    "HMD in capitals": (hmd_life_table().upper(), 2019, ["female"]),
    "HMD rates, with the publisher's total": (hmd_by_sex("Death rates", rate), 2019, ["total"]),
    "one sex selected": (hmd_by_sex("Death rates", rate), 2019, ["male"], {"select": "men"}),
    "one year selected": (hmd_by_sex("Death rates", rate), None, ["total"], {"select": "2019"}),
    "Social Security": (social_security("male"), 2019, ["male"]),
    "Mx without commutation columns": (
        lines("x,Dx,Nx,Mx", lambda a: f"{a},1,2,{rate(a)}"),
        None,
        ["total"],
    ),
    "years lived in small letters": (
        lines("age,lx,dx,lx,tx", lambda a: f"{a},{alive(a)},1,2,3"),
        None,
        ["total"],
    ),
    "ONS": (
        lines(
            "Life Tables,,,,,Back to contents\nBased on the years 2017-2019\n\n"
            "Age,Males,,,Females,\nx,qx,ex,,qx,ex",
            lambda a: f"{a},{q(a, 'male')},7.5,,{q(a, 'female')},8.5",
        ),
        None,
        BOTH,
    ),
    "Destatis": (
        lines(
            "Sterbetafel: Utopia, Jahre,;;\n;Geschlecht;;;;;\n;männlich;;;weiblich;;\n"
            + ";Sterbewahrscheinlichkeit [q(x)];;Gestorbene [d(x)]" * 2
            + "\n;Ziffer;Ziffer;Anzahl;Ziffer;Ziffer;Anzahl\n2020/22;;;;;;",
            lambda a: f"{a} Jahre;{comma(q(a, 'male'))};e;5;{comma(q(a, 'female'))};e;6",
            foot='______\n"q(x) = vom Alter x\nbis x+1"\nStand: 09.12.2025 / 13:52:29',
        ),
        None,
        BOTH,
    ),
    "French": (
        lines(
            ";Hommes;Femmes\nÂge" + ";Quotient de mortalité pour 100 000" * 2,
            lambda a: f"{a} ans;{comma(q(a, 'male') * 1e5)};{comma(q(a, 'female') * 1e5)}",
        ),
        None,
        BOTH,
    ),
    "Japanese": (
        lines(
            "令和2年簡易生命表（男）\n年齢,死亡率,死亡数,定常人口,\nx,nqx,ndx,nLx,Tx",
            lambda a: f"{a},{q(a, 'male')},31,99985,1",
        ),
        None,
        ["male"],
    ),
    "qx and qy": (
        lines("age,qx,qy", lambda a: f"{a},{q(a, 'male')},{q(a, 'female')}"),
        None,
        BOTH,
    ),
    "side by side, in opposite orders": (
        lines(
            "Males,,,Females,\nage,mx,,age,mx",
            lambda a: f"{a},{rate(a, 'male')},,{110 - a},{rate(110 - a, 'female')}",
        ),
        None,
        BOTH,
    ),
    "the older ages beside the younger": (
        lines(
            "year,age,mx,age,mx",
            lambda a: f"2019,{a},{rate(a)}" + (f",{a + 60},{rate(a + 60)}" if a <= 50 else ""),
            range(60),
        ),
        2019,
        ["total"],
    ),
    "one sex below the other": (
        lines("Men\nage,mx", lambda a: f"{a},{rate(a, 'male')}")
        + lines("Women\nage,mx", lambda a: f"{a},{rate(a, 'female')}"),
        None,
        BOTH,
    ),
    "three tiers and numbered columns": (
        lines(
            ",2019,,2020,\n,Men,Women,Men,Women\nage,qx,qx,qx,qx\n(1),(2),(3),(4),(5)",
            lambda a: f"{a},{q(a, 'male')},{q(a, 'female')},0.5,0.5",
        ),
        2019,
        BOTH,
    ),
    "ages last": (lines("mx,age", lambda a: f"{rate(a)},{a}"), None, ["total"]),
    "groups that end where the next begins": (
        lines("Age (years),qx", lambda a: f"{a}–{a + 1},{q(a)}"),
        None,
        ["total"],
    ),
    "Society, XTbML": (xtbml(ULTIMATE), None, ["male"]),
    "Society, select and ultimate": (xtbml(SELECT, ULTIMATE), None, ["male"]),
    "Society, by year": (xtbml(BY_YEAR), 2019, ["male"]),
    "Society, second table": (
        xtbml((["Age"], '<Axis><Y t="0">1</Y></Axis>'), ULTIMATE),
        None,
        ["male"],
        {"select": "table 2"},
    ),
    "Society, CSV": (
        lines(SOCIETY + SOCIETY_PART.format("Age,Duration", "1,2"), lambda a: f"{a},0.1,0.2")
        + lines(SOCIETY_PART.format("Age,", "1,"), lambda a: f"{a},{q(a, 'male')},"),
        None,
        ["male"],
    ),
    "Society, CSV by year": (
        lines(
            SOCIETY + SOCIETY_PART.format("Age,Year", "2018,2019"),
            lambda a: f"{a},0.1,{q(a, 'male')}",
        ),
        2019,
        ["male"],
    ),
    "Eurostat, SDMX": (
        lines(
            "DATAFLOW,LAST UPDATE,freq,indic_de,sex,age,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG",
            lambda a: "\n".join(
                f"ESTAT:DEMO_MLIFETABLE(1.0),01/01/25,A,{what},T,{eurostat_age(a)},{geo},2019,{x},p"
                for what, geo, x in (
                    ("LIFEXP", "SE", 9),
                    ("PROBDEATH:Probability (qx)", "SE:Sweden", q(a)),
                    ("PROBDEATH", "DE", 0.5),
                )
            ),
        ),
        2019,
        ["total"],
        {"select": "SE"},
    ),
    "Eurostat, bulk": (
        lines(
            "freq,indic_de,sex,age,geo\\TIME_PERIOD\t2018 \t2019 ",
            lambda a: f"A,DEATHRATE,F,{eurostat_age(a)},SE\t: \t{rate(a, 'female'):.14f} ep",
        ),
        2019,
        ["female"],
    ),
    "United Nations": (
        lines(
            "LocID,Location,Variant,Time,SexID,Sex,AgeGrp,AgeGrpStart,AgeGrpSpan,mx,px",
            lambda a: "\n".join(
                f"752,{place},{variant},2019,3,Total,{plus(a)},{a},1,{x},0.9"
                for place, variant, x in (
                    ("Utopia", "Low", 0.5),
                    ("Utopia", "Medium", rate(a)),
                    ("Erewhon", "Medium", 0.5),
                )
            ),
        ),
        2019,
        ["total"],
        {"select": "utopia; Medium"},
    ),
    "PxWeb, long": (
        lines(
            '"kön";"ålder";"tabellinnehåll";"år";"värde"',
            lambda a: "\n".join(
                f'"{word}";"{a} år";"Dödsrisker, ‰";"2019";{comma(1000 * q(a, sex))}\n'
                f'"{word}";"{a} år";"Återstående medellivslängd";"2019";7,5'
                for word, sex in (("1 män", "male"), ("2 kvinnor", "female"))
            ),
        ),
        2019,
        BOTH,
    ),
    "PxWeb, in codes": (
        lines(
            "Kon,Alder,Tid,BE0101A1",
            lambda a: f"1,{a},2019,{q(a, 'male')}\n2,{a},2019,{q(a, 'female')}",
        ),
        2019,
        BOTH,
        {"measure": "probability"},
    ),
    "PxWeb, a sheet whose labels are printed once": (
        lines(
            "Death rates by region, age and sex\n,,,2019",
            lambda a: (
                f"Utopia,{a} years,men,{rate(a, 'male')}\n,,women,{rate(a, 'female')}\n"
                f"Erewhon,{a} years,men,0.5\n,,women,0.5"
            ),
            foot="Unit:,rate\nSource: Statistics Utopia,2020",
        ),
        2019,
        BOTH,
        {"select": "Utopia"},
    ),
    "one of several periods": (
        lines("period,age,mx", lambda a: f"2010-2015,{a},0.5\n2015-2020,{a},{rate(a)}"),
        None,
        ["total"],
        {"select": "2015-2020"},
    ),
    "the measure chosen by the option": (
        lines("age,mx,qx", lambda a: f"{a},0.5,{q(a)}"),
        None,
        ["total"],
        {"measure": "probability"},
    ),
    "subtotals, a total and unknown ages": (
        lines("age,mx\nTotal,0.01\n0-4,0.3\n85+,0.2", lambda a: f"{a},{rate(a)}", foot="UNK,0"),
        None,
        ["total"],
    ),
}
SCALES = {
    "percent in the title": ("At 2.3 percent interest\nage,qx", 1, "", {}),
    "percent in a note on the unit": ("Unit:,percent\nage,qx", 1, "", {}),
    "percent above another column": (",%,\nage,change,qx", 1, "", {}),
    "the scale of another measure": ("Death rates per 1,000\nage,qx", 1, "", {}),
    "percent in the heading": ("age,qx (%)", 100, "", {}),
    "percent in the cells": ("age,qx", 100, "%", {}),
    "percent in both": ("age,qx (%)", 100, "%", {}),
    "percent in a lower tier": ("age,qx\n(years),%", 100, "", {}),
    "percent in an upper tier": (",%\nage,qx", 100, "", {}),
    "a scale with its measure, above": (",qx per 10 000,\nage,change,Total", 1e4, "", {}),
    "a line that is all heading": ("Probability of dying, per 1,000\nage,value", 1e3, "", {}),
    "a multiple": ("age,1000qx", 1e3, "", {}),
    "the option": ("age,qx", 1e3, "", {"given_in": "per-1000"}),
    "the option, in percent": ("age,qx", 100, "", {"given_in": "percent"}),
    "the option, per 10,000": ("age,qx", 1e4, "", {"given_in": "per-10000"}),
    "the option, per 100,000": ("age,qx", 1e5, "", {"given_in": "per-100000"}),
    "the heading before the option": ("age,qx (‰)", 1e3, "", {"given_in": "percent"}),
    "an option for counts": ("age,qx", 1, "", {"given_in": "thousands"}),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_each_layout_gives_the_rates_that_it_was_written_from(save, name):
    text, year, sexes, *options = LAYOUTS[name]
    tables = life_tables(save(text), **dict(*options))
    assert rates_read(tables, year)[:110] == pytest.approx(rates(*sexes), rel=1e-5)
    assert not tables.is_modelled(year)


@pytest.mark.parametrize("name", SCALES)
def test_a_scale_comes_from_a_heading_or_the_option_and_counts_once(save, name):
    head, factor, sign, options = SCALES[name]
    extra = "1," * ("change" in head)
    path = save(lines(head, lambda a: f"{a},{extra}{factor * q(a):.12f}{sign}", OLD))
    assert rates_read(life_tables(path, **options))[60:110] == pytest.approx(rates()[60:])


def files(folder, **texts):
    for name, text in texts.items():
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    return [str(folder / f"{name}.csv") for name in texts]


def test_a_file_for_each_sex_is_pooled_as_equal_births(tmp_path):
    # The titles outrank the files' names, which here are the wrong way round.
    tables = life_tables(files(tmp_path, men=social_security("female"), b=social_security("male")))
    assert rates_read(tables, 2019)[:110] == pytest.approx(rates(*BOTH))
    assert tables.by_sex(2019).deaths[:, 65] == pytest.approx([rate(65, sex) for sex in BOTH])
    assert "pooled as equal births" in tables.summary()
    assert "file's name" not in str(tables.notes())


def test_the_names_of_several_files_tell_them_apart_and_that_is_said(tmp_path):
    men = lines("age,qx", lambda a: f"{a},{q(a, 'male')}")
    women = lines("age,lx", lambda a: f"{a},{alive(a, 'female')}")
    tables = life_tables(files(tmp_path, **{"uk-men": men, "uk_women": women}))
    assert rates_read(tables)[:110] == pytest.approx(rates(*BOTH))
    assert "uk-men.csv: Only the file's name says what it holds: male." in str(tables.notes())
    with pytest.raises(InputError, match=r"b.csv:2: The row for age 0 is also in a.csv"):
        life_tables(files(tmp_path, a=men, b=men)).pooled(None)


def test_deaths_and_exposures_are_pooled_by_their_counts(tmp_path):
    births = {"female": 3000, "male": 1000, "total": 1}
    paths = files(
        tmp_path,
        a=hmd_by_sex("Deaths", lambda a, sex: births[sex] * died([a], sex)),
        b=hmd_by_sex("Exposure to risk", lambda a, sex: births[sex] * lived([a], sex)),
    )
    deaths, people = life_tables(paths).pooled(2019)
    for read, figure in ((deaths, died), (people, lived)):
        expected = [sum(births[sex] * figure([a], sex) for sex in BOTH) for a in AGES]
        assert read[0, :111] == pytest.approx(expected)


@pytest.mark.parametrize(
    "text",
    [
        "year,sex,age,population,deaths\n2019,male,0,1000,12\n2019,female,0,1100,8\n"
        "2020,male,0,1010,13\n2020,female,0,1110,9\n",
        '"region";"ålder";"kön";"Folkmängd 2019";"Folkmängd 2020";"Döda 2019";"Döda 2020"\n'
        '"00 Riket";"0 år";"män";1 000;1 010;12;13\n"00 Riket";"0 år";"kvinnor";1 100;1 110;8;9\n'
        '"00 Riket";"totalt";"män";1;1;1;1\n\nKälla: SCB\n',
        "deaths,age,population,sex,year,mx\n12,0,1000,m,2019,1\n8,0,1100,f,2019,1\n"
        "13,0,1010,m,2020,1\n9,0,1110,f,2020,1\n",
        "Population and deaths\n,,Population,,Deaths,\n,,2019,2020,2019,2020\n"
        "0 years,men,1000,1010,12,13\n,women,1100,1110,8,9\n",
        "age,sex,contents,2019,2020\n0,men,Population,1000,1010\n0,men,Deaths,12,13\n"
        "0,women,Population,1100,1110\n0,women,Deaths,8,9\n",
        ",,,,men,women\n2019,7,0,Population,1000,1100\n,7,0,Deaths,12,8\n"
        "2020,7,0,Population,1010,1110\n,7,0,Deaths,13,9\n",
        "年次,年齢,男,,女,\n,,人口,死亡数,人口,死亡数\n"
        "令和元年,0歳,1000,12,1100,8\n令和2年,0歳,1010,13,1110,9\n",
        "year,age,population,deaths\nMen\n2019,0,1000,12\n2020,0,1010,13\n"
        "Women\n2019,0,1100,8\n2020,0,1110,9\n",
        "age,population,deaths\n2019\nMen\n0,1000,12\nWomen\n0,1100,8\n"
        "2020\n0,1110,9\nMen\n0,1010,13\n",
        "LocID,Time,AgeGrp,PopMale,PopFemale,DeathMale,DeathFemale\n"
        "1,2019,0,1,1.1,0.012,0.008\n1,2020,0,1.01,1.11,0.013,0.009\n",
    ],
)
def test_every_layout_of_counts_gives_the_same_people(save, text):
    tables = life_tables(save(text), top_age=1)
    found = [x for year in (2019, 2020) for part in tables.by_sex(year) for x in part[:, 0]]
    assert found == pytest.approx([8, 12, 1100, 1000, 9, 13, 1110, 1010])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (xtbml(ULTIMATE, content="Termination Voluntary"), "not mortality"),
        (xtbml(SELECT), "no table by age alone"),
        (xtbml(ULTIMATE, scaling=3), ':2: The table has the scaling factor "3"'),
        (xtbml(ULTIMATE, ULTIMATE), '--select "table 2"'),
        (xtbml(ULTIMATE)[:-20], "The XML is damaged"),
        ("<!DOCTYPE XTbML>\n<XTbML/>", "DOCTYPE"),
        ("Utopia, Death rates (cohort 1x1)\nYear  Age  Total\n1900  0  0.1\n", "years of birth"),
        (LAYOUTS["United Nations"][0], 'Under "Variant" the table has "Low", "Medium".'),
        (LAYOUTS["one of several periods"][0], "several periods: 2010-15, 2015-20."),
    ],
    ids=range(9),
)
def test_a_publishers_file_that_is_not_one_life_table_is_refused(save, text, message):
    with pytest.raises(InputError) as caught:
        rates_read(life_tables(save(text)), 2019 if "LocID" in text else None)
    assert message in str(caught.value)
