"""What a column's figures are, from its headings, the options and the table's title together."""

from collections.abc import Iterator

from paygo.errors import InputError, Problem
from paygo.inputs.tables.demographic.header import Header, no_header
from paygo.inputs.tables.demographic.vocabulary import About, read_heading, read_title
from paygo.inputs.tables.options import MEASURES, SCALES, TableOptions


class Meaning:
    """A measure comes from the heading, the row, the option, the title or the file's name.

    A scale comes from a heading or the option. A line above the table counts as a heading only
    if it holds nothing but a measure and its scale, as "Death rates per 1,000" does.
    """

    def __init__(
        self, path: str, header: Header, options: TableOptions, name: str, measure: str | None
    ) -> None:
        self._header, self._options = header, options
        self._title = read_title(" ".join(header.titles))
        self._stated = About(options.measure).filled_from(self._title)._replace(scale=0)
        self._by_name = read_title(name.replace("-", " "))._replace(scale=0)
        self._default = self._stated.filled_from(self._by_name).filled_from(About(measure))
        headings = filter(None, map(read_heading, header.titles))
        self._scales = {about.measure: about.scale for about in headings if about.scale}
        self._is_scaled = self._option_scales = False
        self._from_name: set[str] = set()
        self.measures: dict[str, str | None] = {}  # Of the columns, by their names.
        self.columns = self._measured(path)

    def of(self, column: int, row: About) -> About:
        own = self.columns[column].filled_from(row)
        about = own.filled_from(self._default)
        stated = own.filled_from(self._stated)
        pairs = (self._by_name.measure, stated.measure), (self._by_name.sex, stated.sex)
        self._from_name.update(guess for guess, known in pairs if guess and not known)
        is_row_wise = row.measure and not self.columns[column].measure
        self.measures[str(about.measure) if is_row_wise else self._header.names[column]] = (
            about.measure
        )
        scale = own.scale or self._scales.get(about.measure) or self._scale_by_option(about.measure)
        self._is_scaled |= bool(scale)
        return about._replace(scale=scale)

    def remarks(self) -> Iterator[str]:
        """What was guessed, and what was said and not used. Ask once all figures are settled."""
        options = self._options
        if self._from_name:
            yield f"Only the file's name says what it holds: {', '.join(sorted(self._from_name))}."
        if options.given_in and not self._option_scales:
            yield f"{options.spell('given_in', options.given_in)} applies to no column here."
        if options.measure and options.measure not in self.measures.values():
            option = options.spell("measure", options.measure)
            yield f"{option} was not used: the headings name another measure."
        # Rates in a wrong scale are refused later, but a population could be of any size.
        if self._title.scale > 0 and not self._is_scaled:
            option = options.spell("given_in", "thousands")
            yield f"The title speaks of thousands. If the population is in thousands, add {option}."

    def _scale_by_option(self, measure: str | None) -> int:
        scale = SCALES.get(self._options.given_in or "", 0)
        if measure not in (("population",) if scale > 0 else ("rate", "probability")):
            return 0
        self._option_scales = True
        return scale

    def _measured(self, path: str) -> dict[int, About]:
        """The columns that name their measure, or else all, if something else names it."""
        header = self._header
        figures, by_row = header.figures, "measure" in header.keys.values()
        if not figures and len(header.with_numbers) == 1 and (by_row or self._options.measure):
            figures = {header.with_numbers[0]: About()}  # PxWeb heads it with the table's code.
        if not figures:
            raise no_header(path)
        named = {at: about for at, about in figures.items() if about.measure}
        if named or by_row or self._default.measure:
            return named or figures
        example = self._options.spell("measure", "probability")
        remedy = f"Name one of {', '.join(MEASURES)}, as in {example}."
        cause = "The table does not say what its figures are."
        raise InputError(Problem(cause, remedy, path, header.line))
