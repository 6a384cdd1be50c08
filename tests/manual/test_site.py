"""The manual builds as a site, and every link in it and in the README leads somewhere."""

import shutil

from mkdocs.commands.build import build
from mkdocs.config import load_config

from support import ROOT

DEAD_LINKS = ("nowhere.md", "books.md#no-such-heading", "../examples/nothing.py")


def test_mkdocs_finds_only_the_dead_links_that_are_planted(tmp_path, caplog):
    docs = shutil.copytree(ROOT / "docs", tmp_path / "docs")
    with (docs / "index.md").open("a", encoding="utf-8") as page:
        page.writelines(f"\n[planted]({link})\n" for link in DEAD_LINKS)
    folders = {"docs_dir": str(docs), "site_dir": str(tmp_path / "site")}
    build(load_config(str(ROOT / "mkdocs.yml"), strict=False, **folders))
    planted = [link.removeprefix("../") for link in DEAD_LINKS]
    assert [text for text in caplog.messages if not any(link in text for link in planted)] == []
    assert len(caplog.messages) == len(planted)
