"""Write docs/reference from the definitions of the commands, facts and parameters.

    python tools/manual/write_reference.py

The text around the tables is in the folder `templates`, and in the definitions' own comments.
"""

import inspect
import math
import re
import textwrap
import tomllib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

import click
import jinja2

from paygo.accounting.lines import LINES
from paygo.accounting.vocabulary import VOCABULARY, Amount, Measure, TableName
from paygo.rules import Parameter
from paygo.studies.assumptions import DEMOGRAPHY, ECONOMY, Assumption
from paygo.systems.national.future import COLLECTION
from paygo.systems.outlook.projection import ACCRUAL_RATE, SUBSIDY_SHARE
from paygo.systems.scheme.future import ADMINISTRATION, PENSION_RISE
from paygo_reports.cli import main
from paygo_reports.translations.language import Language

ROOT = Path(__file__).resolve().parents[2]
ENGINE = ROOT / "ledger/paygo"
# What users type: a name with an underscore, an option, or a path of accounts.
TYPED = re.compile(r"(?<![\w`-])([a-z]+(?:_[a-z]+)+|--[a-z-]+|[A-Z]\w+(?::\w+)+)")
TIMINGS = {"dated": "from a year on", "yearly": "for each year", "fixed": "once"}

Row = Sequence[str]


def table(headings: Row, rows: Iterable[Row]) -> str:
    lines = (headings, ["---"] * len(headings), *rows)
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def code(text: object) -> str:
    return f"`{text}`"


def prose(text: str) -> str:
    return TYPED.sub(r"`\1`", " ".join(text.split()))


def one_of(choices: Iterable[object]) -> str:
    *others, last = map(code, choices)
    return f"{', '.join(others)} or {last}"


def number(value: Decimal | float) -> str:
    """Years stand without a comma."""
    return format(Decimal(str(value)).normalize(), ",f" if abs(value) >= 10_000 else "f")


def between(low: Decimal | float, high: Decimal | float) -> str:
    return f"{number(low)} to {number(high)}".replace("-", "−")


def commented_tables(path: Path, headings: Row, rows: Callable[[Any], Iterable[Row]]) -> str:
    """A TOML file's headings, each with the comment and a table of the definitions under it."""
    parts = []
    for section in re.split(r"^(?=##+ )", path.read_text("utf-8"), flags=re.M)[1:]:
        definitions = tomllib.loads(section)
        parts.append(section.partition("\n")[0])
        parts.append(" ".join(re.findall(r"^# (.*)", section, flags=re.M)))
        parts.append(table(headings, rows(definitions)) if definitions else "")
    return "\n\n".join(filter(None, parts))


def facts() -> str:
    path = ENGINE / "accounting/vocabulary.toml"
    return commented_tables(path, ("fact", "value", "meaning"), fact_rows)


def fact_rows(definitions: Mapping[str, Mapping[str, str]]) -> Iterator[Row]:
    for name, definition in definitions.items():
        meaning = prose(definition["meaning"])
        if default := definition.get("default"):
            meaning += f" The default is the year's `{default}`."
        match VOCABULARY[name]:
            case Amount(may_be_negative=is_signed):
                value = "amount ±" if is_signed else "amount"
            case Measure(example=example, at_most=at_most):
                value = f"number up to {number(at_most)}, such as {example}"
            case TableName():
                value = "path"
            case _:
                value = "none"
        yield code(name), value, meaning


def lines() -> str:
    english = Language("en")
    rows = ((code(key), english.label(key), code(line.account)) for key, line in LINES.items())
    return table(("line", "name in the statements", "account"), rows)


def parameters(path: str) -> str:
    headings = ("parameter", "meaning", "default", "values", "set")
    return commented_tables(ENGINE / "systems" / path, headings, parameter_rows)


def parameter_rows(definitions: Mapping[str, Any]) -> Iterator[Row]:
    for name, definition in definitions.get("benefit", definitions).items():
        parameter = Parameter.declared(name, definition)
        default = as_written(definition["value"]) if "value" in definition else ""
        meaning, timing = prose(parameter.description), TIMINGS[parameter.timing]
        yield code(name), meaning, default, values_of(parameter, definition), timing


def as_written(value: object) -> str:
    return code(str(value).lower())


def values_of(parameter: Parameter, definition: Mapping[str, Any]) -> str:
    if parameter.type == "day":
        return 'such as `"03-31"`'
    if parameter.range is None:
        return one_of(parameter.choices or ("true", "false"))
    prefixes = {"number": "", "integer": "whole, ", "numbers": "list, ", "shares": "list, "}
    return prefixes[parameter.type] + between(*definition["range"])


def assumptions(by_name: Mapping[str, Assumption], **defaults: str) -> str:
    """`defaults` says in words those that depend on the book."""
    rows = []
    for name, assumption in by_name.items():
        fixed = "" if math.isnan(assumption.default) else code(number(assumption.default))
        valid = between(assumption.low, assumption.high)
        rows.append((code(name), prose(assumption.description), defaults.get(name, fixed), valid))
    return table(("assumption", "meaning", "default", "values"), rows)


def commands(parent: click.Context) -> Iterator[dict[str, str]]:
    """Each command under a group, in the order of its help."""
    group = parent.command
    for name in group.list_commands(parent) if isinstance(group, click.Group) else ():
        context = click.Context(group.get_command(parent, name), parent, name)
        command = context.command
        about, examples = re.split(r"\x08\nExamples?:\n", inspect.cleandoc(command.help))
        summary, *details = map(prose, about.strip().split("\n\n"))
        options = [option_row(each, context) for each in command.params if each.opts[0][0] == "-"]
        yield {
            "name": context.command_path,
            "usage": " ".join(command.collect_usage_pieces(context)),
            "summary": summary,
            "about": "\n\n".join([summary, *details]),
            "examples": textwrap.dedent(examples),
            "options": table(("option", "meaning"), options) if options else "",
        }
        yield from commands(context)


def option_row(option: click.Option, context: click.Context) -> Row:
    if not option.help:
        raise ValueError(f"{context.command_path} {option.opts[-1]} has no help text.")
    usage, meaning = ", ".join(option.opts), prose(option.help)
    if isinstance(option.type, click.Choice):
        usage += " CHOICE"
        meaning += f" Choices: {one_of(option.type.choices)}."
    elif not option.is_flag:
        usage += " " + option.make_metavar(context).removesuffix(" RANGE")
    if getattr(option.type, "max", None) is not None:
        meaning += f" Range: {between(option.type.min, option.type.max)}."
    return code(usage), meaning + " **Required.**" * option.required


def pages() -> dict[Path, str]:
    """The text of each page, by its path."""
    loader = jinja2.FileSystemLoader(Path(__file__).with_name("templates"))
    templates = jinja2.Environment(
        loader=loader, undefined=jinja2.StrictUndefined, keep_trailing_newline=True
    )
    templates.globals |= {
        "commands": list(commands(click.Context(main, info_name="paygo"))),
        "facts": facts,
        "lines": lines,
        "parameters": parameters,
        "assumptions": assumptions,
        "economy": ECONOMY,
        "demography": DEMOGRAPHY,
        "national": {"collection": COLLECTION},
        "scheme": {"pension_rise": PENSION_RISE, "administration": ADMINISTRATION},
        "outlook": {"subsidy_share": SUBSIDY_SHARE, "accrual_rate": ACCRUAL_RATE},
    }
    notice = "<!-- Written by tools/manual/write_reference.py. Edit the definitions instead. -->"
    return {
        ROOT / "docs/reference" / name: templates.get_template(name).render() + f"\n{notice}\n"
        for name in templates.list_templates()
    }


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")
