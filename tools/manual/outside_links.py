"""MkDocs hooks that bring the README, and the files that pages link to, into the site.

MkDocs knows only the folder docs. Links are written to work in the repository, so those that
cross the folder's edge are rewritten here. MkDocs then checks them like any other.
"""

import posixpath
import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

ROOT = Path(__file__).parents[2]
README = "readme.md"
# The path in a Markdown link, unless the link is a web address or only an anchor.
LINKED_PATH = re.compile(r"(?<=\]\()(?![a-z]+:|/)[^)#\s]+")


def target_of(link: str, page: str) -> str:
    """Where a page's link leads, as a path from the root of the repository."""
    folder = "" if page == README else posixpath.dirname(f"docs/{page}")
    return posixpath.normpath(posixpath.join(folder, link))


def place_in_site(path: str) -> str:
    if path == "README.md":
        return README
    return path.removeprefix("docs/") if path.startswith("docs/") else f"files/{path}"


def on_files(files: Files, config: MkDocsConfig) -> Files:
    files.append(File.generated(config, README, abs_src_path=str(ROOT / "README.md")))
    for page in files.documentation_pages():
        for link in LINKED_PATH.findall(page.content_string):
            target = target_of(link, page.src_uri)
            source, place = ROOT / target, place_in_site(target)
            if source.is_file() and place not in files.src_uris:
                files.append(File.generated(config, place, abs_src_path=str(source)))
    return files


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    own = page.file.src_uri

    def within_site(link: re.Match[str]) -> str:
        return posixpath.relpath(place_in_site(target_of(link[0], own)), posixpath.dirname(own))

    return LINKED_PATH.sub(within_site, markdown)
