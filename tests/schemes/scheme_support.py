"""Schemes for the tests: small ones by hand, and those that Hypothesis draws."""

import csv
import io
import shutil
from dataclasses import replace

import numpy as np
from hypothesis import strategies as st

from paygo.systems.scheme.members import Experience
from paygo.systems.scheme.rates import entry_age_rate
from paygo.systems.scheme.scheme import Benefit, Scheme
from support import BOOKS, paygo


def plain(work, draw, benefit, **terms):
    """All join at 0, work so many years for a pay of 1, and draw a pension for so many."""
    ages = np.arange(work + draw + 1)
    defaults = {
        "benefits": {"retirement": benefit},
        "retirement_age": work,
        "salary": np.ones(len(ages)),
        "entry": (ages == 0) * 1.0,
        "exits": {},
        "survival": (ages < ages[-1]) * 1.0,
    }
    return Scheme(**defaults | terms)


def at_entry_age_rate(scheme):
    return replace(scheme, contribution_rate=entry_age_rate(scheme))


def between(low, high):
    """In steps of a thousandth of the range, so that nothing is absurdly near 0."""
    return st.integers(0, 1000).map(lambda step: low + (high - low) * step / 1000)


def by_age(count, low, high):
    return st.lists(between(low, high), min_size=count, max_size=count).map(np.array)


@st.composite
def benefits(draw):
    form = draw(st.sampled_from(["pension", "deferred-pension", "lump-sum"]))
    base = draw(st.sampled_from(["final-pay", "career-pay", "mean-pay"]))
    multiple = 0.0 if base == "career-pay" else draw(between(0, 0.5))
    return Benefit(form, base, multiple, draw(between(0.005, 0.05)))


@st.composite
def schemes(draw, ages=None, **fixed):
    work, count = ages or (draw(st.integers(2, 8)), draw(st.integers(10, 16)))
    entry = draw(by_age(count, 0.01, 1)) * (np.arange(count) < draw(st.integers(1, work)))
    causes = ("retirement", "withdrawal", "death")
    terms = {
        "benefits": {cause: draw(benefits()) for cause in causes},
        "retirement_age": work,
        "salary": draw(by_age(count, 1, 3)),
        "entry": entry / entry.sum(),
        "exits": {cause: draw(by_age(count, 0, 0.2)) for cause in causes},
        "survival": np.append(draw(by_age(count - 1, 0.5, 1)), 0),
        "interest": draw(between(-0.05, 0.15)),
        "entrants": draw(between(1, 100)),
        "contribution_rate": draw(between(0, 0.4)),
        "pay_growth": draw(between(-0.02, 0.08)),
        "entrant_growth": draw(between(-0.03, 0.03)),
        "indexation": draw(between(-0.02, 0.08)),
        "state_subsidy": draw(between(0, 0.5)),
        "timing": draw(st.sampled_from([0.0, 0.5, 1.0])),
    }
    return Scheme(**terms | fixed)


@st.composite
def experiences(draw, count):
    return Experience(
        entrants=draw(st.none() | between(0, 100)),
        pay_factor=draw(st.none() | between(0.9, 1.2)),
        exits=draw(st.none() | by_age(count, 0, 0.5).map(lambda q: {"withdrawal": q})),
        survival=draw(st.none() | by_age(count, 0.3, 1)),
        pension_factor=draw(st.none() | between(0.9, 1.2)),
    )


def table(*arguments):
    """The rows that a command prints as CSV."""
    result = paygo(*arguments, "--format", "csv")
    assert result.exit_code == 0, result.stderr
    return list(csv.DictReader(io.StringIO(result.stdout)))


def funding(*arguments):
    return {row["line"]: float(row["amount"]) for row in table("funding", *arguments)}


def copy(name, tmp_path):
    return shutil.copytree(BOOKS / name, tmp_path / name)


def refusal(*arguments):
    result = paygo(*arguments)
    assert (result.exit_code, result.stdout) == (1, "")
    return result.stderr
