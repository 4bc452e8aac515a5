"""Every claim reaches each verdict on made-up results, and only for its own cause."""

import math

import made_up
from common import run_cases
from report.claims import CLAIMS
from report.results import Results
from report.rules import Verdict

FAST = {"method": "subdivision"}
BASE = FAST | {"points": "fourier-bessel", "order": 0, "tol": 1e-8}
# claim: the file, the rows that decide it, the column to spoil, and a factor that spoils it.
DECIDED_BY = {
    "crossover": ("fig1-expansions.csv", {"x": 33}, "asymptotic_error", 3),
    "slope-n": ("fig3-scaling.csv", FAST | {"varied": "n", "n": 1e8}, "seconds", 5),
    "slope-m": ("fig3-scaling.csv", FAST | {"varied": "m", "m": 1e8}, "seconds", 0.2),
    "slope-p": ("fig3-scaling.csv", FAST | {"p": 1e9}, "seconds", 5),
    "direct-p": ("fig3-scaling.csv", {"method": "direct", "p": 1e9}, "seconds", 10),
    "slope-fourier-bessel": ("fig4-cases.csv", BASE | {"n": 2**16}, "seconds", 3),
    "slope-log-spaced": ("fig4-cases.csv", {"points": "log-spaced", "n": 2**16}, "seconds", 0.3),
    "slope-direct": ("fig4-cases.csv", {"method": "direct", "n": 2**16}, "seconds", 0.3),
    "cost-log-spaced": ("fig4-cases.csv", FAST | {"points": "log-spaced"}, "seconds", 0.5),
    "cost-order": ("fig4-cases.csv", FAST | {"order": 100}, "seconds", 2.1),
    "cost-tolerance": ("fig4-cases.csv", FAST | {"tol": 1e-4}, "seconds", 2),
    "error-follows": ("fig5-accuracy.csv", FAST | {"n": 1e3, "tol": "1e-7"}, "error", 21),
    "floor-1e3": ("fig5-accuracy.csv", FAST | {"n": 1e3, "tol": "1e-15"}, "error", 6),
    "floor-1e5": ("fig5-accuracy.csv", FAST | {"n": 1e5}, "error", 3.1),
    "floor-1e7": ("fig5-accuracy.csv", FAST | {"n": 1e7}, "error", 3.1),
    "floor-limit": ("fig5-accuracy.csv", FAST | {"n": 1e7}, "error", 0.3),
    "floor-growth": ("fig5-accuracy.csv", FAST | {"n": 1e3, "tol": "1e-15"}, "error", 0.1),
    "error-disk": ("fig6-timing.csv", {"method": "nufft2d", "omega_max": 2**9}, "error", 11),
    "cost-1d": ("fig6-timing.csv", FAST | {"omega_max": 64, "n": 1e7}, "seconds", 0.4),
    "nodes-1d": ("fig6-timing.csv", FAST | {"omega_max": 2**15}, "nodes", 2),
    "nodes-2d": ("fig6-timing.csv", {"method": "nufft2d", "omega_max": 2**15}, "nodes", 0.5),
    "slope-2d": ("fig6-timing.csv", {"method": "nufft2d", "omega_max": 2**12}, "seconds", 2),
    "cost-2d": ("fig6-timing.csv", FAST | {"n": 1000}, "seconds", 400),
}


def claims_with(verdict, folder, files):
    results = Results(made_up.write(folder, files))
    return {claim.name for claim in CLAIMS if claim.judge(results).verdict is verdict}


def spoiled(file, cells, column, factor):
    files = made_up.tables()
    for row in files[file]:
        if cells.items() <= row.items():
            row[column] *= factor
    return files


def test_every_claim_holds_on_the_papers_numbers(folder):
    assert claims_with(Verdict.HELD, folder, made_up.tables()) == set(DECIDED_BY)
    assert len(CLAIMS) == len(DECIDED_BY)


def test_each_claim_alone_does_not_hold_when_its_rows_are_wrong(folder):
    for name, fault in DECIDED_BY.items():
        assert claims_with(Verdict.DID_NOT_HOLD, folder, spoiled(*fault)) == {name}, name


def test_no_claim_holds_on_nan(folder):
    for name, (file, cells, column, _) in DECIDED_BY.items():
        files = spoiled(file, cells, column, math.nan)
        assert name in claims_with(Verdict.DID_NOT_HOLD, folder, files), name


def test_the_crossover_needs_its_place_and_both_term_counts(folder):
    for column, factor in [("crossover", 1.002), ("wimp_terms", 2), ("hankel_terms", 2)]:
        files = spoiled("fig1-expansions.csv", {}, column, factor)
        assert claims_with(Verdict.DID_NOT_HOLD, folder, files) == {"crossover"}, column


def test_nothing_is_reached_without_files(folder):
    assert claims_with(Verdict.NOT_REACHED, folder, {}) == set(DECIDED_BY)


def test_small_or_skipped_cases_leave_claims_not_reached(folder):
    def is_large(row):
        limits = {"n": 4096, "m": 4096, "p": 1e6, "omega_max": 512}
        return any(row.get(column, 0) > limit for column, limit in limits.items())

    def skipped(row):
        return row | {"status": "skipped", "seconds": "", "error": ""}

    tables = made_up.tables().items()
    small = {name: [row for row in rows if not is_large(row)] for name, rows in tables}
    unfit = {
        name: [skipped(row) if is_large(row) else row for row in rows] for name, rows in tables
    }
    for files in small, unfit:
        beyond = set(DECIDED_BY) - {"crossover", "error-follows", "floor-1e3", "error-disk"}
        assert claims_with(Verdict.NOT_REACHED, folder, files) == beyond


def test_values_are_those_of_the_rows(folder):
    results = Results(made_up.write(folder, made_up.tables()))
    values = {claim.name: claim.judge(results).value for claim in CLAIMS}
    assert values["slope-direct"] == "slope 2.00 for n from 2^12 to 2^16"
    assert values["cost-order"] == "26× at n = 2^20"
    assert values["floor-1e7"] == "2e-9, which is 1× 2e-9"
    assert values["crossover"] == "z = 31.5157, L = 31, M = 4, error 5e-13"


run_cases(globals())
