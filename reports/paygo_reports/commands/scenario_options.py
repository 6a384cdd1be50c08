"""The option that changes a scenario, for every command that projects."""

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
