# Data: fig2-subdivision.csv fig2-curve.csv
# Title: Figure 2. Subdivision of the matrix
# Caption: The curve ωr = z splits the matrix into local (red) and asymptotic (blue) entries. Each
# level cuts the mixed blocks (grey) at a point on the curve. Order 0, ε = 1e-15, 1000 log-spaced
# points r and 1000 equispaced frequencies ω.

WIDTH = 9; HEIGHT = 2.65
@OPEN
unset label BASELINE_LABEL
blocks = csv("new", "fig2-subdivision")
curve = csv("new", "fig2-curve")
stats blocks using "column_end":"row_end" name "SIZE" nooutput

set multiplot layout 1, 4 margins 0.04, 0.99, 0.1, 0.89 spacing 0.02
set size ratio -1
set xrange [0:SIZE_max_x]
set yrange [SIZE_max_y:0]
set border 15 front linewidth 2
unset tics
unset grid
unset key
CURVE_ON_TOP = "curve using (column('local_columns')):(column('row') + 0.5) " \
    . "with lines linewidth 4 linecolor rgb BLACK"

set title "(a) {/:Italic ωr} = {/:Italic z}" offset 0, -0.6
set xlabel "{/:Italic r}_1 < ⋯ < {/:Italic r_n}" offset 0, 0.6
set ylabel "{/:Italic ω_m} > ⋯ > {/:Italic ω}_1" offset 0.6, 0
set object 1 rectangle from graph 0, 0 to graph 1, 1 behind fillcolor rgb ASYMPTOTIC fillstyle solid
set label 1 "{/:Bold local}" at graph 0.22, 0.82 center front textcolor rgb "white"
set label 2 "{/:Bold asymptotic}" at graph 0.63, 0.3 center front
plot curve using "local_columns":"row" with filledcurves x=0 linecolor rgb LOCAL fillstyle solid, \
    @CURVE_ON_TOP
unset object 1; unset label 1; unset label 2; unset xlabel; unset ylabel

fill(kind) = kind eq "local" ? LOCAL : kind eq "asymptotic" ? ASYMPTOTIC : 0x555555
BOX = "(only(column('level') == level, 'column_begin')):(column('row_begin')):" \
    . "(column('column_begin')):(column('column_end')):(column('row_begin')):(column('row_end'))"
do for [level=1:3] {
    set title sprintf("(%s) level %d", word("b c d", level), level)
    plot blocks using @BOX:(fill(strcol("kind"))) with boxxyerror linewidth 2 \
            linecolor rgb variable fillstyle solid border rgb "black", \
        @CURVE_ON_TOP
}
unset multiplot
