# call "plots/panels.gp" NAME
#
# Time against achieved error, in one panel for each problem of a comparison of variants. It sets
# WIDTH and HEIGHT, and opens the output.

NAME = ARG1
stats csv("new", NAME) using "panel" name "PANEL" nooutput
panels = int(PANEL_max)
across = panels < 3 ? panels : panels == 4 ? 2 : 3
down = (panels + across - 1) / across
WIDTH = across == 1 ? 6 : 4.2 * across; HEIGHT = across == 1 ? 4 : 3.1 * down
@OPEN
# Beyond this many curves, those with a number for a setting are drawn in grey and share an entry.
MOST_COLOURS = 8

in_panel = "column('panel') == panel"
# An error of exactly zero has no place on a logarithmic axis.
achieved = "(e = only(column('panel') == panel, 'error'), e == 0 ? 1e-17 : e)"
set multiplot layout down, across
do for [panel = 1:panels] {
    # The names are only ever assigned and shown, so they stay text.
    stats [*:*][*:*] csv("new", NAME) using (only(@in_panel, "curve")) name "CURVES" nooutput
    curves = int(CURVES_max)
    array names[curves]
    stats [*:*][*:*] csv("new", NAME) using (@in_panel ? (names[int(column("curve"))] = \
        strcol("variant"), heading = strcol("points") . ", order " . strcol("order") . ", " . \
        strcol("n") . " × " . strcol("m"), 1) : NaN) nooutput
    is_grey(i) = curves > MOST_COLOURS && strstrt("0123456789", \
        names[i][strstrt(names[i], "=") + 1:strstrt(names[i], "=") + 1]) > 0
    entry(i) = !is_grey(i) ? names[i] : i > 1 && is_grey(i - 1) ? "" : \
        names[i][1:strstrt(names[i], "=")] . "a number"

    unset logscale
    call "plots/span.gp" NAME "only(column('panel') == panel, 'seconds')"
    set title heading noenhanced font ",9.5"
    if (!(HIGH > 0)) {
        set multiplot next
        continue
    }
    @LOG_AXES
    set yrange [LOW / 1.25:HIGH * 1.25]
    if (HIGH / LOW < 30) {
        set format y "%g"
        set ytics autofreq nologscale
        unset logscale y
        set yrange [0:HIGH * 1.1]
    } else {
        set ytics autofreq logscale
    }
    set xrange [1e-17:1e-2]; set xtics 1e-16, 1e4
    set xlabel "error achieved"; set ylabel "time (s)"
    set key outside right top invert noenhanced font ",7.5" samplen 1
    plot for [run in RUNS] for [i = curves:1:-1] csv(run, NAME) \
        using (@achieved):(only(@in_panel && is("variant", names[i]), "seconds")) @CURVE \
        linecolor rgb ink(run, is_grey(i) ? 0xb0b0b0 : colour(i)) \
        pointtype (is_grey(i) ? 6 : marker(i)) title legend(run, entry(i))
}
unset multiplot
