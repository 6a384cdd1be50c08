"""One member's yearly statement, with the pension to expect."""

from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from paygo.accounting.balancing import INDEX_UNIT
from paygo.arithmetic import rounded
from paygo.members.basis import mortality_note, with_yearly_values
from paygo.members.career import career, incomes_following_index, last_retirement_year
from paygo.members.economy import Assumptions, Economy
from paygo.members.register.corrections import ARREARS
from paygo.members.register.directory import has_id
from paygo.members.register.estimates import with_estimates
from paygo.members.register.frame import Frame
from paygo.members.register.manifest import Basis, Register, years_of
from paygo.members.register.replay import replay
from paygo.members.register.storage import members_of
from paygo.members.step import WHOLE
from paygo.members.terms import YearTerms
from paygo.rules import RuleSet
from paygo_reports.members import forecast
from paygo_reports.members.forecast import Row
from paygo_reports.members.posting import SYNTHETIC
from paygo_reports.translations import Language
from paygo_reports.writing.tables import aligned, printable

_PENSION_LINES = {
    "pension_correction": 1,
    "pension_indexation": 1,
    "recalculation": 1,
    "new_pension": 1,
    "pension_ended": -1,
}
# By heading, each line with its sign. Those of a correction are there only in its year.
_PARTS = {
    "earning": dict.fromkeys((*forecast.EARNING_LINES, "contribution_correction"), 1),
    "account": {"opening_account": 1, "account_correction": 1}
    | forecast.ACCOUNT_LINES
    | {"account": 1},
    "premium": {"opening_premium_account": 1, "premium_correction": 1}
    | forecast.PREMIUM_LINES
    | {"premium_account": 1},
    "pension": {"opening_pension": 1, **_PENSION_LINES, "pension": 1},
    "paid": dict.fromkeys(("pension_paid", "guarantee_paid", "supplement_paid", *ARREARS), 1),
    "basis": {"guarantee_basis": 1},
}
# Rows of the year whose income was corrected, by the column that the register keeps them in.
_CORRECTED = {
    "old_income": "income_before_correction",
    "income": "corrected_income",
    "credit_earned": "credit_correction",
}
_PREFIXES = {1: ("",), 10**3: ("K", "T"), 10**6: ("M",), 10**9: ("B", "G", "MD")}


class Statement(NamedTuple):
    member: str
    year: int
    birth_year: int
    currency: str
    movements: list[Row]
    corrections: list[Row]
    expected: list[Row]
    expected_text: list[str]
    notes: list[str]
    names_payers: bool = True  # False where the rules do not say who pays the contribution.

    def heading(self, language: Language) -> str:
        member, born = printable(self.member), self.birth_year
        return language(
            "member.heading", year=self.year, member=member, born=born, currency=self.currency
        )

    def text(self, language: Language) -> Iterator[str]:
        amounts = {line: Decimal(amount) for _, line, amount in self.movements}
        labels = {} if self.names_payers else {"employer_contribution": "whole_contribution"}
        rows = []
        for part, lines in _PARTS.items():
            if any(map(amounts.get, lines)):
                rows += [[""], [language(f"member-part.{part}")]]
                rows += [
                    [
                        "  " + language(f"member-line.{labels.get(line, line)}"),
                        language.number(amounts[line]),
                    ]
                    for line in lines
                    if amounts.get(line) or line.endswith("account")
                ]
        yield self.heading(language)
        yield from aligned(rows)
        if self.corrections:
            headings = {line: language(f"member-line.{line}") for line in _CORRECTED.values()}
            yield from ("", language("member-part.corrections"))
            yield from forecast.by_year(self.corrections, headings, language)
        if self.expected:
            yield from ("", *self.expected_text)


def statement(root: Path, member_id: str, year: int | None, language: Language) -> Statement:
    register = Register.read(root, year)
    year = register.year
    born, amounts, member, booked = replay(register, member_id)
    signs = (pair for lines in _PARTS.values() for pair in lines.items())
    movements = [Row(year, line, sign * amounts[line]) for line, sign in signs if line in amounts]
    corrections = [
        Row(correction["income_year"], line, correction[column])
        for correction in booked.records()
        for column, line in _CORRECTED.items()
    ]
    notes = [SYNTHETIC] * register.basis.synthetic + _later_corrections(register, member_id)
    rules = register.basis.load_rules(root)
    if register.estimated:
        notes += register.assumptions(rules)
    names_payers = bool(rules.setting("employer_rate", year) or rules.number("member_rate", year))
    currency = _members_currency(register.basis)
    result = Statement(
        member_id, year, born, currency, movements, corrections, [], [], notes, names_payers
    )
    if member is not None and member["percent_drawn"][0] < WHOLE:
        _add_expected_pension(result, register, rules, member, amounts["income"], language)
    return result


def _members_currency(basis: Basis) -> str:
    """The members' currency: SEK for a book in MSEK, or else a name such as XYZ/1000."""
    prefix, code = basis.currency[:-3], basis.currency[-3:]
    if prefix in _PREFIXES.get(basis.scale, ()):
        return code
    return basis.currency if basis.scale == 1 else f"{basis.currency}/{basis.scale}"


def _later_corrections(register: Register, member_id: str) -> list[str]:
    """Notes on later years that corrected this one, whose own statement does not change."""
    root = register.folder.parent
    notes = []
    for later in (year for year in years_of(root) if year > register.year):
        booked = Register.read(root, later).corrections()
        notes += [
            f"The income of {corrected} was corrected in {later}: see that year's statement."
            for corrected in booked["income_year"][has_id(booked, member_id)]
            if corrected <= register.year
        ]
    return notes


def _add_expected_pension(
    result: Statement,
    register: Register,
    rules: RuleSet,
    row: Frame,
    income: int,
    language: Language,
) -> None:
    """As if the year's income went on, in step with the index, until retirement."""
    mortality = register.basis.load_mortality(register.folder.parent, rules)
    year, born = result.year, result.birth_year
    assert register.indices is not None
    last = min(
        max(last_retirement_year(rules, born), year + 1), born + rules.integer("top_age", year)
    )
    income_index, in_force = register.indices
    usual = Economy(
        with_yearly_values(rules, {"income_index": {year: income_index}}), Assumptions()
    )
    # A register that follows a book's balancing must not jump back to the rule set's index.
    behind = in_force / usual.index_in_force(year)
    later = {
        y: rounded(usual.index_in_force(y) * behind, INDEX_UNIT)
        for y in range(year + 1, last + 2)
        if behind != 1
    }
    if later:
        result.notes.append(
            f"The index in force stays at {behind:.1%} of the rule set's, by assumption."
        )
    economy = Economy(
        with_yearly_values(usual.rules, {"balance_index": {year: in_force} | later}), Assumptions()
    )
    incomes = incomes_following_index(income, year, range(year, last), economy)
    terms = YearTerms(economy, mortality, year + 1).of_cohort(born)
    member = members_of(with_estimates(row, register.lacking, year + 1, terms))
    years = career(member, born, incomes, range(year + 1, last + 1), economy, mortality)
    result.expected.extend(forecast.pension_rows(years, born, incomes, economy))
    result.expected_text.extend(forecast.monthly_text(result.expected, born, economy, language))
    result.notes.append("The forecast assumes that this year's income grows with the index.")
    result.notes.extend(forecast.assumption_notes(economy, born))
    result.notes.append(mortality_note(register.basis.mortality, mortality))
