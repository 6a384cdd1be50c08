"""The engine of paygo: the rules and arithmetic of pension systems."""

from paygo.errors import InputError, Problem

__all__ = ["InputError", "Problem"]
