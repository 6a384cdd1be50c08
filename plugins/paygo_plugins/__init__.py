"""Beancount plugins that keep a pension system's books.

plugin "paygo_plugins" "sweden"
"""

from paygo_plugins.pipeline import keep_books

__plugins__ = (keep_books,)
