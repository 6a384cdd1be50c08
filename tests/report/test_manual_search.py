"""The manual's search works in a page that is opened as a file, with no network."""

import shutil

from mkdocs.commands.build import build
from mkdocs.config import load_config

from support import ROOT


def test_a_search_finds_the_section_of_an_option(page, tmp_path):
    docs, site = tmp_path / "docs", tmp_path / "site"
    shutil.copytree(ROOT / "docs/assets", docs / "assets")
    (docs / "index.md").write_text("# Start\n\n## Fund\n\nMoney.\n\n## Brake\n\nUse --sweep.\n")
    one_page = {"docs_dir": str(docs), "site_dir": str(site), "nav": ["index.md"], "hooks": []}
    build(load_config(str(ROOT / "mkdocs.yml"), **one_page))
    page.goto((site / "index.html").as_uri())
    page.get_by_placeholder("Search").press_sequentially("--sweep")
    found = page.locator(".md-search-result__link[href*='#']")
    assert found.get_attribute("href").endswith("#brake")
