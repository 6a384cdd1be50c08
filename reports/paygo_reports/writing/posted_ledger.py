"""A book with all that paygo posted, as one file that Beancount reads without the plugin."""

from collections.abc import Iterable, Mapping
from typing import Any

from beancount.core import account, data
from beancount.parser.printer import EntryPrinter
from beancount.utils.misc_utils import escape_string

_ROOTS = ("name_assets", "name_liabilities", "name_equity", "name_income", "name_expenses")


def posted_ledger(entries: Iterable[data.Directive], options: Mapping[str, Any]) -> str:
    stated = [(name, options[name]) for name in ("title", *_ROOTS)]
    stated += [("operating_currency", currency) for currency in options["operating_currency"]]
    header = "".join(f'option "{name}" "{escape_string(value)}"\n' for name, value in stated)
    printed = EntryPrinter(stringify_invalid_types=True)
    return "\n".join([header, *(printed(_escaped(e)) for e in entries if _stands_alone(e))])


def _stands_alone(entry: data.Directive) -> bool:
    """A pad has its transaction already, and the others need files or paygo beside them."""
    is_extension = isinstance(entry, data.Custom) and entry.type == "fava-extension"
    return not (is_extension or isinstance(entry, data.Pad | data.Document))


def _escaped(entry: data.Directive) -> data.Directive:
    """Beancount's printer escapes the quotes in a transaction, but not those in these entries."""
    if isinstance(entry, data.Custom):
        values = [
            each._replace(value=escape_string(each.value))
            if isinstance(each.value, str) and each.dtype is not account.TYPE
            else each
            for each in entry.values
        ]
        return entry._replace(values=values)
    if isinstance(entry, data.Note):
        return entry._replace(comment=escape_string(entry.comment))
    if isinstance(entry, data.Event):
        return entry._replace(description=escape_string(entry.description))
    if isinstance(entry, data.Query):
        return entry._replace(query_string=escape_string(entry.query_string))
    return entry
