"""Values as TOML spells them. Decimals keep their digits, and a user's text stays text."""

import json
from collections.abc import Mapping
from decimal import Decimal


def toml_value(value: object) -> str:
    if isinstance(value, Mapping):
        pairs = (f"{key} = {toml_value(inner)}" for key, inner in value.items())
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, tuple | list):
        return f"[{', '.join(map(toml_value, value))}]"
    return f"{value:f}" if isinstance(value, Decimal) else json.dumps(value, ensure_ascii=False)
