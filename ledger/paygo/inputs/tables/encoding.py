"""Finding a text file's encoding, from its marks or from what its letters would be."""

import codecs
import re

from paygo.errors import InputError, Problem
from paygo.inputs.files import is_utf16
from paygo.inputs.tables.options import TableOptions

NAMES = {"cp932": "Shift_JIS", "cp1252": "Windows-1252"}
NOT_WESTERN = r"[^\x00-\x7f\xa0À-ÿ–—‘’“”€£¥§©®°±¹²³½·•…‰«»´]|Ã[\xa0-\xbf–…]|[À-ÿ]{4}"
JAPANESE_ALONE = r"[ぁ-ヿ０-９年男女歳計▲△－−※\u3000]"


def decode(path: str, content: bytes, options: TableOptions) -> tuple[str, str]:
    """The file's text and the name of its encoding. A byte-order mark beats the option."""
    encoding = _marked(content) or _named(path, options) or _detected(path, content, options)
    try:
        text = content.decode(encoding)
    except UnicodeError as error:
        before = content[: getattr(error, "start", 0)].decode(encoding, "replace")
        cause = f"The file is not in {_name(encoding)} throughout."
        raise InputError(Problem(cause, _remedy(options), path, before.count("\n") + 1)) from None
    if "\0" in text or text.startswith("%PDF"):
        remedy = "Save the table as CSV, TSV, xlsx, xls or ods."
        raise InputError(Problem("The file is neither text nor a spreadsheet.", remedy, path))
    return text.lstrip("\ufeff").rstrip("\x1a"), _name(encoding)


def overrules(content: bytes, options: TableOptions) -> bool:
    """Whether the file's byte-order mark says something other than the option."""
    marked, named = _marked(content), re.sub(r"[\W_]", "", options.encoding or "").lower()
    return bool(marked and named and not named.startswith(marked.replace("-", "")))


def _name(encoding: str) -> str:
    return NAMES.get(encoding, encoding.upper())


def _remedy(options: TableOptions) -> str:
    return f"Save it as UTF-8, or name its encoding, as in {options.spell('encoding', 'cp1252')}."


def _marked(content: bytes) -> str | None:
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if is_utf16(content):
        return "utf-16"
    return "utf-8" if content.startswith(codecs.BOM_UTF8) else None


def _named(path: str, options: TableOptions) -> str | None:
    if options.encoding is None:
        return None
    try:
        b"\n".decode(options.encoding, "replace")
        name = codecs.lookup(options.encoding).name
    except (LookupError, ValueError):
        remedy = "Use a name such as utf-8, utf-16, cp1252 or shift_jis."
        cause = f'There is no encoding "{options.encoding}".'
        raise InputError(Problem(cause, remedy, path)) from None
    # What offices call Shift_JIS is Microsoft's wider form of it.
    return "cp932" if name == "shift_jis" else name


def _detected(path: str, content: bytes, options: TableOptions) -> str:
    start = content[:4096]
    if 10 * start.count(0) > len(start):  # Digits and line ends in UTF-16 have a zero byte each.
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        content.decode()
    except UnicodeDecodeError as error:
        line_start = content.rfind(b"\n", 0, error.start) + 1
    else:
        return "utf-8"
    japanese, western = _attempt(content, "cp932"), _attempt(content, "cp1252")
    if japanese and _reads_as_japanese(japanese):
        return "cp932"
    if western and not re.search(NOT_WESTERN, western):
        return "cp1252"
    cause = "The file is not in UTF-8, and its letters do not tell what it is in."
    raise InputError(
        Problem(cause, _remedy(options), path, content.count(b"\n", 0, line_start) + 1)
    )


def _attempt(content: bytes, encoding: str) -> str | None:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        return None


def _reads_as_japanese(text: str) -> bool:
    """Whether text that was decoded as Shift_JIS looks like real Japanese.

    Swedish letters decode as rare kanji, from byte 0xE0 up, and a curly apostrophe as a lone kanji.
    """
    words = (match[0] for match in re.finditer(r"[^\x00-\x7f]+", text))
    return any(
        word[0].encode("cp932", "replace")[0] < 0xA0
        and (len(word) > 1 or re.match(JAPANESE_ALONE, word))
        for word in words
    )
