# call "plots/panels.gp" NAME
#
# Time against achieved error, in one panel for each problem of a comparison of variants. It sets
# WIDTH and HEIGHT, and opens the output. Names from the file are only ever assigned and shown, so
# they stay text.

NAME = ARG1
stats csv("new", NAME) using "panel" name "PANEL" nooutput
stats csv("new", NAME) using (strlen(strcol("variant"))) name "LETTERS" nooutput
panels = int(PANEL_max)
across = panels < 3 ? panels : panels == 4 ? 2 : 3
down = (panels + across - 1) / across
# Inches: the axes, and the room on each side of them.
AXES_WIDTH = across == 1 ? 4 : 2.4; AXES_HEIGHT = across == 1 ? 3 : 2
LEFT = 0.75; KEY = 0.4 + 0.056 * LETTERS_max; ABOVE = 0.35; BELOW = 0.6
WIDTH = across * (LEFT + AXES_WIDTH + KEY); HEIGHT = down * (ABOVE + AXES_HEIGHT + BELOW)
@OPEN

# Beyond this many curves, those with a number for a setting are drawn in grey and share an entry.
MOST_COLOURS = 8
after_equals(name) = name[strstrt(name, "=") + 1:strstrt(name, "=") + 1]
is_grey(i) = curves > MOST_COLOURS && strstrt("0123456789", after_equals(names[i])) > 0
entry(i) = !is_grey(i) ? names[i] : i > 1 && is_grey(i - 1) ? "" : \
    names[i][1:strstrt(names[i], "=")] . "number"
problem(dummy) = strcol("points") . ", order " . strcol("order") . ", " . \
    strcol("n") . " × " . strcol("m")
milliseconds(condition) = 1e3 * \
    only(condition && column("panel") == panel && problem(0) eq heading, "seconds")
# An error of exactly zero has no place on a logarithmic axis.
achieved(error) = error < 1e-17 ? 1e-17 : error

set multiplot layout down, across \
    margins LEFT / WIDTH, 1 - KEY / WIDTH, BELOW / HEIGHT, 1 - ABOVE / HEIGHT \
    spacing (LEFT + KEY) / WIDTH, (ABOVE + BELOW) / HEIGHT
set key at graph 1.01, 1 top left invert noenhanced font ",7.5" samplen 1
set xlabel "error achieved" offset 0, 0.4; set ylabel "time (ms)"
do for [panel = 1:panels] {
    unset logscale
    stats [*:*][*:*] csv("new", NAME) using (only(column("panel") == panel, "curve")) \
        name "CURVES" nooutput
    curves = int(CURVES_max)
    array names[curves]; array ran[curves]
    do for [i = 1:curves] { ran[i] = 0 }
    stats [*:*][*:*] csv("new", NAME) using (column("panel") != panel ? NaN : \
        (i = int(column("curve")), names[i] = strcol("variant"), heading = problem(0), \
        ran[i] = ran[i] || is("status", "ok"))) nooutput
    # Last to first, so that the first lies on top.
    drawn = ""
    do for [i = curves:1:-1] { if (ran[i]) { drawn = sprintf("%s %d", drawn, i) } }

    set title heading noenhanced font ",9.5" offset 0, -0.5
    call "plots/span.gp" NAME "achieved(only(column('panel') == panel, 'error'))"
    set xrange [LOW < 1e-15 ? LOW / 3 : 3e-16:HIGH > 1e-4 ? HIGH * 3 : 3e-4]
    call "plots/span.gp" NAME "milliseconds(1)"
    @LOG_AXES
    set xtics 1e-16, 1e4; unset mxtics
    if (HIGH / LOW > 30) {
        set yrange [LOW / 1.5:HIGH * 1.5]
    } else {
        unset logscale y; set format y "%g"
        set yrange [0:HIGH > 0 ? HIGH * 1.1 : 1]
    }
    if (drawn eq "") {
        plot 0 with lines linecolor rgb BLACK title "all skipped"
        continue
    }
    plot for [run in RUNS] for [k in drawn] csv(run, NAME) \
        using (achieved(only(1, "error"))):(milliseconds(is("variant", names[int(k)]))) @CURVE \
        linecolor rgb ink(run, is_grey(int(k)) ? 0xb0b0b0 : colour(int(k))) \
        pointtype (is_grey(int(k)) ? 6 : marker(int(k))) title legend(run, entry(int(k)))
}
unset multiplot
