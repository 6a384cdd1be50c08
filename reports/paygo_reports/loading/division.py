"""Finding a division by zero before Beancount's parser does, since it crashes on one."""

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from beancount.parser import lexer

_ARITHMETIC = ("NUMBER", "PLUS", "MINUS", "ASTERISK", "SLASH", "LPAREN", "RPAREN")
_MAY_DIVIDE = re.compile(r"/[ \t]*[\d(+-]")


class _Token(NamedTuple):
    kind: str
    line: int
    number: Decimal


def line_of_division_by_zero(content: bytes, code: str) -> int | None:
    """The first line that divides by zero, if any.

    `code` is the content without strings and comments. If it has no slash, the lexer is not run.
    """
    if not _MAY_DIVIDE.search(code):
        return None
    tokens = (_Token(kind, line, value) for kind, line, _, value in lexer.lex_iter_string(content))
    for is_arithmetic, run in groupby(tokens, lambda token: token.kind in _ARITHMETIC):
        expression = _Expression(list(run) if is_arithmetic else [])
        while expression.rest:
            line = expression.rest[-1].line
            try:
                expression.sum()
            except (ArithmeticError, RecursionError):
                return line
            except ValueError:  # It is no expression, and the parser will say so.
                continue
    return None


class _Expression:
    def __init__(self, tokens: Sequence[_Token]) -> None:
        self.rest = list(reversed(tokens))

    def sum(self) -> Decimal:
        total = self._product()
        while operator := self._take("PLUS", "MINUS"):
            total += self._product() * (1 if operator == "PLUS" else -1)
        return total

    def _product(self) -> Decimal:
        product = self._factor()
        while operator := self._take("ASTERISK", "SLASH"):
            product = (
                product * self._factor() if operator == "ASTERISK" else product / self._factor()
            )
        return product

    def _factor(self) -> Decimal:
        kind, _, number = self.rest.pop() if self.rest else ("", 0, Decimal(0))
        if kind == "NUMBER":
            return number
        if kind in ("PLUS", "MINUS"):
            return self._factor() * (1 if kind == "PLUS" else -1)
        if kind != "LPAREN":
            raise ValueError(kind)
        inner = self.sum()
        self._take("RPAREN")
        return inner

    def _take(self, *kinds: str) -> str | None:
        return self.rest.pop().kind if self.rest and self.rest[-1].kind in kinds else None
