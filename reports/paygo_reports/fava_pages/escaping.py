"""Fava 1.30's journal writes narrations into its page as HTML, so a script in one would run.

Our figures link to that journal, and books pass between offices: so we turn its escaping on.
"""

from jinja2 import Environment
from jinja2.ext import Extension


class _AlwaysEscape(Extension):
    def preprocess(self, source: str, name: str | None, filename: str | None = None) -> str:
        if name != "_journal_table.html":
            return source
        return source.replace("{% autoescape false %}", "{% autoescape true %}")


def escape_journal(templates: Environment) -> None:
    if _AlwaysEscape.identifier not in templates.extensions:
        templates.add_extension(_AlwaysEscape)
        if templates.cache is not None:
            templates.cache.clear()
