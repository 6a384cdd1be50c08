import shutil

import pytest

from members.helpers import succeed, synthetic_roll

MEMBERS = """\
id,birth_year,account,credit,pension,premium_account,married,residence
7001,1975,1000000,50000,0,200000,no,40
7002,1975,500000,30000,0,100000,yes,40
7003,1975,250000,0,0,0,no,12
7004,1954,3000000,60000,0,400000,yes,40
7005,1940,0,0,120000,30000,no,40
"""


@pytest.fixture(scope="session")
def opened(tmp_path_factory):
    folder = tmp_path_factory.mktemp("opened")
    (folder / "members.csv").write_text(MEMBERS)
    succeed("members", "open", folder / "members.csv", "--year", 2018, "-o", folder / "register")
    return folder / "register"


@pytest.fixture
def register(opened, tmp_path):
    """Five members at the end of 2018."""
    return shutil.copytree(opened, tmp_path / "register")


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """A synthetic register that has been rolled from 2018 to 2020, with its book. Read only."""
    root = tmp_path_factory.mktemp("demo") / "demo"
    succeed("members", "synthesize", "-o", root, "--members", 3000, "--year", 2018, "--years", 2)
    succeed(*synthetic_roll(root, 2019, 2020))
    succeed("members", "book", root, "--turnover-duration", 30, "--fund", 600)
    return root
