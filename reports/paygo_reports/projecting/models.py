"""The one place that picks the model for a book."""

from paygo_reports.loading.book import Book
from paygo_reports.projecting.model import Model
from paygo_reports.projecting.notional import NotionalModel


def model_of(book: Book) -> Model:
    return NotionalModel(book)
