"""What to say when an optional dependency is not installed."""

from paygo.errors import InputError, Problem


def missing_extra(extra: str, cause: str) -> InputError:
    remedy = f'Install paygo\'s extra "{extra}": pip install ".[{extra}]" in its folder.'
    return InputError(Problem(cause, remedy))
