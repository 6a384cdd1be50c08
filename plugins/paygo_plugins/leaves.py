"""Postings for a book that uses Beancount's `leafonly` check.

That check allows postings only to accounts that have no children.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from beancount.core import account, data, getters

from paygo.accounting.lines import UNALLOCATED
from paygo_plugins.journal import BookJournal

_CHECKS = ("beancount.plugins.leafonly", "beancount.plugins.pedantic")


def post_to_leaves(
    journal: BookJournal, written: Sequence[data.Directive], options: Mapping[str, Any]
) -> None:
    """Move what we posted to a parent account into a child of its own."""
    if not any(name in _CHECKS for name, _ in options["plugin"]):
        return
    used = {*journal.first_use, *getters.get_accounts(list(written))}
    parents = {parent for name in used for parent in account.parents(name) if parent != name}
    leaves = {name: f"{name}:{UNALLOCATED}" for name in parents & journal.first_use.keys()}
    journal.first_use |= {leaf: journal.first_use[name] for name, leaf in leaves.items()}
    for entry in journal.entries:
        if isinstance(entry, data.Transaction):
            entry.postings[:] = [
                posting._replace(account=leaves.get(posting.account, posting.account))
                for posting in entry.postings
            ]
