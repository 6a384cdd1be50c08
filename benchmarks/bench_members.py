"""A year's roll of a synthetic register: the rules beside OpenFisca, the job beside bare PyArrow.

OpenFisca pins its own libraries, so it gets an environment of its own:

    python -m venv /tmp/openfisca && /tmp/openfisca/bin/pip install openfisca-core
    python benchmarks/bench_members.py --openfisca /tmp/openfisca/bin/python

Without --openfisca that comparison is left out. With it, the run needs about 5 GB of memory.
"""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from harness import ROOT, best_times, report, run

YEAR, PREMIUM_RETURN, ROUNDS = 2019, "0.05", 3
KINDS = ("incomes", "deaths", "retirements", "entrants")
CHECKED_COHORTS = (1954, 1975)  # One that retires, and one that works.
BARE_PYARROW = """
import glob, sys, pyarrow as pa, pyarrow.parquet as pq
members, target, *events = sys.argv[1:]
tables = [pq.ParquetFile(path).read() for path in events]
cohorts = [pq.ParquetFile(path).read() for path in glob.glob(members + "/*")]
pq.write_table(pa.concat_tables(cohorts), target)
"""


def event_files(root):
    return {kind: root / "events" / f"{kind}.parquet" for kind in KINDS}


def whole_job(folder, members):
    """Both are timed as programs, from start to exit. Ids are sparse and events unsorted."""
    root = folder / str(members)
    run("paygo", "members", "synthesize", "-o", root, "--members", members, "--year", YEAR - 1)
    files = event_files(root)
    flags = [part for kind, path in files.items() for part in (f"--{kind}", path)]
    flags += ["--year", YEAR, "--premium-return", PREMIUM_RETURN]
    ours, bare = [], []
    for _ in range(ROUNDS):
        ours.append(run("paygo", "members", "roll", root, *flags))
        shutil.rmtree(root / str(YEAR))
        opening = root / str(YEAR - 1) / "members"
        bare.append(run("python", "-c", BARE_PYARROW, opening, folder / "bare", *files.values()))
    report(f"Roll of {members:,}, over PyArrow", min(ours).seconds, min(bare).seconds, "at most 3")
    print(f"  Peak memory: {max(r.megabytes for r in ours):.0f} MB (target: under 1,000)")
    return root, min(ours).seconds


def cohorts_in_memory(root):
    """By birth year, the arguments of the rules."""
    from paygo.inputs.tables import TableOptions
    from paygo.members.basis import with_yearly_values
    from paygo.members.economy import Economy
    from paygo.members.register.estimates import with_estimates
    from paygo.members.register.events import events_by_cohort, open_sources
    from paygo.members.register.frame import Frame
    from paygo.members.register.manifest import Register
    from paygo.members.register.storage import members_of
    from paygo.members.terms import YearTerms

    register = Register.read(root)
    rules, mortality = register.basis.load(root)
    rules = with_yearly_values(rules, {"premium_return": {YEAR: Decimal(PREMIUM_RETURN)}})
    terms = YearTerms(Economy(rules), mortality, YEAR)
    paths = {kind: str(path) for kind, path in event_files(root).items()}
    sources = open_sources(paths, TableOptions(), range(YEAR, YEAR + 1))
    cohorts = {}
    for born, (frame, events) in events_by_cohort(register, sources, rules).items():
        legacy = 0
        if born in register.cohorts:
            stored = register.members(born)
            stored = with_estimates(stored, register.lacking, YEAR, terms.of_cohort(born))
            frame = Frame.joined([stored, frame])
            legacy = register.cohorts[born].legacy
        cohorts[born] = members_of(frame), events, terms.of_cohort(born), legacy
    return cohorts


def run_openfisca(python, folder, cohorts):
    import numpy as np

    names = ("account_before", "credit_before", "pension_before", "premium_before", "drawn_before")
    names += ("married", "residence", "premium_credit_before", "basis_account_before")
    names += ("basis_credit_before", "basis_pension_before", "years_before")
    names += ("income", "drawn", "month", "cohort")
    parts = [(*m, *e, np.full(len(e[0]), n)) for n, (m, e, _, _) in enumerate(cohorts.values())]
    columns = map(np.concatenate, zip(*parts, strict=True))
    np.savez(folder / "members.npz", **dict(zip(names, columns, strict=True)))
    terms = [cohort[2] for cohort in cohorts.values()]
    law = {name: float(v) for part in terms[0][:3] for name, v in part._asdict().items()}
    tables = {n: [float(getattr(t.cohort, n)) for t in terms] for n in terms[0].cohort._fields}
    tables["legacy"] = [cohort[3] for cohort in cohorts.values()]
    (folder / "terms.json").write_text(json.dumps({"year": YEAR, "law": law, "cohorts": tables}))
    command = [python, Path(__file__).with_name("openfisca_members.py"), folder, str(ROUNDS)]
    seconds = float(subprocess.check_output(command))
    return seconds, dict(np.load(folder / "openfisca.npz"))


def print_errors(name, results, exact):
    import numpy as np

    errors = np.abs([results[line].astype(np.int64) - exact[line] for line in exact])
    wrong = f"{errors.any(axis=0).sum():,} of {errors.shape[1]:,} members wrong"
    print(f"  {name}: {wrong}, by {errors.sum():,} kronor in all and {errors.max()} at most")


def rules_alone(python, folder, root):
    import numpy as np

    from paygo.members.step import roll_cohort

    sys.path.append(str(ROOT / "tests"))
    from members import plain

    def roll_all():
        for arguments in cohorts.values():
            roll_cohort(*arguments)

    cohorts = cohorts_in_memory(root)
    seconds, theirs = run_openfisca(python, folder, cohorts)
    (our_seconds,) = best_times([roll_all], ROUNDS)
    report("OpenFisca, over the rules", seconds, our_seconds, "at least 4")

    ours = {line: [] for line in theirs}
    for arguments in cohorts.values():
        outcome = roll_cohort(*arguments)
        amounts = outcome.flows() | outcome.closing._asdict()
        for line, parts in ours.items():
            parts.append(amounts[line])
    ours = {line: np.concatenate(parts) for line, parts in ours.items()}
    print_errors("OpenFisca, against paygo", theirs, ours)

    people, fund = [], Fraction(PREMIUM_RETURN)
    for born in CHECKED_COHORTS:
        members, events, terms, legacy = cohorts[born]
        cohort = plain.people_of(members, events)
        people += plain.roll(cohort, YEAR, born, terms.cohort, legacy, fund)
    exact = {line: np.array([person[line] for person in people]) for line in theirs}
    sizes = [len(cohort[1].income) for cohort in cohorts.values()]
    checked = np.repeat([born in CHECKED_COHORTS for born in cohorts], sizes)
    for name, results in (("OpenFisca", theirs), ("paygo", ours)):
        sample = {line: values[checked] for line, values in results.items()}
        print_errors(f"{name}, against exact fractions", sample, exact)


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--members", type=int, default=10_000_000)
    parser.add_argument("--openfisca", metavar="PYTHON", help="a Python that has openfisca-core")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder, sizes = Path(name), [arguments.members * n // 10 for n in (1, 5, 10)]
        (_, small), (_, middle), (root, large) = (whole_job(folder, size) for size in sizes)
        first, second = (middle - small) / 4, (large - middle) / 5
        report(
            "A tenth more members: late, over early", second, first, "about 1, for linear growth"
        )
        if arguments.openfisca:
            rules_alone(arguments.openfisca, folder, root)
        else:
            print("OpenFisca is left out. --help says how to add it.")


if __name__ == "__main__":
    main()
