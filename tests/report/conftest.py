import os
import shutil
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import sync_playwright

from report.readers import unavailable

_NAMES = ("chromium", "chromium-browser", "google-chrome")


@pytest.fixture(scope="package")
def browser():
    """The one in PAYGO_CHROMIUM, one on PATH, or else Playwright's own."""
    with sync_playwright() as playwright:
        names = (os.environ.get("PAYGO_CHROMIUM"), *_NAMES, playwright.chromium.executable_path)
        path = next(filter(None, (shutil.which(name) for name in names if name)), None)
        if path is None:
            remedy = "Install it, name it in PAYGO_CHROMIUM, or run `playwright install chromium`."
            unavailable("Chromium, for the browser tests,", remedy)
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
        yield playwright.chromium.launch(executable_path=path, args=quiet)


@pytest.fixture
def page(browser):
    """A page that fails its test on a console error, or on a request that leaves this machine."""
    context = browser.new_context(locale="en-GB")
    page, faults = context.new_page(), []

    def refuse(route):
        faults.append(route.request.url)
        route.abort()

    context.route(lambda url: urlsplit(url).hostname not in (None, "127.0.0.1"), refuse)
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", faults.append)
    yield page
    context.close()
    assert faults == []
