import pytest

from paygo_reports.loading.locate import yearly_files
from support import BOOKS, bean_check


def sample(files):
    """Each file includes those before it, so of a long book the ends and the middle suffice."""
    return files if len(files) < 20 else [files[0], files[len(files) // 2], files[-1]]


FILES = [f for d in sorted(BOOKS.rglob("*")) if d.is_dir() for f in sample(yearly_files(d))]


@pytest.mark.parametrize("path", FILES, ids=lambda path: str(path.relative_to(BOOKS)))
def test_a_shipped_year_passes_bean_check_on_its_own(path):
    assert bean_check(path) == []
