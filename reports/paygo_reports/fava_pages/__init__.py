"""The pension statements as a page in Fava. A book switches it on with:

2000-01-01 custom "fava-extension" "paygo_reports.fava_pages"
"""

from http import HTTPStatus
from typing import Any

from fava.context import g
from fava.ext import FavaExtensionBase, extension_endpoint
from flask import Response, abort, current_app
from flask_babel import get_locale  # type: ignore[import-untyped]
from markupsafe import Markup

from paygo_reports.fava_pages.defaults import hide_installed_files, set_defaults
from paygo_reports.fava_pages.escaping import escape_journal
from paygo_reports.translations import LANGUAGES, Language
from paygo_reports.writing.posted_ledger import posted_ledger


class Pension(FavaExtensionBase):
    """Fava finds this class, and shows `templates/Pension.html` at /extension/Pension/."""

    has_js_module = True

    @property
    def report_title(self) -> str:  # type: ignore[override]
        return _language()("fava.title")

    def after_load_file(self) -> None:
        set_defaults(self.ledger)
        hide_installed_files(self.ledger)

    def before_request(self) -> None:
        escape_journal(current_app.jinja_env)

    def page(self) -> Markup:
        # Matplotlib is loaded when the page is first asked for, not whenever Fava starts.
        from paygo_reports.fava_pages.page import render_page

        return Markup(render_page(g.filtered, _language(), current_app.config["INCOGNITO"]))

    @extension_endpoint
    def outlook(self) -> Response:
        from paygo_reports.fava_pages.outlook import render_outlook

        self._refuse_unless_shown()
        return Response(render_outlook(self.ledger.beancount_file_path, _language()))

    @extension_endpoint
    def posted(self) -> Response:
        """Fava's own Export copies each entry from its file, and a generated one has none."""
        self._refuse_unless_shown()
        entries: Any = self.ledger.all_entries
        return Response(
            posted_ledger(entries, self.ledger.options),
            mimetype="text/plain",
            headers={"Content-Disposition": "attachment; filename=posted.beancount"},
        )

    def _refuse_unless_shown(self) -> None:
        """What the page would not show is not given out by its address either."""
        if current_app.config["INCOGNITO"]:
            abort(HTTPStatus.FORBIDDEN, _language()("fava.incognito"))
        if self.ledger.load_errors:
            abort(HTTPStatus.CONFLICT, _language()("fava.errors"))


def _language() -> Language:
    """In Fava's language, where that is one of ours."""
    locale = get_locale()
    return Language(locale.language if locale and locale.language in LANGUAGES else "en")
