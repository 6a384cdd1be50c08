"""Beancount plugins that keep a pension system's books.

plugin "paygo_plugins" "sweden"
"""

from typing import Any

from beancount.core import data

from paygo.garbage import end_quickly, making_lasting_objects


def keep_books(
    entries: data.Directives, options: dict[str, Any], rule_set: str = ""
) -> tuple[data.Directives, list[Any]]:
    """The function that Beancount calls. The work is done in `pipeline`."""
    end_quickly("bean-check")
    with making_lasting_objects():
        from paygo_plugins import pipeline

        return pipeline.keep_books(entries, options, rule_set)


__plugins__ = (keep_books,)
