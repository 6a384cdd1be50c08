"""Warnings for a user's settings of a scenario that are accepted, but change no figure."""

from collections.abc import Iterable, Iterator

from paygo.errors import Problem
from paygo.inputs.scenario_files import OwnSetting
from paygo.studies.scenario import Scenario
from paygo.studies.trials import TRIAL_PATHS, Trial

_OF_RANDOM_PATHS = ("volatility", "persistence", "correlation", "history", "block_years")
_GIVES_WAY_TO = {"birth_growth": "fertility", "real_return": "fund_return"}


def idle_settings(
    trial: Trial, variants: Iterable[tuple[OwnSetting, Scenario]], is_random: bool
) -> Iterator[Problem]:
    """Warn of each setting whose variant, the scenario without it, gives the same figures.

    A setting that only repeats a value, or that a later one overrides, gets no warning.
    """
    for setting, variant in variants:
        is_of_paths = setting.keys[0] in _OF_RANDOM_PATHS
        if variant.is_like(trial.scenario) or (not is_of_paths and trial.differs(variant)):
            continue
        if setting.keys[0] == "real_debt_rate" and setting.file:
            continue  # A file provides for a debt that a reform or a longer run may bring.
        # A file serves all runs, so its randomness is tried even where this run has none.
        on_paths = is_random or (is_of_paths and bool(setting.file))
        if on_paths and trial.differs(variant, TRIAL_PATHS):
            continue
        if is_of_paths and not on_paths:
            reason = "acts only on random paths. Add --paths or --path"
        else:
            reason = _reason(setting, trial, variant, on_paths)
        yield Problem(f'"{".".join(setting.keys)}" {reason}.', "", setting.file, setting.line)


def _reason(setting: OwnSetting, trial: Trial, variant: Scenario, on_paths: bool) -> str:
    scenario, until = trial.scenario, trial.until
    if min((year for _, year in scenario.starts - variant.starts), default=until) > until:
        return f"is set only for years after {until}"
    stated = {name for name, _ in scenario.starts}
    for name in setting.keys:
        if _GIVES_WAY_TO.get(name) in stated:
            return f'has no effect where "{_GIVES_WAY_TO[name]}" is set'
    where = f", in a trial of {len(TRIAL_PATHS)} random paths" if on_paths else ""
    return f"changes no figure up to {until}{where}"
