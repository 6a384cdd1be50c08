"""Published figures that stand beside a year's own, which are as a rule modelled.

Amounts are only shown, so that no plug hides a model's error. A published ratio also governs.
"""

from paygo.accounting.derivation import BASES, Derivation, Term
from paygo.accounting.facts import YearInputs
from paygo.accounting.indexing import Balancing
from paygo.accounting.journal import Journal, Lack
from paygo.accounting.vocabulary import PUBLISHED_FACTS
from paygo.errors import InputError

_RATIO = "published-balance-ratio"


def state_published(
    journal: Journal, facts: YearInputs, ratio: Term | Lack, balancing: Balancing | None
) -> Term | None:
    """State what was published for the year, and return the published ratio if there is one.

    That of a modelled year may also be given as "balance-ratio", in the year when it applies.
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
