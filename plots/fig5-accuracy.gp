# Data: fig5-accuracy.csv
# Title: Figure 5. Error against tolerance
# Caption: Relative 2-norm error of a Fourier–Bessel series of order 0 with 1000 random nonzero
# coefficients, against direct sums on sampled rows. The dashed line is error = ε. Rounding ωr to
# a double sets a floor that rises with n. Left: the paper's panel, with its method (subdivision).

WIDTH = 9; HEIGHT = 3.3
@OPEN
NAME = "fig5-accuracy"
error(method, n) = only(is("method", method) && column("n") == n, "error")

# The powers of ten that occur as n.
POWERS = ""
do for [power=1:9] {
    stats csv("new", NAME) using (column("n") == 10**power) name "HAS" nooutput
    if (HAS_max > 0) { POWERS = sprintf("%s %d", POWERS, power) }
}

@LOG_AXES
set xrange [4e-16:3e-4]
set yrange [4e-16:2e-3]
set xtics 1e-15, 1e5
set ytics 1e-15, 1e5
unset mxtics; unset mytics
set xlabel "{/:Italic ε}"
set ylabel "relative ℓ^2 error"
set multiplot layout 1, 3 margins 0.085, 0.985, 0.17, 0.91 spacing 0.04
do for [method in "subdivision mellin auto"] {
    set title method offset 0, -0.6
    plot x @GUIDE, for [run in RUNS] for [i=1:words(POWERS)] csv(run, NAME) \
        using "tol":(error(method, 10**int(word(POWERS, i)))) @CURVE \
        linecolor rgb ink(run, colour(i)) pointtype marker(i) \
        title legend(run, sprintf("{/:Italic n} = 10^%s", word(POWERS, i)))
    unset ylabel; set format y ""; unset key
}
unset multiplot
