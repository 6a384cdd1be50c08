"""Law as data: the dated parameters of one pension system, and how a file amends them."""

import copy
from collections.abc import Mapping
from decimal import Decimal
from itertools import takewhile
from math import inf
from typing import Any

from paygo.accounting.lines import Line
from paygo.errors import suggest
from paygo.parameters import Parameter, RuleError, Setting, Stated, Value, checked_number

__all__ = ["Parameter", "RuleError", "RuleSet", "Value", "checked_number"]


class RuleSet:
    """The parameters of one pension system."""

    def __init__(
        self, name: str, parameters: Mapping[str, Parameter], lineage: tuple[str, ...] = ()
    ) -> None:
        self.name, self.parameters = name, parameters
        self.lineage = lineage  # The paths of its own file and of each that it extends, in turn.
        # For each amendment in turn, the first year that it gave each parameter a value for.
        self._amendments: tuple[Mapping[str, int], ...] = ()
        self.lines: Mapping[str, Line] = {}  # Those that it declares, or says more of.
        self.translations: Mapping[str, Mapping[str, str]] = {}  # By language and original text.

    def replacing(self, **attributes: Any) -> "RuleSet":
        changed = copy.copy(self)
        vars(changed).update(attributes)
        return changed

    def declaring(self, tables: Mapping[str, Any]) -> "RuleSet":
        """This rule set with a further parameter for each table that describes a new one."""
        declared = {
            name: Parameter.declared(name, table)
            for name, table in tables.items()
            if name not in self.parameters and isinstance(table, Mapping) and "description" in table
        }
        return self.replacing(parameters={**self.parameters, **declared})

    def amended(
        self, name: str, changes: Mapping[str, Any], source: str, path: str | None = None
    ) -> "RuleSet":
        """A new rule set. A change is a bare value, or a table of `value` and years.

        A parameter that follows another takes its new values first, and then any of its own.
        """
        parameters = dict(self.parameters)
        first_years: dict[str, int] = {}

        def amend(key: str, table: Mapping[str, Any]) -> None:
            parameters[key] = parameters[key].amended(table, source)
            if years := parameters[key].years_in(table):
                first_years[key] = min(*years, first_years.get(key, years[0]))

        tables = {k: c if isinstance(c, Mapping) else {"value": c} for k, c in changes.items()}
        for key, table in tables.items():
            if key not in parameters:
                raise RuleError((key,), f'There is no parameter "{key}".', suggest(key, parameters))
            if "follows" in table or "offset" in table:
                parameters[key] = parameters[key].tied(table, parameters, source)
            elif not parameters[key].following:
                amend(key, table)
        for key, tie in [(k, p.following) for k, p in parameters.items() if p.following]:
            own = tables.get(key, {})
            since = 0 if "follows" in own else first_years.get(tie.leader)
            if since is not None:
                values = parameters[tie.leader].values_from(since, plus=tie.offset)
                amend(key, {**values, "source": tie.source})
            amend(key, own)
        lineage = (path, *self.lineage) if path else self.lineage
        amendments = (*self._amendments, first_years)
        return self.replacing(
            name=name, parameters=parameters, lineage=lineage, _amendments=amendments
        )

    def only(self, *names: str) -> "RuleSet":
        """This rule set with none of its other parameters."""
        return self.replacing(parameters={name: self.parameters[name] for name in names})

    def restated_from(self, name: str, after: str) -> float:
        """The first year for which one parameter was amended after another one last was."""
        later = takewhile(lambda years: after not in years, reversed(self._amendments))
        return min((years[name] for years in later if name in years), default=inf)

    def setting(self, name: str, year: int) -> Setting | None:
        parameter = self.parameters[name]
        if parameter.stated:
            parameter.stated.is_read = True
        if (tie := parameter.following) and tie.leader in self.parameters:
            self.setting(tie.leader, year)  # The leader acts through it, so it is read too.
        return parameter.at(year)

    def watching(self, name: str, file: str, line: int) -> "RuleSet":
        """Note that a user states a parameter, so that it is reported if nothing reads it."""
        watched = self.parameters[name]._replace(stated=Stated(file, line))
        return self.replacing(parameters={**self.parameters, name: watched})

    def _value(self, name: str, year: int) -> Any:
        setting = self.setting(name, year)
        if setting is None:
            cause = f'The rule set "{self.name}" has no "{name}" for {year}.'
            raise RuleError((name,), cause, "Add it in a rule set that extends this one.")
        return setting.value

    def number(self, name: str, year: int) -> Decimal:
        return Decimal(self._value(name, year))

    def real(self, name: str, year: int) -> float:
        return float(self._value(name, year))

    def integer(self, name: str, year: int) -> int:
        return int(self._value(name, year))

    def numbers(self, name: str, year: int) -> tuple[Decimal, ...]:
        return tuple(self._value(name, year))

    def flag(self, name: str, year: int) -> bool:
        return bool(self._value(name, year))

    def choice(self, name: str, year: int) -> str:
        return str(self._value(name, year))
