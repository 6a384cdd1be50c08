"""A system that is known only by a published outlook of its cash."""
