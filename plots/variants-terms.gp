# Data: variants.csv
# Title: Variants. Does the heuristic find the best M?
# Caption: Time of subdivision for each fixed number M of pairs of terms in Hankel's expansion. The
# ring marks the paper's heuristic, and the dashed line is the time with M chosen per block.

WIDTH = 9; HEIGHT = 3.3
@OPEN
NAME = "variants"
array sets[5] = ["fourier-bessel", "fourier-bessel", "fourier-bessel", "fourier-bessel", "log-spaced"]
array orders[5] = [0, 0, 0, 20, 0]
array digits[5] = [4, 8, 12, 8, 8]
in_curve(i) = is("family", "terms") && is("points", sets[i]) && column("order") == orders[i] && \
    abs(log10(column("tol")) + digits[i]) < 0.01
seconds(i, setting) = only(in_curve(i) && is("setting", setting), "seconds")
fixed(i) = only(in_curve(i) && !is("setting", "heuristic") && !is("setting", "per-block"), "seconds")

set logscale y; set format y "%g"
set ytics () scale 0.6, 0
set for [decade = -5:2] for [step in "1 2 5"] ytics add (step * 10.**decade)
set xrange [0.5:20.5]; set xtics 1, 1 font ",8"
set autoscale yfix; set offsets 0, 0, graph 0.25, graph 0.05
set xlabel "{/:Italic M}"; set ylabel "time (s)"
set key top right
set multiplot layout 1, 2
do for [panel = 0:1] {
    first = 1 + 3 * panel; last = 3 + 2 * panel
    plot for [run in RUNS] for [i = first:last] csv(run, NAME) using "terms":(fixed(i)) @CURVE \
            linecolor rgb ink(run, colour(i)) pointtype marker(i) title legend(run, \
            sprintf("%s, ν = %d, ε = 10^{-%d}", sets[i], orders[i], digits[i])), \
        for [i = first:last] csv("new", NAME) using "terms":(seconds(i, "heuristic")) \
            with points pointtype 6 pointsize 1.6 linewidth 2 linecolor rgb colour(i) notitle, \
        for [i = first:last] csv("new", NAME) using (0.5):(seconds(i, "per-block")):(20):(0) \
            with vectors nohead dashtype (6, 4) linecolor rgb colour(i) notitle
}
unset multiplot
