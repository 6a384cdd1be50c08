"""The pension statements as a page in Fava. A book switches it on with:

2000-01-01 custom "fava-extension" "paygo_reports.fava_pages"
"""

from fava.context import g
from fava.ext import FavaExtensionBase
from flask import current_app
from flask_babel import get_locale  # type: ignore[import-untyped]
from markupsafe import Markup

from paygo_reports.fava_pages.escaping import escape_journal
from paygo_reports.translations import LANGUAGES, Language


class Pension(FavaExtensionBase):
    """Fava finds this class, and shows `templates/Pension.html` at /extension/Pension/."""

    @property
    def report_title(self) -> str:  # type: ignore[override]
        return _language()("fava.title")

    def before_request(self) -> None:
        escape_journal(current_app.jinja_env)

    def page(self) -> Markup:
        # Matplotlib is loaded when the page is first asked for, not whenever Fava starts.
        from paygo_reports.fava_pages.page import render_page

        return Markup(render_page(g.filtered, _language(), current_app.config["INCOGNITO"]))


def _language() -> Language:
    """In Fava's language, where that is one of ours."""
    locale = get_locale()
    return Language(locale.language if locale and locale.language in LANGUAGES else "en")
