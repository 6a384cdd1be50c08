"""Loading a book leaves the program that loads it as it was."""

import gc

import pytest

from paygo.garbage import making_lasting_objects
from support import BOOKS, run

SCRIPT = """
from beancount import loader

class Log:
    def __del__(self):
        print("finalised")

log = Log()
log.cycle = log
loader.initialize(use_cache=False)
assert not loader.load_file({book!r})[1]
"""


def test_a_users_script_still_finalises_its_objects_when_it_ends(tmp_path):
    script = tmp_path / "mine.py"
    script.write_text(SCRIPT.format(book=str(BOOKS / "starter/2025.beancount")))
    assert run("python", script).stdout == "finalised\n"


@pytest.mark.parametrize("switch", [gc.enable, gc.disable])
def test_the_collector_is_left_as_it_was_even_after_an_error(switch):
    switch()
    try:
        before = gc.isenabled(), gc.get_freeze_count()
        with pytest.raises(ZeroDivisionError), making_lasting_objects():
            divmod(1, 0)
        assert (gc.isenabled(), gc.get_freeze_count()) == before
    finally:
        gc.enable()
