"""A report carries its own checksum, so that one that nobody has changed can be replaced safely."""

import hashlib
import re
from pathlib import Path

from paygo.errors import InputError
from paygo.inputs.files import MEBIBYTE, read_bytes

_PREFIX = b"paygo-report-"
_BLANK = _PREFIX + b"0" * 64
BLANK = _BLANK.decode()  # Each format puts this, uncompressed, among the file's properties.


def sealed(content: bytes) -> bytes:
    return content.replace(_BLANK, _PREFIX + hashlib.sha256(content).hexdigest().encode())


def is_untouched_report(path: Path) -> bool:
    try:
        content = read_bytes(str(path), 64 * MEBIBYTE)
    except InputError:
        return False
    found = re.search(_PREFIX + rb"[0-9a-f]{64}", content)
    return found is not None and sealed(content.replace(found[0], _BLANK)) == content
