"""The member rules as an OpenFisca model: the peer that bench_members.py runs.

It reads members.npz and terms.json from a folder, writes openfisca.npz there, and prints the best
time of the calculation alone. Variables are floats, which in OpenFisca have 32 bits.
"""

import json
import sys
import time
from pathlib import Path

import numpy as np
from openfisca_core.entities import build_entity
from openfisca_core.model_api import YEAR, Variable, max_, min_, where
from openfisca_core.parameters import ParameterNode
from openfisca_core.simulations import SimulationBuilder
from openfisca_core.taxbenefitsystems import TaxBenefitSystem

Person = build_entity("person", "persons", "A member", is_person=True)
SYSTEM = TaxBenefitSystem([Person])
INPUTS = {
    **dict.fromkeys(("account_before", "credit_before", "pension_before", "premium_before"), float),
    **dict.fromkeys(("income", "drawn_before", "drawn", "residence", "month"), float),
    **dict.fromkeys(("premium_credit_before", "years_before", "basis_account_before"), float),
    **dict.fromkeys(("basis_credit_before", "basis_pension_before"), float),
    "cohort": int,
    "married": bool,
}
OUTPUTS = (
    *("member_contribution", "employer_contribution", "tax_above_ceiling", "pensionable_income"),
    *("account", "credit", "pension", "premium_account"),
    *("left_at_death", "pension_paid", "guarantee_paid", "premium_paid"),
    *("basis_account", "basis_credit", "basis_pension", "years_with_income"),
)
BY_COHORT = {}  # Tables that are looked up by birth cohort.


def define(name, kind, **attributes):
    attributes |= {"value_type": kind, "entity": Person, "definition_period": YEAR}
    SYSTEM.add_variable(type(name, (Variable,), attributes))


def variable(rule):
    """Declare a variable from a function of the other variables and the parameters."""

    def formula(person, period, parameters):
        return rule(lambda name: person(name, period), parameters(period))

    define(rule.__name__, rule.__annotations__.get("return", float), formula=formula)


def of_cohort(get, name):
    return BY_COHORT[name][get("cohort")]


def share_of(get, legacy, balances):
    weights = np.bincount(get("cohort"), balances, len(legacy))
    return np.floor(balances * (legacy / max_(weights, 1)).astype(np.float32)[get("cohort")])


@variable
def alive(get, law) -> bool:
    return get("month") == 0


@variable
def months(get, law):
    return where(get("alive"), 12, get("month"))


@variable
def counted_income(get, law):
    return np.floor(get("income") / 100) * 100 * (get("income") >= law.floor)


@variable
def member_contribution(get, law):
    due = min_(get("counted_income"), law.contribution_ceiling) * law.member_rate
    return np.ceil(due / 100 - 0.5) * 100


@variable
def employer_contribution(get, law):
    return np.floor(get("income") * law.employer_rate)


@variable
def tax_above_ceiling(get, law):
    return max_(get("employer_contribution") - int(law.contribution_ceiling * law.employer_rate), 0)


@variable
def pensionable_income(get, law):
    net = get("counted_income") - get("member_contribution")
    return min_(net, law.income_ceiling) * get("alive")


@variable
def transition(get, law):
    return of_cohort(get, "transition_share")


@variable
def credit(get, law):
    whole = np.floor(get("pensionable_income") * law.credit_rate)
    return np.floor(np.floor(whole * get("transition")) * law.brake)


@variable
def premium_credit(get, law):
    return np.floor(np.floor(get("pensionable_income") * law.premium_rate) * get("transition"))


@variable
def indexed(get, law):
    return np.floor(get("account_before") * law.index_change)


@variable
def from_account(get, law):
    was, now = get("drawn_before"), get("drawn")
    return np.floor(get("indexed") * where(was == 100, 1, (now - was) / max_(100 - was, 1)))


@variable
def from_credit(get, law):
    return np.floor(get("credit_before") * get("drawn") / 100)


@variable
def remaining(get, law):
    return get("indexed") - get("from_account")


@variable
def old_credit(get, law):
    return get("credit_before") - get("from_credit")


@variable
def left_at_death(get, law):
    return (get("remaining") + get("old_credit")) * ~get("alive")


