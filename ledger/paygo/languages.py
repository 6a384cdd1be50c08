"""The languages that statements and reports are written in."""

# Each language, with the locale whose numbers, dates and lists it follows.
LOCALES = {"en": "en_GB", "sv": "sv_SE", "ja": "ja_JP"}
LANGUAGES = tuple(LOCALES)
