"""Beancount plugins that keep a pension system's books.

plugin "paygo_plugins" "sweden"
"""

import gc
from typing import Any

from beancount.core import data


def keep_books(
    entries: data.Directives, options: dict[str, Any], rule_set: str = ""
) -> tuple[data.Directives, list[Any]]:
    """The function that Beancount calls. The work is done in `pipeline`.

    The garbage collector is paused meanwhile. Entries and modules leave it nothing to free, and
    searching them takes a fifth of a large book's time.
    """
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        from paygo_plugins import pipeline

        return pipeline.keep_books(entries, options, rule_set)
    finally:
        if was_collecting:
            gc.enable()


__plugins__ = (keep_books,)
