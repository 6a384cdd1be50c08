"""Finding which columns of a life table hold ages, years and sexes, and which hold figures."""

from typing import NamedTuple

from paygo.errors import InputError, Problem
from paygo.inputs.tables.grid import Row, quote
from paygo.inputs.tables.mortality_words import About, read_heading, read_title
from paygo.inputs.tables.options import MEASURES, TableOptions
from paygo.inputs.tables.tidy import HEADER_WITHIN, is_remark, near_miss
from paygo.inputs.tables.words import HEADINGS, fold, parse_age, parse_sex, parse_year

ROLES = {fold(word): role for role, words in HEADINGS.items() for word in (role, *words)}
ROLES |= {"x": "age", "年齢x": "age", "age(x)": "age", "age(years)": "age", "ålder(år)": "age"}
MEASURE_HEADINGS = ("", "measure", "contents", "observations", "tabellinnehåll", "variable")
SAMPLE_ROWS = 40
VALUE_HEADINGS = ("value", "värde", "antal", "number", "値")


class Layout(NamedTuple):
    """The header's index among the rows, the column of each key, and the columns of figures."""

    header: int
    keys: dict[str, int]
    figures: dict[int, About]
    default: About


def find_layout(path: str, rows: list[Row], options: TableOptions) -> Layout:
    for index, (line, cells) in enumerate(rows[:HEADER_WITHIN]):
        keys = _named_keys(path, line, cells)
        figures = _figure_columns(cells, keys)
        if not figures or cells[0].lstrip().startswith("#"):
            continue
        below = [row for _, row in rows[index + 1 : index + 1 + SAMPLE_ROWS]]
        keys = _unnamed_keys(cells[: min(figures)], below) | keys
        if "age" not in keys or _is_upper_tier(below, keys["age"]):
            continue
        above = [row for _, row in rows[:index]]
        while above and (tier := _upper_tier(above[-1], figures)):
            figures = {at: about.over(tier.get(at, About())) for at, about in figures.items()}
            above.pop()
        title = read_title(" ".join(cell for row in above for cell in row))
        default = About(options.measure).over(title)
        _check_spelling(path, line, cells, keys, figures)
        if "measure" not in keys:
            figures = _measured(path, line, figures, default, options)
        return Layout(index, keys, figures, default)
    cause = "No row names a column of ages and a column of figures."
    remedy = (
        f"Start with a header of age and some of: year, sex, {', '.join(MEASURES)}, mx, qx, lx."
    )
    raise InputError(Problem(cause, remedy, path))


def _named_keys(path: str, line: int, cells: list[str]) -> dict[str, int]:
    keys: dict[str, int] = {}
    for index, cell in enumerate(cells):
        if (role := ROLES.get(fold(cell))) and keys.setdefault(role, index) != index:
            cause = f'More than one column is "{role}".'
            raise InputError(Problem(cause, "Keep one of them.", path, line))
    return keys


def _figure_columns(cells: list[str], keys: dict[str, int]) -> dict[int, About]:
    figures: dict[int, About] = {}
    names = [fold(cell) for cell in cells]
    for index, cell in enumerate(cells):
        about = About() if names[index] in VALUE_HEADINGS else cell and read_heading(cell)
        if isinstance(about, About) and index not in keys.values():
            figures[index] = about
    if {"lx", "tx"} <= set(names):  # Where case is lost, the second lx of a life table is Lx.
        for index in [index for index, name in enumerate(names) if name == "lx"][1:]:
            figures.pop(index, None)
    return figures


def _unnamed_keys(stubs: list[str], below: list[list[str]]) -> dict[str, int]:
    """Offices' spreadsheets leave the first columns unnamed; their cells tell what they are."""
    records = [row for row in below if not is_remark([cell for cell in row if cell.strip()][:5])]
    keys = {}
    for index, heading in enumerate(stubs[:20]):
        if fold(heading) not in MEASURE_HEADINGS:
            continue
        cells = [row[index] for row in records if index < len(row) and row[index].strip()]
        counts = {
            "age": sum(parse_age(cell) is not None for cell in cells),
            "year": sum(parse_year(cell) is not None for cell in cells),
            "sex": sum(parse_sex(cell) is not None for cell in cells),
            "measure": sum(bool((read_heading(cell) or About()).measure) for cell in cells),
        }
        role = max(counts, key=counts.__getitem__)
        if 2 * counts[role] > len(cells) or (role == "measure" and counts[role]):
            keys[role] = index  # The last wins: a region's code stands before the ages.
    return keys


def _is_upper_tier(below: list[list[str]], age_column: int) -> bool:
    """Whether the next row is more headings, with no age beside them."""
    if not below or parse_age("".join(below[0][age_column : age_column + 1])) is not None:
        return False
    cells = [cell for cell in below[0][age_column + 1 :] if cell.strip()]
    return bool(cells) and all(map(read_heading, cells))


def _upper_tier(cells: list[str], figures: dict[int, About]) -> dict[int, About]:
    """The headings of a row above the header, each of which reaches to the next one."""
    if any(cell.strip() and fold(cell) not in ROLES for cell in cells[: min(figures)]):
        return {}
    tier, current = {}, None
    for index in range(min(figures), max(figures) + 1):
        if index < len(cells) and cells[index].strip():
            current = read_heading(cells[index])
        if current:
            tier[index] = current
    return tier


def _check_spelling(
    path: str, line: int, cells: list[str], keys: dict[str, int], figures: dict[int, About]
) -> None:
    taken = {*keys.values(), *figures}
    others = [cell for index, cell in enumerate(cells) if index not in taken and cell.strip()]
    present = {*keys, *(about.measure for about in figures.values())}
    for name in ("year", "sex", *MEASURES):
        if name not in present and (near := near_miss(others, [name])):
            cause = f"The column {quote(near)} is unknown."
            raise InputError(Problem(cause, f'Did you mean "{name}"?', path, line))


def _measured(
    path: str, line: int, figures: dict[int, About], default: About, options: TableOptions
) -> dict[int, About]:
    """The columns that name their measure, or else all of them, if something else names it."""
    if named := {index: about for index, about in figures.items() if about.measure}:
        return named
    if default.measure:
        return figures
    example = options.spell("measure", "probability")
    remedy = f"Name one of {', '.join(MEASURES)}, as in {example}."
    raise InputError(Problem("The table does not say what its figures are.", remedy, path, line))
