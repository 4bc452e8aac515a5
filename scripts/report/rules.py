"""The kinds of rule that turn rows into a verdict. Each states itself from the numbers it uses."""

import math
import statistics
from dataclasses import dataclass
from enum import Enum
from typing import Protocol

from .results import Results, Row


class Verdict(Enum):
    HELD = "held"
    DID_NOT_HOLD = "did not hold"
    NOT_REACHED = "not reached at this scale"


Outcome = tuple[str, Verdict]
Cells = dict[str, str | float]


def decided(value: str, held: bool) -> Outcome:
    return value, Verdict.HELD if held else Verdict.DID_NOT_HOLD


def short(value: float) -> str:
    """Three digits, with exponents as people type them: 26.3, 1e5, 2e-9."""
    mantissa, _, exponent = f"{value:.3g}".partition("e")
    return f"{mantissa}e{int(exponent)}" if exponent else mantissa


def size(value: float) -> str:
    power = math.log2(value) if value > 0 else 0.0
    return f"2^{power:.0f}" if power >= 6 and power.is_integer() else short(value)


def stopped_short(name: str, reached: list[float]) -> Outcome:
    value = f"{name} reached {size(max(reached))}" if reached else "not measured"
    return value, Verdict.NOT_REACHED


def logarithm(value: float) -> float:
    return math.log(value) if 0 < value < math.inf else math.nan


def worst(values: list[float]) -> float:
    return math.nan if any(map(math.isnan, values)) else max(values)


@dataclass(frozen=True)
class Curve:
    """Column y against column x, in the rows of a file that have certain cells."""

    file: str
    x: str
    y: str
    cells: Cells
    at_least_of: str = ""  # keeps only the rows where this column is least

    def points(self, results: Results) -> dict[float, float]:
        rows = results.select(self.file, **self.cells)
        if self.at_least_of and rows:
            least = min(row.number(self.at_least_of) for row in rows)
            rows = [row for row in rows if row.matches(self.at_least_of, least)]
        return dict(sorted((row.number(self.x), row.number(self.y)) for row in rows))


class Rule(Protocol):
    def statement(self) -> str: ...
    def apply(self, results: Results) -> Outcome: ...


@dataclass(frozen=True)
class Slope:
    curve: Curve
    reach: float
    low: float
    high: float
    last: int = 3

    def statement(self) -> str:
        band = f"at least {self.low}" if math.isinf(self.high) else f"{self.low} to {self.high}"
        return (
            f"The log–log slope of {self.curve.y} over the last {self.last} values of "
            f"{self.curve.x} is {band}. Needs {self.curve.x} ≥ {size(self.reach)}."
        )

    def apply(self, results: Results) -> Outcome:
        points = self.curve.points(results)
        xs = list(points)[-self.last :]
        if len(xs) < self.last or xs[-1] < self.reach:
            return stopped_short(self.curve.x, xs)
        slope = statistics.linear_regression(
            [logarithm(x) for x in xs], [logarithm(points[x]) for x in xs]
        ).slope
        value = f"slope {slope:.2f} for {self.curve.x} from {size(xs[0])} to {size(xs[-1])}"
        return decided(value, self.low <= slope <= self.high)


@dataclass(frozen=True)
class Ratio:
    slow: Curve
    fast: Curve
    reach: float
    low: float
    high: float

    def statement(self) -> str:
        band = f"{short(self.low)} to {short(self.high)}"
        band = f"at least {short(self.low)}" if math.isinf(self.high) else band
        return (
            f"The ratio of the times at the largest {self.slow.x} that both ran is {band}. "
            f"Needs {self.slow.x} ≥ {size(self.reach)}."
        )

    def apply(self, results: Results) -> Outcome:
        slow, fast = self.slow.points(results), self.fast.points(results)
        shared = sorted(slow.keys() & fast.keys())
        if not shared or shared[-1] < self.reach:
            return stopped_short(self.slow.x, shared)
        x = shared[-1]
        ratio = slow[x] / fast[x] if fast[x] > 0 else math.nan
        value = f"{short(ratio)}× at {self.slow.x} = {size(x)}"
        return decided(value, self.low <= ratio <= self.high)


