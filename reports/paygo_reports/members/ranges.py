"""What a person's forecast accepts. The command reads this without loading numpy."""

from typing import NamedTuple


class WholeRange(NamedTuple):
    low: int
    high: int


class RateRange(NamedTuple):
    """As text, so that the limits are exact decimals."""

    low: str
    high: str


WHOLE_NUMBERS = {
    "birth_year": WholeRange(1900, 2300),
    "salary": WholeRange(1, 10**12),
    "start_age": WholeRange(0, 69),
    "residence": WholeRange(0, 120),
}
RATES = {
    "growth": RateRange("-0.1", "0.2"),
    "inflation": RateRange("-0.1", "0.2"),
    "premium_return": RateRange("-0.5", "0.5"),
}
