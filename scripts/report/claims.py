"""The claims of Beckman and O'Neil's paper. Ours is `subdivision` wherever theirs is the NUFHT.

The authors' values come from the timings and plots in the history of their FastHankelTransform.jl.
"""

import math

from .rules import (
    Cells,
    Claim,
    Crossover,
    Curve,
    Floor,
    FollowsTolerance,
    LargestError,
    Ratio,
    Slope,
)

# A logarithm adds about 0.1 to a slope at these sizes; caches and fixed costs bend it either way.
LINEAR = (0.75, 1.3)
QUADRATIC = (1.7, 2.3)
# Costs are compared with the authors' own timings at their largest n, to within a factor.
COST_SIZE = 2**20
COST_FACTOR = 2


def scaling(varied: str, method: str = "subdivision") -> Curve:
    return Curve("fig3-scaling.csv", varied, "seconds", {"varied": varied, "method": method})


def case(**changes: str | float) -> Curve:
    base: Cells = {"points": "fourier-bessel", "order": 0, "tol": 1e-8, "method": "subdivision"}
    return Curve("fig4-cases.csv", "n", "seconds", base | changes)


def cost(name: str, text: str, slow: Curve, fast: Curve, published: float) -> Claim:
    rule = Ratio(slow, fast, COST_SIZE, published / COST_FACTOR, published * COST_FACTOR)
    return Claim(name, 4, text, f"{published}×", rule)


def errors(n: float) -> Curve:
    return Curve("fig5-accuracy.csv", "tol", "error", {"n": n, "method": "subdivision"})


def disk(method: str, y: str) -> Curve:
    return Curve("fig6-timing.csv", "omega_max", y, {"method": method}, at_least_of="n")


def low_frequencies(method: str) -> Curve:
    return Curve("fig6-timing.csv", "n", "seconds", {"method": method, "omega_max": 64})


CLAIMS = [
    Claim(
        "crossover",
        1,
        "For J₀ and ε = 1e-12, 31 local and 4 asymptotic terms meet near z = 31.5.",
        "z = 31.5157",
        Crossover("fig1-expansions.csv", 31.5, (31, 4)),
    ),
    Claim("slope-n", 3, "Time grows like n.", "1.01", Slope(scaling("n"), 5e6, *LINEAR)),
    Claim("slope-m", 3, "Time grows like m.", "0.97", Slope(scaling("m"), 5e6, *LINEAR)),
    Claim("slope-p", 3, "Time grows like p log p.", "1.00", Slope(scaling("p"), 1e8, *LINEAR)),
    Claim(
        "direct-p",
        3,
        "The time of direct summation does not depend on p.",
        "0.00",
        Slope(scaling("p", "direct"), 1e8, -0.1, 0.1, last=6),
    ),
    Claim(
        "slope-fourier-bessel",
        4,
        "On Fourier–Bessel points, time grows like n log n.",
        "0.85",
        Slope(case(), 2**20, *LINEAR),
    ),
    Claim(
        "slope-log-spaced",
        4,
        "On log-spaced points, time grows like n log n.",
        "1.14",
        Slope(case(points="log-spaced"), 2**20, *LINEAR),
    ),
    Claim(
        "slope-direct",
        4,
        "The time of direct summation grows like n².",
        "2.01",
        Slope(case(method="direct"), 2**16, *QUADRATIC),
    ),
    cost(
        "cost-log-spaced",
        "Log-spaced points are “up to an order of magnitude” slower than Fourier–Bessel ones.",
        case(points="log-spaced"),
        case(),
        11.4,
    ),
    cost(
        "cost-order",
        "Order 100 is “almost two orders of magnitude” slower than order 0.",
        case(order=100),
        case(),
        26,
    ),
    cost(
        "cost-tolerance",
        "ε = 1e-15 is “about an order of magnitude” slower than ε = 1e-4.",
        case(tol=1e-15),
        case(tol=1e-4),
        5.3,
    ),
    Claim(
        "error-follows",
        5,
        "At n = 1e3 the error follows ε down to the floor.",
        "0.27 to 1.3",
        FollowsTolerance(errors(1e3), 1e-13, 0.01, 10),
    ),
    Claim(
        "floor-1e3",
        5,
        "At n = 1e3 the error gets down to about 1e-13.",
        "7.6e-14",
        Floor(errors(1e3), 1e-13, is_upper_bound=True),
    ),
    Claim(
        "floor-1e5",
        5,
        "At n = 1e5 the error gets down to about 1e-11.",
        "1.3e-11",
        Floor(errors(1e5), 1e-11, is_upper_bound=True),
    ),
    Claim(
        "floor-1e7",
        5,
        "At n = 1e7 the error gets down to about 2e-9.",
        "3e-9",
        Floor(errors(1e7), 2e-9, is_upper_bound=True),
    ),
    Claim(
        "floor-limit",
        5,
        "At n = 1e7 it gets no lower: “at most 9 digits”.",
        "3e-9",
        Floor(errors(1e7), 2e-9, is_upper_bound=False),
    ),
    Claim(
        "floor-growth",
        5,
        "The floor grows like n.",
        "1.17",
        Slope(
            Curve("fig5-accuracy.csv", "n", "error", {"tol": 1e-15, "method": "subdivision"}),
            1e6,
            *LINEAR,
        ),
    ),
    Claim(
        "error-disk",
        6,
        "Both quadratures reach an absolute error of 1e-12.",
        "",
        LargestError("fig6-timing.csv", 1e-12),
    ),
    Claim(
        "nodes-1d",
        6,
        "The Hankel transform needs O(ω_max) quadrature nodes.",
        "",
        Slope(disk("subdivision", "nodes"), 2**12, *LINEAR, last=2),
    ),
    Claim(
        "nodes-2d",
        6,
        "The 2D NUFFT needs O(ω_max²) quadrature nodes.",
        "",
        Slope(disk("nufft2d", "nodes"), 2**12, *QUADRATIC, last=2),
    ),
    Claim(
        "slope-2d",
        6,
        "At the smallest n, the 2D NUFFT's time grows at least like ω_max².",
        "2.87",
        Slope(disk("nufft2d", "seconds"), 2**12, QUADRATIC[0], math.inf, last=2),
    ),
    Claim(
        "cost-1d",
        6,
        "At ω_max = 64, the Hankel transform is often slower than the 2D NUFFT.",
        "18×",
        Ratio(low_frequencies("subdivision"), low_frequencies("nufft2d"), 5e5, 1, math.inf),
    ),
    Claim(
        "cost-2d",
        6,
        "At ω_max = 2^15 and the smallest n, the 2D NUFFT is “orders of magnitude” slower.",
        "3150×",
        Ratio(disk("nufft2d", "seconds"), disk("subdivision", "seconds"), 2**15, 100, math.inf),
    ),
]
