"""The options that change a scenario, for the commands that project."""

from typing import Any

import click


def _settings(
    _context: click.Context, _option: click.Parameter, texts: tuple[str, ...]
) -> dict[str, Any]:
    from paygo.inputs.toml_file import parse_value

    settings: dict[str, Any] = {}
    for text in texts:
        key, equals, value = text.partition("=")
        if not equals:
            raise click.BadParameter(f'"{text}" is not KEY=VALUE or KEY@YEAR=VALUE.')
        settings.pop(key, None)  # A repeated key takes the later place.
        settings[key] = parse_value(value)
    return settings


set_option = click.option(
    "--set",
    "settings",
    metavar="KEY[@YEAR]=VALUE",
    multiple=True,
    callback=_settings,
    help="Change an assumption or a rule, from a year on if one is given. May be repeated.",
)


def _swept(
    _context: click.Context, _option: click.Parameter, texts: tuple[str, ...]
) -> dict[str, list[Any]]:
    from paygo.inputs.toml_file import parse_value

    swept: dict[str, list[Any]] = {}
    for text in texts:
        key, _, listed = (part.strip() for part in text.partition("="))
        if not all(value.strip() for value in listed.split(",")):
            raise click.BadParameter(f'"{text}" is not KEY=A,B,C or KEY@YEAR=A,B,C.')
        if key in swept:
            raise click.BadParameter(f'"{key}" is swept twice. Give all its values at once.')
        values = parse_value(f"[{listed}]")  # So a value may itself be a list or a table.
        swept[key] = values if isinstance(values, list) else [*map(parse_value, listed.split(","))]
    return swept


sweep_option = click.option(
    "--sweep",
    "swept",
    metavar="KEY[@YEAR]=A,B,C",
    multiple=True,
    callback=_swept,
    help="Print the summary for each of these values. Repeat it to get every combination.",
)
