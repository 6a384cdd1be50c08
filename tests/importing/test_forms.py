"""Every form of a table gives the statements of the clean one."""

import csv
import datetime
import io
import re

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from paygo_reports.importing.units import units_in
from paygo_reports.translations import LANGUAGES, Language

SWEDISH = """\
Inkomstpensionens resultat- och balansräkning
Miljoner kronor

Förändring av fondtillgångar;Not;2020;2019
Pensionsavgifter;1;160 745;156 811
Pensionsutbetalningar;2;–151 757;–143 564
Avkastning på fonderat kapital 1);3;84 529;–25 035
Administrationskostnader;4;–2 081;–1 943
Summa;;91 436;–13 731
Förändring av avgiftstillgång
Värdet av förändrad avgiftsinkomst;5;224 275;405 877
Värdet av förändrad omsättningstid;6;–16 763;15 745
Summa;;207 512;421 622
Förändring av pensionsskuld¹
Pensionsutbetalningar;2;151 562;143 000
Nya pensionsrätter och ATP-poäng;7;–167 585;–138 627
Indexering;8;75 946;–116 287
Summa;;59 923;–111 914
ÅRETS RESULTAT;;358 871;295 977
1) Över 1 miljard kronor avser valutor.

Balansräkning;Not;2020-12-31;2019-12-31
Tillgångar
Fondtillgångar;;656 607;565 171
Avgiftstillgång;;5 292 764;5 085 252
Summa tillgångar;;5 949 371;5 650 423
Ingående balanserat resultat;;235 662;–60 315
Årets resultat;;358 871;295 977
Utgående balanserat resultat;;594 533;235 662
Pensionsskuld;;5 354 838;5 414 761
Källa: påhittade siffror;2021
"""
JAPANESE = """\
損益計算書と貸借対照表
(単位:百万クローナ)
区分,科目,平成30年,令和元年,R2
積立金の増減,保険料収入,－,"１５６,８１１","160,745"
,年金支払,－,"▲143,564","△151,757"
,積立金運用収入,－,"▲25,035","84,529"
,管理費,－,"▲1,943","▲2,081"
保険料資産の増減,保険料収入の変動,－,"405,877","224,275"
,滞留期間の変動,－,"15,745","▲16,763"
年金債務の増減,年金支払,－,"143,000","151,562"
,新規年金権,－,"▲138,627","▲167,585"
,スライド,－,"▲116,287","75,946"
,積立金,"578,902","565,171","656,607"
,保険料資産,"4,663,630","5,085,252","5,292,764"
,年金債務,"5,302,847","5,414,761","5,354,838"
(注)数値は架空のもの。
"""


def rows_of(text, delimiter=","):
    return list(csv.reader(io.StringIO(text), delimiter=delimiter))


def text_of(rows, delimiter=","):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter).writerows(rows)
    return buffer.getvalue()


def down(rows):
    return [["Year", *(row[0] for row in rows[1:])], *list(zip(*rows, strict=True))[1:]]


def labels_last(rows):
    return [row[::-1] for row in rows]


def long(rows):
    (_, *years), *body = rows
    figures = ([year, row[0], row[at]] for at, year in enumerate(years, 1) for row in body)
    return [["Year", "Line", "Amount"], *figures]


@pytest.mark.parametrize(("text", "encoding"), [(SWEDISH, "cp1252"), (JAPANESE, "cp932")])
def test_an_annual_report_s_own_layout_gives_the_clean_figures(importer, expected, text, encoding):
    assert expected.items() <= importer.statements(text, encoding=encoding).items()
    assert '"operating_currency" "MSEK"' in importer.book(2020)


def test_what_was_read_as_what_is_printed(importer):
    account = importer.run(SWEDISH, encoding="cp1252").stderr
    for part in [
        "Windows-1252, separated by semicolons, years across",
        '"Pensionsutbetalningar" as pensions\n',
        '"Pensionsutbetalningar" as pensions_released',
        '"Källa: påhittade siffror" in cell A31 as a note',
        'Amounts are in MSEK, from "Miljoner kronor"',
        "The balance sheet of 2018 is implied",
    ]:
        assert part in account


@given(
    shape=st.sampled_from([list, labels_last, down, long]),
    language=st.sampled_from(LANGUAGES),
    delimiter=st.sampled_from(",;\t"),
    gap=st.sampled_from(["", " ", "\u2009", ",", "."]),
    minus=st.sampled_from(["-{}", "−{}", "({})", "▲{}"]),
    year=st.sampled_from(["{}", "{}-12-31", "31/12/{}", "{}年度"]),
    empty=st.sampled_from(["", "–", ".."]),
    case=st.sampled_from([str, str.upper, "  {} ".format]),
    above=st.sampled_from([[], [["Statements, 2020"], [], ["SEK million"]]]),
    below=st.sampled_from([[], [[], ["* Preliminary"], ["Source: our own", "2021"]]]),
)
def test_any_mix_of_forms_gives_the_clean_figures(
    importer, expected, shape, language, delimiter, gap, minus, year, empty, case, above, below
):
    def spelt(cell):
        digits = f"{abs(int(cell or 0)):,}".replace(",", gap)
        return (minus.format(digits) if cell[0] == "-" else digits) if cell else empty

    (_, *years), *body = rows_of(importer.clean)
    label = Language(language).label
    rows = [["", *map(year.format, years)]]
    rows += [[case(label(line)), *map(spelt, cells)] for line, *cells in body]
    text = text_of([*above, *shape(rows), *below], delimiter)
    assert expected.items() <= importer.statements(text).items()


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_a_spreadsheet_with_dates_and_a_margin(importer, expected, tmp_path, suffix):
    (_, *years), *body = rows_of(importer.clean)
    rows = [[None, *(datetime.date(int(year), 12, 31) for year in years)]]
    rows += [[line, *(int(cell) if cell else None for cell in cells)] for line, *cells in body]
    path = tmp_path / f"table.{suffix}"
    pd.DataFrame(rows).to_excel(str(path), header=False, index=False, startrow=2, startcol=1)
    assert expected.items() <= importer.statements(path).items()
    assert "cell D4: contributions" in importer.book(2019)


