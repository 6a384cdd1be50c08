import os
import shutil
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import sync_playwright

from report.readers import unavailable

_NAMES = ("chromium", "chromium-browser", "google-chrome")
_OPTIONS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-gpu",  # Without a graphics card, it would be emulated.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",  # No request leaves this machine.
]


@pytest.fixture(scope="package")
def browser():
    """The one in PAYGO_CHROMIUM, one on PATH, or else Playwright's own."""
    with sync_playwright() as playwright:
        names = (os.environ.get("PAYGO_CHROMIUM"), *_NAMES, playwright.chromium.executable_path)
        path = next(filter(None, (shutil.which(name) for name in names if name)), None)
        if path is None:
            remedy = "Install it, name it in PAYGO_CHROMIUM, or run `playwright install chromium`."
            unavailable("Chromium, for the browser tests,", remedy)
        yield playwright.chromium.launch(executable_path=path, args=_OPTIONS)


@pytest.fixture(scope="package")
def tab(browser):
    """All tests use one, because a new one starts a process and compiles Fava's scripts anew."""
    page, faults = browser.new_page(locale="en-GB"), []

    def note_if_foreign(request):
        if urlsplit(request.url).hostname not in (None, "127.0.0.1"):
            faults.append(request.url)

    page.on("request", note_if_foreign)
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", faults.append)
    return SimpleNamespace(page=page, faults=faults)


@pytest.fixture
def page(tab):
    """A page that fails its test on a console error, or on a request for another machine."""
    page, faults = tab.page, tab.faults
    faults.clear()
    page.set_viewport_size({"width": 1280, "height": 720})
    page.emulate_media(media="screen", color_scheme="light")
    yield page
    assert faults == []
