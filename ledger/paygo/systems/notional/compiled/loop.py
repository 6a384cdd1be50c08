"""One year on each path in turn: population, life tables, the year-step and the duration."""

from collections.abc import Callable

from paygo.actuarial import population, turnover
from paygo.actuarial.formulas import decay, quotient
from paygo.actuarial.population import SHARE_OF_GIRLS, Levels
from paygo.arithmetic import Floats
from paygo.systems.notional.compiled import rows
from paygo.systems.notional.compiled.compiling import compile_loop, in_loop, sum_of
from paygo.systems.notional.compiled.layout import (
    FROM_THE_BOOK,
    NOT_REPLACED,
    ByPath,
    DivisorSources,
    History,
    Rows,
    SharedYear,
)
from paygo.systems.notional.compiled.step import step_cohorts
from paygo.systems.notional.projected_cohorts import Totals
from paygo.systems.notional.year import IndexFactors


def _loop_for(source_digest: str) -> Callable[..., None]:
    def step_paths(
        states: Rows, workspace: Rows, history: History, year: SharedYear, by_path: ByPath
    ) -> None:
        source_digest  # noqa: B018  See `compile_loop`.
        work = workspace[0]
        for age in range(year.ages):
            work.retiring[age] = year.law.retiring[age]
            work.inherits_at_once[age] = year.law.inherits_at_once[age]
        for path in range(len(states)):
            state, rates = states[path], history.rates[year.rates_slot, path]
            each = by_path.levels[:, path]
            levels = Levels(each[0], each[1], each[2], each[3], each[4])
            by_path.births[path] = _bear(state, work, year, levels, by_path.births[path])
            _fetch_tables(state, history, year, path)
            _survive(state, work, year, levels, rates)
            _fetch_balances(state, year.ages)
            _earn(work, year, by_path.wage_levels[path])
            if year.fixes_divisors:
                _fix_divisors(work, history, year, path)
            _expect(state, work, history, year, path)
            _find_divisors(work, history, year, path)
            _fetch_population(states, history, year, min(path + 1, len(states) - 1))
            each = by_path.factors[:, path]
            step_cohorts(state, work, year, IndexFactors(each[0], each[1], each[2], each[3]))
            for row in range(len(by_path.movements)):
                by_path.movements[row, path] = sum_of(work.moved[row], 0, year.ages)
            for row, total in enumerate(_totals(work, year)):
                by_path.totals[row, path] = total

    return step_paths


@in_loop
def _fetch_tables(state: Rows, history: History, year: SharedYear, path: int) -> None:
    for slot in year.legal.slots:
        rows.fetch_ahead(history.rates[slot, path], year.first_pension_age, year.ages)
    for slot in year.expected.slots:
        rows.fetch_ahead(history.rates[slot, path], year.first_valued_age, year.ages)
    for row in state.values, state.first_year, state.survival:
        rows.fetch_ahead(row, year.first_valued_age, year.ages)


@in_loop
def _fetch_balances(state: Rows, ages: int) -> None:
    for row in state.active, state.retired, state.credits, state.undistributed:
        rows.fetch_ahead(row, 0, ages)


@in_loop
def _fetch_population(states: Rows, history: History, year: SharedYear, path: int) -> None:
    rows.fetch_ahead(states[path].women, 0, year.ages)
    rows.fetch_ahead(states[path].men, 0, year.ages)
    rows.fetch_ahead(history.rates[year.rates_slot, path], 0, year.ages)


@in_loop
def _bear(state: Rows, work: Rows, year: SharedYear, levels: Levels, last_births: Floats) -> Floats:
    """Make everyone a year older, and add the year's births. Returns their number."""
    ages, patterns = year.ages, year.patterns
    rows.a_year_older(state.women, work.women, ages)
    rows.a_year_older(state.men, work.men, ages)
    for age in range(rows.padded(ages)):
        work.people_last_year[age] = state.women[age] + state.men[age]
        migrants = levels.migrants_of_each_sex * patterns.migration[age]
        women = population.mean_women(state.women[age], work.women[age], migrants)
        work.flow[age] = women * patterns.fertility[age]
    births = population.births_in_year(sum_of(work.flow, 0, ages), last_births, levels)
    work.women[0], work.men[0] = births * SHARE_OF_GIRLS, births * (1 - SHARE_OF_GIRLS)
    return births


@in_loop
def _survive(state: Rows, work: Rows, year: SharedYear, levels: Levels, rates: Floats) -> None:
    """Set the population at the year's end, and the year's death rates."""
    ages, patterns = year.ages, year.patterns
    for age in range(rows.padded(ages)):
        rates[age] = population.death_rate_of_both_sexes(
            patterns.death_rates[age], work.women[age], work.men[age], levels
        )
    for age in range(rows.padded(ages)):
        work.observed[age] = decay(rates[age])
    for age in range(rows.padded(ages)):
        rate = patterns.cohort_death_rates[age]
        migrants = levels.migrants_of_each_sex * patterns.migration[age]
        women = population.people_at_year_end(
            work.women[age], levels.mortality_of_women * rate, migrants
        )
        men = population.people_at_year_end(work.men[age], levels.mortality_of_men * rate, migrants)
        state.women[age], state.men[age], work.people[age] = women, men, women + men
    top = ages - 1
    state.women[top] = state.men[top] = work.people[top] = work.observed[top] = 0


