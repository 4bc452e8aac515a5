"""The claims of Beckman and O'Neil's paper. Ours is `subdivision` wherever theirs is the NUFHT."""

import math

from .rules import Cells, Claim, Crossover, Curve, Floor, FollowsTolerance, Ratio, Slope

# A logarithm adds about 0.1 to a slope at these sizes; caches and fixed costs bend it either way.
LINEAR = (0.75, 1.3)
QUADRATIC = (1.7, 2.3)
# Costs are compared with the authors' own timings at n = 2^20, to within this factor.
COST_FACTOR = 2


def scaling(varied: str, method: str = "subdivision") -> Curve:
    return Curve("fig3-scaling.csv", varied, "seconds", {"varied": varied, "method": method})


def case(**changes: str | float) -> Curve:
    base: Cells = {"points": "fourier-bessel", "order": 0, "tol": 1e-8, "method": "subdivision"}
    return Curve("fig4-cases.csv", "n", "seconds", base | changes)


def cost(slow: Curve, fast: Curve, published: float) -> Ratio:
    return Ratio(slow, fast, 2**18, published / COST_FACTOR, published * COST_FACTOR)


def errors(n: float) -> Curve:
    return Curve("fig5-accuracy.csv", "tol", "error", {"n": n, "method": "subdivision"})


def disk(method: str, y: str) -> Curve:
    return Curve("fig6-timing.csv", "omega_max", y, {"method": method}, at_least_of="n")


CLAIMS = [
    Claim(
        "crossover",
        1,
        "For J₀ and ε = 1e-12, 31 local and 4 asymptotic terms meet near z = 31.5.",
        Crossover("fig1-expansions.csv", 31.5, (31, 4)),
    ),
    Claim("slope-n", 3, "Time grows like n.", Slope(scaling("n"), 5e6, *LINEAR)),
    Claim("slope-m", 3, "Time grows like m.", Slope(scaling("m"), 5e6, *LINEAR)),
    Claim("slope-p", 3, "Time grows like p log p.", Slope(scaling("p"), 1e8, *LINEAR)),
    Claim(
        "direct-p",
        3,
        "The time of direct summation does not depend on p.",
        Slope(scaling("p", "direct"), 1e8, -0.1, 0.1, last=6),
    ),
    Claim(
        "slope-fourier-bessel",
        4,
        "On Fourier–Bessel points, time grows like n log n.",
        Slope(case(), 2**18, *LINEAR),
    ),
    Claim(
        "slope-log-spaced",
        4,
        "On log-spaced points, time grows like n log n.",
        Slope(case(points="log-spaced"), 2**18, *LINEAR),
    ),
    Claim(
        "slope-direct",
        4,
        "The time of direct summation grows like n².",
        Slope(case(method="direct"), 2**14, *QUADRATIC),
    ),
    Claim(
        "cost-log-spaced",
        4,
        "Log-spaced points cost 11× as much as Fourier–Bessel ones in the authors' timings "
        "(“up to an order of magnitude”).",
        cost(case(points="log-spaced"), case(), 11.4),
    ),
    Claim(
        "cost-order",
        4,
        "Order 100 costs 26× as much as order 0 in the authors' timings "
        "(“almost two orders of magnitude”).",
        cost(case(order=100), case(), 26),
    ),
    Claim(
        "cost-tolerance",
        4,
        "ε = 1e-15 costs 5× as much as ε = 1e-4 in the authors' timings "
        "(“about an order of magnitude”).",
        cost(case(tol=1e-15), case(tol=1e-4), 5.3),
    ),
    Claim(
        "error-follows",
        5,
        "At n = 1e3 the error follows ε down to the floor.",
        FollowsTolerance(errors(1e3), 1e-13, 0.01, 10),
    ),
    Claim("floor-1e3", 5, "At n = 1e3 the error stops near 1e-13.", Floor(errors(1e3), 1e-13)),
    Claim("floor-1e5", 5, "At n = 1e5 the error stops near 1e-11.", Floor(errors(1e5), 1e-11)),
    Claim("floor-1e7", 5, "At n = 1e7 the error stops near 2e-9.", Floor(errors(1e7), 2e-9)),
    Claim(
        "nodes-1d",
        6,
        "The Hankel transform needs O(ω_max) quadrature nodes.",
        Slope(disk("subdivision", "nodes"), 2**12, *LINEAR, last=2),
    ),
    Claim(
        "nodes-2d",
        6,
        "The 2D NUFFT needs O(ω_max²) quadrature nodes.",
        Slope(disk("nufft2d", "nodes"), 2**12, *QUADRATIC, last=2),
    ),
    Claim(
        "slope-2d",
        6,
        "At the smallest n, the 2D NUFFT's time grows at least like ω_max².",
        Slope(disk("nufft2d", "seconds"), 2**12, QUADRATIC[0], math.inf, last=2),
    ),
    Claim(
        "cost-2d",
        6,
        "At ω_max = 2^15 and the smallest n, the 2D NUFFT is “orders of magnitude” slower.",
        Ratio(disk("nufft2d", "seconds"), disk("subdivision", "seconds"), 2**15, 100, math.inf),
    ),
]
