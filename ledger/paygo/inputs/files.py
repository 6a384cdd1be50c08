"""Reading a user's file, with a clear refusal where that cannot be done."""

import codecs
import os

from paygo.errors import InputError, Problem

MEBIBYTE = 2**20


def read_bytes(path: str, limit: int) -> bytes:
    """The whole of a file of at most `limit` bytes."""
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            raise InputError(Problem("This is not a file.", "Name a file.", path))
        with open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size
            if size <= limit:
                return file.read(size)
    except OSError as error:
        cause = f"The file cannot be read: {error.strerror}."
        raise InputError(Problem(cause, "Check its name and permissions.", path)) from None
    cause = f"The file is larger than the limit of {limit // MEBIBYTE} MiB."
    raise InputError(Problem(cause, "Check that it is the right file, or split it.", path))


def is_utf16(content: bytes) -> bool:
    return content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))


def read_text(path: str, limit: int) -> str:
    """A file in UTF-8, or in UTF-16 with a byte-order mark, with its line ends made alike."""
    content = read_bytes(path, limit)
    try:
        text = content.decode("utf-16") if is_utf16(content) else content.decode()
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        problem = Problem("The file is not in UTF-8.", "Save it as UTF-8.", path, line)
        raise InputError(problem) from None
    return text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