@variable
def account(get, law):
    heirs = get("remaining") * get("alive")
    gain = share_of(get, BY_COHORT["legacy"], heirs)
    gain += np.floor(heirs * of_cohort(get, "expected_gain"))
    return np.floor((heirs + gain + get("old_credit") * get("alive")) * law.administration_factor)


@variable
def in_payment(get, law):
    old = np.floor(get("pension_before") * law.pension_change) * of_cohort(get, "recalculation")
    new = (get("from_account") + get("from_credit")) / of_cohort(get, "divisor")
    return np.floor(old) + np.floor(new)


@variable
def pension(get, law):
    return get("in_payment") * get("alive")


@variable
def pension_paid(get, law):
    return np.floor(get("in_payment") * get("months") / 12)


@variable
def basis_credit(get, law):
    whole = np.floor(get("pensionable_income") * law.basis_rate)
    return np.floor(np.floor(whole * get("transition")) * law.brake)


@variable
def basis_indexed(get, law):
    return np.floor(get("basis_account_before") * law.index_change)


@variable
def basis_account(get, law):
    weights = np.bincount(get("cohort"), get("remaining") * get("alive"), len(BY_COHORT["legacy"]))
    shared = (BY_COHORT["legacy"] / max_(weights, 1)).astype(np.float32)[get("cohort")]
    grown = np.floor(get("basis_indexed") * (1 + shared + of_cohort(get, "expected_gain")))
    closing = np.floor((grown + get("basis_credit_before")) * law.administration_factor)
    return closing * (1 - of_cohort(get, "has_guarantee"))


@variable
def basis_pension(get, law):
    old = get("basis_pension_before") * law.pension_change * of_cohort(get, "recalculation")
    new = (get("basis_indexed") + get("basis_credit_before")) / of_cohort(get, "divisor")
    return (np.floor(old) + np.floor(new)) * of_cohort(get, "has_guarantee")


@variable
def years_with_income(get, law):
    counts = (get("pensionable_income") > 0) * (1 - of_cohort(get, "has_guarantee"))
    return get("years_before") + counts


@variable
def guarantee_paid(get, law):
    married, years, basis = get("married"), get("residence"), get("basis_pension")
    share = min_(years, 40) / 40 * (years >= 3)
    full = where(married, np.float32(law.married), np.float32(law.single)) * share
    knee = where(married, np.float32(law.knee_married), np.float32(law.knee_single)) * share
    amount = np.floor(max_(0, full - min_(basis, knee) - law.taper * max_(basis - knee, 0)))
    amount = np.floor(amount * get("drawn") / 100) * of_cohort(get, "has_guarantee")
    return np.floor(amount * get("months") / 12)


@variable
def premium_paid(get, law):
    whole = np.floor(get("premium_before") / of_cohort(get, "premium_divisor"))
    return np.floor(np.floor(whole * get("drawn") / 100) * get("months") / 12)


@variable
def premium_account(get, law):
    kept = get("premium_before") - get("premium_paid")
    waiting = min_(get("premium_credit_before"), kept)
    grown = np.floor((kept - waiting) * (1 + law.premium_return))
    grown += np.floor(waiting * (1 + law.premium_waiting_return))
    heirs = grown * get("alive")
    left = np.bincount(get("cohort"), grown - heirs, len(BY_COHORT["legacy"]))
    shared = heirs + share_of(get, left, heirs)
    return np.floor(shared * (1 - law.premium_fee)) + get("premium_credit")


def main(folder, rounds):
    terms, members = (
        json.loads((folder / "terms.json").read_text()),
        np.load(folder / "members.npz"),
    )
    year = str(terms["year"])
    law = {name: {"values": {f"{year}-01-01": value}} for name, value in terms["law"].items()}
    SYSTEM.parameters = ParameterNode("", data=law)
    BY_COHORT.update({name: np.array(v, np.float32) for name, v in terms["cohorts"].items()})
    for name, kind in INPUTS.items():
        define(name, kind)
    best = float("inf")
    for _ in range(rounds):
        simulation = SimulationBuilder().build_default_simulation(SYSTEM, len(members["cohort"]))
        for name in INPUTS:
            simulation.set_input(name, year, members[name])
        start = time.perf_counter()
        results = {name: simulation.calculate(name, year) for name in OUTPUTS}
        best = min(best, time.perf_counter() - start)
    np.savez(folder / "openfisca.npz", **results)
    print(best)


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
