"""How Fava's own pages show a pension system, unless the book says otherwise."""

from fava.core import FavaLedger

from paygo.inputs.rule_files import shipped_rule_files
from paygo.inputs.shipped_folders import is_users_own


def set_defaults(ledger: FavaLedger) -> None:
    stated = {
        str(entry.values[0].value).replace("_", "-")
        for entry in ledger.all_entries_by_type.Custom
        if entry.type == "fava-option" and entry.values
    }
    options = ledger.fava_options
    if "default-page" not in stated:
        # Fava has no option for the interval, but its links carry it from page to page.
        options.default_page += "?interval=year"
    if "locale" not in stated:  # With no locale, Fava does not separate thousands.
        options.locale = options.language or "en"
        ledger.format_decimal.load_file()


def hide_installed_files(ledger: FavaLedger) -> None:
    """The editor offers every file that was read, but an installed one serves other books too."""
    is_own_book = is_users_own(ledger.beancount_file_path)
    rule_sets = shipped_rule_files().values()
    ledger.options["include"] = [
        file
        for file in ledger.options["include"]
        if file not in rule_sets and (is_users_own(file) or not is_own_book)
    ]
