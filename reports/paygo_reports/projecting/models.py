"""The one place that picks the model for a book."""

from paygo.studies.projection import Model
from paygo_plugins.bookkeeper import is_of_a_scheme
from paygo_plugins.language.years import gather_facts
from paygo_reports.loading.book import Book
from paygo_reports.loading.state import closing_state
from paygo_reports.projecting.notional import NotionalModel


def model_of(book: Book) -> Model:
    if not is_of_a_scheme(gather_facts(book.entries, book.options)):
        return NotionalModel(book)
    # Only a scheme's book pays for these.
    from paygo.systems.scheme.keeper import SchemeKeeper
    from paygo_reports.schemes.model import SchemeModel
    from paygo_reports.schemes.outlook_model import OutlookModel

    keeper = closing_state(book)
    assert keeper.scheme is not None
    if isinstance(keeper.scheme, SchemeKeeper):
        return SchemeModel(book, keeper, keeper.scheme)
    return OutlookModel(book, keeper, keeper.scheme)