@pytest.mark.parametrize(
    "flipped",
    [
        "pensions administration",
        "pensions administration new_credits indexation",
        "pensions administration new_credits indexation liability_change",
        "new_credits pensions_released indexation liability_change",
        "liability",
    ],
)
def test_costs_may_be_shown_positive(importer, expected, flipped):
    rows = [
        [line, *(cell and -int(cell) for cell in cells)]
        if line in flipped.split()
        else [line, *cells]
        for line, *cells in rows_of(importer.clean)
    ]
    assert expected.items() <= importer.statements(text_of(rows)).items()


def test_map_names_the_rest(importer, expected):
    table = importer.changed("contributions", "Premiums") + "Members,1,2,3\n"
    refusal = importer.refusal(table)
    assert ':2: The label "Premiums" in cell A2 is not understood' in refusal
    assert '--map "Members=LINE"' in refusal
    options = ["--map", "premiums=contributions", "--map", "Members=ignore"]
    assert expected.items() <= importer.statements(table, *options).items()
    assert 'Did you mean "contributions"?' in importer.refusal(table, "--map", "A=contribution")


def test_a_column_that_is_no_year_is_refused_until_it_is_ignored(importer, expected):
    table = re.sub(r"(?m)(\d)$", r"\1,5", importer.clean).replace("2020,5", "2020,Change")
    assert '"Change" in cell E1 as a year' in importer.refusal(table)
    assert expected.items() <= importer.statements(table, "--map", "Change=ignore").items()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "160745",
            "16O745",
            ':2: Cannot read "16O745" (contributions 2020 in cell D2) as a number',
        ),
        ("160745", "160745,5", ':2: "5" in cell E2 stands under no year'),
        ("line,2018", "line,2O18", '"2O18" in cell B1 as a year'),
        ("2019,2020", "2019,2019", "2019 stands in both cell C1 and cell D1"),
        ("2020", "2020-01-01", "may mean 2020 or the end of 2019"),
        ("2020", "1 Jan 2020", "may mean 2020 or the end of 2019"),
        ("2020", "2020年1月1日", "may mean 2020 or the end of 2019"),
        ("administration", "", ":5: The figures from cell C5 on have no label"),
        ("administration", "Adminstration", '--map "Adminstration=administration"'),
        ("administration", "contributions", ":5: contributions 2019 in cell C5 is given twice"),
        ("administration", "pensions", ":5: pensions 2019 in cell C5 is given twice"),
        ("-151757", "151757", ":3: pensions 2020 in cell D3 is 151,757, against"),
        ("line,", "In millions\nline,", ':1: The unit is unclear from "In millions"'),
        ("line,", "SEK million\nSEK billion,", "`--currency MSEK`"),
        ("578902", "5789020000000", "fund 2018 in cell B15 is too large"),
        (
            "surplus,",
            "turnover_duration,3242,,\nsurplus,",
            ":18: turnover_duration 2018 in cell B18",
        ),
    ],
)
def test_what_is_unclear_is_refused_at_its_cell(importer, old, new, message):
    assert message in importer.refusal(importer.changed(old, new))


def test_a_lone_separator_needs_the_option(importer):
    table = "line;2020\nfund;1,234\ncontribution_asset;20,000\nliability;21,000\n"
    assert '"1,234" (fund 2020 in cell B2) may mark decimals' in importer.refusal(table)
    assert importer.statements(table, "--decimal", ".")[2020, "surplus"] == 234
    assert float(importer.statements(table, "--decimal", ",")[2020, "surplus"]) == 0.234


def test_the_currency_option_may_not_gainsay_the_table(importer):
    assert "--currency BSEK" in importer.refusal("Mdkr\n" + importer.clean, "--currency", "MSEK")


@pytest.mark.parametrize(
    ("text", "currency"),
    [
        *((text, "MSEK") for text in ["SEK millions", "mnkr", "Mkr", "MSEK", "SEKm"]),
        ("tkr", "KSEK"),
        ("単位:10億円", "BJPY"),
        ("億円", "OKUJPY"),
        ("兆円", "TJPY"),
        ("billions of yen", "BJPY"),
        ("Sektorns kronologi", ""),
    ],
)
def test_units_in_three_languages(text, currency):
    scales, monies = units_in(text)
    assert "".join([*scales, *monies]) == currency


@given(st.data())
def test_any_cell_spoilt_gives_books_or_a_located_error(importer, data):
    rows = rows_of(importer.clean)
    rows = [list(row) for row in data.draw(st.sampled_from([list, down, long]))(rows)]
    row = data.draw(st.sampled_from(rows))
    spoilt = st.one_of(st.text(max_size=5), st.sampled_from(["", "0", "2019", "1e-99", "Total"]))
    row[data.draw(st.integers(0, len(row) - 1))] = data.draw(spoilt)
    result = importer.run(text_of(rows), encoding="utf-8")
    assert importer.folder.exists() == (result.exit_code == 0)
    assert result.exit_code == 0 or result.stderr.startswith(str(importer.root / "table.csv"))
