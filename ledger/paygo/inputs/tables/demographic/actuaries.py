"""The Society of Actuaries' tables, in XTbML or in the CSV that its site makes of that.

The library pymort reads XTbML too, but into pandas, which a plugin may not import.
"""

import re
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.parsers import expat

from paygo.errors import InputError, Problem
from paygo.inputs.tables.grid import PlainRows, Row, quote

_OF_MORTALITY = r"Mortality|Life Table|Group Life|CSO"  # Among the Society's types of content.
_AXES_READ = (["age"], ["age", "year"])


class Value(NamedTuple):
    line: int
    position: list[str]  # On each axis.
    text: str


@dataclass
class Part:
    """One of a file's tables, such as the select or the ultimate."""

    line: int
    scaling: str = "0"
    axes: list[str] = field(default_factory=list)
    values: list[Value] = field(default_factory=list)


@dataclass
class Document:
    name: str = ""
    content: str = ""
    parts: list[Part] = field(default_factory=list)

    def state(self, name: str, text: str) -> None:
        """Take in one item of the description, by its name in XTbML."""
        if name == "TableName":
            self.name = text
        elif name == "ContentType":
            self.content = text
        elif name == "ScalingFactor" and self.parts:
            self.parts[-1].scaling = text
        elif name == "AxisName" and self.parts:
            self.parts[-1].axes.append(text.lower())


def xtbml_rows(path: str, content: bytes) -> PlainRows:
    document, parser = Document(), expat.ParserCreate()
    positions: list[str | None] = []  # The attribute t of each element that is open.
    text: list[str] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        positions.append(attributes.get("t"))
        text.clear()
        if name == "Table":
            document.parts.append(Part(parser.CurrentLineNumber))

    def end(name: str) -> None:
        written = "".join(text).strip()
        if name == "Y" and document.parts:
            position = [each for each in positions if each is not None]
            document.parts[-1].values.append(Value(parser.CurrentLineNumber, position, written))
        document.state(name, written)
        positions.pop()

    def refuse_definitions(*_: object) -> None:
        cause = "The file has a DOCTYPE, which XTbML does not use."
        raise InputError(Problem(cause, "Remove it.", path, parser.CurrentLineNumber))

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = text.append, refuse_definitions
    try:
        parser.Parse(content, True)
    except InputError:
        raise
    except (expat.ExpatError, ValueError, LookupError) as error:
        cause = f"The XML is damaged: {error}."
        raise InputError(
            Problem(cause, "Download it again.", path, parser.ErrorLineNumber)
        ) from None
    return _plain(path, document)


def csv_rows(path: str, rows: list[Row]) -> PlainRows:
    document, columns = Document(), list[str]()
    for line, (first, *rest) in rows:
        if first.startswith("Table #"):
            document.parts.append(Part(line))
            columns = []
        elif first == "Row\\Column":
            columns = rest
        elif columns and document.parts:
            part = document.parts[-1]
            for column, text in zip(columns, rest or [""], strict=False):
                if column.strip():
                    part.values.append(Value(line, [first, column][: len(part.axes)], text))
        else:
            for text in filter(str.strip, rest):
                document.state(re.sub(r".*->|[ :]", "", first), text.strip())
    return _plain(path, document)


def _plain(path: str, document: Document) -> PlainRows:
    """The rows of the tables by age, and a remark if the file has other tables too."""
    if not re.search(_OF_MORTALITY, document.content):
        cause = f"The table's content is {quote(document.content)}, not mortality."
        raise InputError(Problem(cause, "Choose a table of mortality.", path, 1))
    by_age = {n: part for n, part in enumerate(document.parts, 1) if part.axes in _AXES_READ}
    if not by_age:
        cause = "The file has no table by age alone, or by age and year."
        raise InputError(Problem(cause, "Choose an aggregate or an ultimate table.", path, 1))
    rows: list[Row] = [(1, [f"# {document.name}"]), (1, ["table", "qx", *by_age[min(by_age)].axes])]
    for number, part in by_age.items():
        if not re.fullmatch(r"0(\.0*)?", part.scaling):
            cause = f"The table has the scaling factor {quote(part.scaling)}."
            raise InputError(Problem(cause, "Only unscaled tables are read.", path, part.line))
        rows += [(line, [f"table {number}", text, *at]) for line, at, text in part.values]
    has_more = len(by_age) < len(document.parts)
    return PlainRows(
        rows, "The select table is not used, only the ultimate one." if has_more else ""
    )