@dataclass(frozen=True)
class FollowsTolerance:
    errors: Curve
    tightest: float
    low: float
    high: float

    def statement(self) -> str:
        return f"error / ε is {self.low} to {self.high} for every ε ≥ {short(self.tightest)}."

    def apply(self, results: Results) -> Outcome:
        errors = self.errors.points(results)
        ratios = [error / tol for tol, error in errors.items() if tol >= self.tightest]
        if not ratios or min(errors) > self.tightest:
            return "not measured", Verdict.NOT_REACHED
        value = f"error / ε from {short(min(ratios))} to {short(worst(ratios))}"
        return decided(value, all(self.low <= ratio <= self.high for ratio in ratios))


@dataclass(frozen=True)
class Floor:
    """One side of a comparison with the paper's floor, so that a verdict says which way it lies."""

    errors: Curve
    published: float
    is_upper_bound: bool
    loosest: float = 1e-14
    factor: float = 3

    def statement(self) -> str:
        side = f"at most {self.factor}×" if self.is_upper_bound else f"at least 1/{self.factor} of"
        return (
            f"The mean error for ε ≤ {short(self.loosest)} is {side} {short(self.published)}. "
            "Needs this n."
        )

    def apply(self, results: Results) -> Outcome:
        errors = [e for tol, e in self.errors.points(results).items() if tol <= self.loosest]
        if not errors:
            return "not measured", Verdict.NOT_REACHED
        floor = statistics.fmean(errors)
        ratio = floor / self.published
        value = f"{short(floor)}, which is {short(ratio)}× {short(self.published)}"
        held = ratio <= self.factor if self.is_upper_bound else ratio >= 1 / self.factor
        return decided(value, held)


@dataclass(frozen=True)
class LargestError:
    file: str
    most: float

    def statement(self) -> str:
        return f"The largest error of any case that ran is at most {short(self.most)}."

    def apply(self, results: Results) -> Outcome:
        errors = [row.number("error") for row in results.select(self.file)]
        if not errors:
            return "not measured", Verdict.NOT_REACHED
        error = worst(errors)
        return decided(f"{short(error)} over {len(errors)} cases", error <= self.most)


@dataclass(frozen=True)
class Crossover:
    file: str
    z: float
    terms: tuple[int, int]
    margin: float = 0.05

    def statement(self) -> str:
        return (
            f"z is within {self.margin} of {self.z}, L = {self.terms[0]}, M = {self.terms[1]}, and "
            "each expansion's absolute error on its own side of z is at most ε."
        )

    def apply(self, results: Results) -> Outcome:
        rows = results.select(self.file)
        if not rows:
            return "not measured", Verdict.NOT_REACHED
        z, tol = rows[0].number("crossover"), rows[0].number("tol")
        terms = rows[0].number("wimp_terms"), rows[0].number("hankel_terms")

        def absolute_error(row: Row) -> float:
            side = "local_error" if row.number("x") <= z else "asymptotic_error"
            return row.number(side) * abs(row.number("bessel"))

        error = worst([absolute_error(row) for row in rows])
        value = f"z = {z:.4f}, L = {terms[0]:.0f}, M = {terms[1]:.0f}, error {short(error)}"
        return decided(
            value, abs(z - self.z) <= self.margin and terms == self.terms and error <= tol
        )


@dataclass(frozen=True)
class Finding:
    claim: "Claim"
    value: str
    verdict: Verdict


@dataclass(frozen=True)
class Claim:
    name: str
    figure: int
    text: str
    published: str  # the rule's value in the authors' own measurements, where they have one
    rule: Rule

    def judge(self, results: Results) -> Finding:
        return Finding(self, *self.rule.apply(results))


def tally(findings: list[Finding]) -> str:
    verdicts = [finding.verdict for finding in findings]
    return ", ".join(f"{verdicts.count(verdict)} {verdict.value}" for verdict in Verdict) + "."
