"""Published figures, which are shown beside those that the book computes or models.

A published amount is only shown, so that the model's error stays visible. A published balance ratio
also replaces the computed one in balancing.
"""

from paygo.accounting.derivation import BASES, Derivation, Term
from paygo.accounting.facts import YearInputs
from paygo.accounting.indexing import Balancing
from paygo.accounting.journal import Journal, MissingInput
from paygo.accounting.vocabulary import PUBLISHED_FACTS
from paygo.errors import InputError

_RATIO = "published-balance-ratio"


def state_published(
    journal: Journal, facts: YearInputs, ratio: Term | MissingInput, balancing: Balancing | None
) -> Term | None:
    """State what was published for the year, and return the published ratio if there is one.

    For a modelled year, a "balance-ratio" that is stated in the year when the ratio applies also
    counts as the published ratio.
    """
    published = {name: facts[name] for name in PUBLISHED_FACTS if name in facts}
    applied = balancing.ratios.get(journal.year + balancing.lag) if balancing else None
    if isinstance(applied, Term):
        if _RATIO in published:
            cause = f'This ratio is also stated as "balance-ratio", at {applied.places[0]}.'
            raise InputError(published[_RATIO].problem(cause, "Remove one of them."))
        if isinstance(ratio, Term) and BASES.index(ratio.basis) >= BASES.index("modelled"):
            published[_RATIO] = applied
    for name, fact in published.items():
        journal.state(name.replace("-", "_"), journal.year, fact.value, Derivation.stated(fact))
    return published.get(_RATIO)
