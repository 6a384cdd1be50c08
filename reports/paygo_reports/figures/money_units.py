"""The units in which people read a book's money. CSV and JSON always keep the book's own.

Japanese counts in powers of 10,000, so its government prints accounts in 億円 and outlooks in
兆円, whatever the books are kept in. Other languages and currencies use the book's unit.
"""

from decimal import Decimal
from typing import NamedTuple

from paygo.arithmetic import decimal
from paygo_reports.figures.statements import Statements
from paygo_reports.translations import Language

_LEAST_UNITS = 10_000  # A smaller book, such as a company plan's, would lose too many digits.


class MoneyUnit(NamedTuple):
    name: str  # As a document says it: "SEK million", "億円".
    symbol: str  # As a terminal says it: "MSEK", "億円".
    power: int = 0  # The power of ten that turns the book's amounts into this unit.
    decimals: int | None = None  # To which amounts are rounded. The book's own unit has none.

    def of(self, amount: Decimal | float) -> Decimal:
        """An amount of the book in this unit, not rounded."""
        return (amount if isinstance(amount, Decimal) else decimal(amount)).scaleb(self.power)

    def text(self, amount: Decimal, language: Language, book_decimals: int | None = None) -> str:
        """For a terminal. What is rounded to zero has no sign."""
        if self.decimals is None:
            return language.number(amount, book_decimals)
        return language.typeset(self.of(amount), self.decimals).replace("−", "-")


class MoneyUnits(NamedTuple):
    book: MoneyUnit  # For explanations, which quote the book's lines.
    accounts: MoneyUnit  # For statements and their notes.
    overview: MoneyUnit  # For headline figures, charts and outlooks.

    @classmethod
    def of(cls, statements: Statements, language: Language) -> "MoneyUnits":
        currency = statements.currency
        book = MoneyUnit(language.unit(currency), currency)
        exponent = language.exponent(currency)
        if language.code != "ja" or not currency.endswith("JPY") or exponent is None:
            return cls(book, book, book)

        def yen(power: int, decimals: int) -> MoneyUnit:
            name = language(f"unit.{power}", currency=language("currency.JPY"))
            return MoneyUnit(name, name, exponent - power, decimals)

        oku, trillions, size = yen(8, 0), yen(12, 1), _size(statements)
        if oku.of(size) < _LEAST_UNITS:
            return cls(book, book, book)
        return cls(book, oku, trillions if trillions.of(size) >= 10 else oku)

    def rounding_notes(self, language: Language) -> list[str]:
        """Rounded lines need not sum to their total, and the reader is told so."""
        if self.accounts.power >= 0:
            return []
        return [language("table.rounded", unit=self.accounts.name)]


def _size(statements: Statements) -> Decimal:
    """Of the first year, so that a book's reports and its projections agree on their units."""
    amounts = (statements.amount(statements.years.start, line) for line in statements.placements)
    return max((abs(amount) for amount in amounts if amount), default=Decimal(0))
