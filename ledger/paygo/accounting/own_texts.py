"""A book's own texts in other languages, as a rule set gives them in its table `translations`."""

from collections.abc import Mapping
from typing import Any

from paygo.languages import LANGUAGES
from paygo.rules import RuleError, RuleSet

_KEY = "translations"


def with_translations(rules: RuleSet, tables: Any) -> RuleSet:
    """The rules with these translations added to those that they have already."""
    if not isinstance(tables, Mapping) or not all(isinstance(t, Mapping) for t in tables.values()):
        cause = "Each language needs a table of its own."
        raise RuleError((_KEY,), cause, f"Write [{_KEY}.ja], for example.")
    known = dict(rules.translations)
    for language, texts in tables.items():
        if language not in LANGUAGES:
            cause = f'No report is written in "{language}".'
            raise RuleError((_KEY, language), cause, f"Use {', '.join(LANGUAGES)}.")
        for original, text in texts.items():
            if not (isinstance(text, str) and text.strip() and text.isprintable()):
                cause = f'"{original}" needs one line of text as its translation.'
                raise RuleError((_KEY, language, original), cause, "Quote both texts.")
        known[language] = {**known.get(language, {}), **texts}
    return rules.replacing(translations=known)
