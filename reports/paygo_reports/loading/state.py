"""A loaded book's closing state, for work that carries on from it."""

from paygo.inputs.rule_files import load_rules
from paygo.rules import RuleSet
from paygo_plugins.bookkeeper import Bookkeeper
from paygo_plugins.chart import Chart
from paygo_plugins.journal import Journal
from paygo_plugins.language.years import gather_facts
from paygo_plugins.metadata import GENERATED
from paygo_plugins.pipeline import book_folder
from paygo_reports.loading.book import Book


def closing_state(book: Book, rules: RuleSet | None = None) -> Bookkeeper:
    """Keep the book once more: its entries hold the balances, but not the life tables."""
    entries = [entry for entry in book.entries if entry.meta["filename"] != GENERATED]
    facts, folder = gather_facts(entries, book.options), book_folder(book.options)
    journal = Journal(Chart(book.options), facts.currency, folder, facts.sound_years.start)
    keeper = Bookkeeper(journal, facts, rules or load_rules(book.rule_set, folder), [])
    keeper.keep(entries)
    return keeper
