"""Every text that people read, and how each language writes numbers, dates and lists."""

from paygo.languages import LANGUAGES
from paygo_reports.translations.language import Language, decimals_of, precision

__all__ = ["LANGUAGES", "Language", "decimals_of", "precision"]