@in_loop
def _earn(work: Rows, year: SharedYear, wage_level: float) -> None:
    for age in range(rows.padded(year.ages)):
        work.earnings[age] = work.people[age] * year.earnings_per_head[age] * wage_level
        work.contributions[age] = work.earnings[age] * year.law.contribution_rate


@in_loop
def _fix_divisors(work: Rows, history: History, year: SharedYear, path: int) -> None:
    ages = year.ages - year.first_pension_age
    rows.pool(work, year.legal, history, path, year.first_pension_age, ages)
    rows.value_annuities(work, year.terms, ages)
    for age in range(ages):
        history.divisors[year.divisors_slot, age, path] = work.values[age]


@in_loop
def _find_divisors(work: Rows, history: History, year: SharedYear, path: int) -> None:
    """Without legal divisors, accounts are converted at the opening economic ones."""
    for age in range(rows.padded(year.ages)):
        work.divisors[age], work.recalculation[age] = work.opening_values[age], 1.0
    if not year.has_legal_divisors:
        return
    for age in range(year.first_pension_age, year.ages):
        work.divisors[age] = _divisor(year.in_force, history, year, path, age)
        if year.replaced.slots[age] != NOT_REPLACED:
            preliminary = _divisor(year.replaced, history, year, path, age)
            work.recalculation[age] = preliminary / work.divisors[age]


@in_loop
def _divisor(
    sources: DivisorSources, history: History, year: SharedYear, path: int, age: int
) -> float:
    slot = sources.slots[age]
    if slot == FROM_THE_BOOK:
        return sources.booked[age]
    return history.divisors[slot, age - year.first_pension_age, path]


@in_loop
def _expect(state: Rows, work: Rows, history: History, year: SharedYear, path: int) -> None:
    """Hand the opening economic divisors to the step, and put the closing ones in their place."""
    first, ages = year.first_valued_age, year.ages - year.first_valued_age
    rows.copy(state.values[first:], work.opening_values[first:], ages)
    rows.next_age(state.values[first:], work.next_opening[first:], ages)
    rows.copy(state.first_year[first:], work.opening_first_year[first:], ages)
    rows.copy(state.survival[first:], work.opening_survival[first:], ages)
    rows.pool(work, year.expected, history, path, first, ages)
    rows.value_annuities(work, year.old_terms, ages)
    rows.next_age(work.values, work.next_on_old_terms[first:], ages)
    if year.changes_terms:
        rows.value_annuities(work, year.terms, ages)
    rows.next_age(work.values, work.next_closing[first:], ages)
    rows.copy(work.values, state.values[first:], ages)
    rows.copy(work.first_year, state.first_year[first:], ages)
    rows.copy(work.survival, state.survival[first:], ages)


@in_loop
def _duration(work: Rows, year: SharedYear) -> Floats:
    first, ages = year.first_valued_age, year.ages
    share_retired = year.law.share_retired[first:]
    for age in range(ages - first):
        work.flow[age] = turnover.paid_out_at_age(
            share_retired[age], year.terms.discounts[age], work.survivors[age], work.first_year[age]
        )
    paid_out_at = first + rows.mean_age(work, ages - first)
    if year.law.counts_migration:
        for age in range(rows.padded(ages - 1)):
            people, a_year_ago = work.people[age + 1], work.people_last_year[age]
            work.flow[age] = turnover.growth_of_cohort(people, a_year_ago)
        rows.survivors(work.flow, work.survivors, ages)
    for age in range(rows.padded(ages)):
        per_head = quotient(work.earnings[age], work.people[age])
        alive = work.survivors[age]
        work.flow[age] = turnover.paid_in_at_age(per_head, alive, year.birth_sizes[age])
    return paid_out_at - rows.mean_age(work, ages)


@in_loop
def _totals(work: Rows, year: SharedYear) -> Totals:
    first, retirement_age = year.first_earning_age, year.law.retirement_age
    return Totals(
        payroll=sum_of(work.earnings, 0, year.ages),
        contributions=sum_of(work.contributions, 0, year.ages),
        duration=_duration(work, year),
        population=sum_of(work.people, 0, year.ages),
        working_population=sum_of(work.people, first, retirement_age),
        working_payroll=sum_of(work.earnings, first, retirement_age),
        reaching_retirement=work.people_last_year[retirement_age - 1],
        new_pensions=work.new_pensions[retirement_age],
    )


step_paths = compile_loop(_loop_for)
