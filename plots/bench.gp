# Data: bench-ratios.csv
# Title: Benchmark. Against the faster of FINUFFT and ducc0
# Caption: Our time over that of one type-3 NUFFT by the faster peer, on one thread, on the same
# points and at the same error. The orange marks are the targets.

WIDTH = 7; HEIGHT = 6
@OPEN
ratios = csv("new", "bench-ratios")

is_type3(measure) = is("section", "type3") && is("measure", measure)
# The cases, in their order in the file.
cases = ""
stats ratios using (is_type3("once") && is("subject", "nufft") ? \
    (cases = cases . " " . strcol("case"), 1) : NaN) nooutput
place(name) = sum [i = 1:words(cases)] (word(cases, i) eq name ? i : 0)
array subjects[4] = ["nufft", "auto nu=0", "auto nu=0.5", "auto nu=1000"]
array titles[4] = ["type-3 NUFFT", "Hankel, order 0", "order 1/2", "order 1000"]
array colours[4] = [GREY, BLUE, SKY, GREEN]
x(i) = place(strcol("case")) + (i - 2.5) * 0.2
chosen(measure, i, name) = only(is_type3(measure) && is("subject", subjects[i]), name)

set xrange [0.4:words(cases) + 0.6]
set yrange [0:*]
set xtics () rotate by 30 right noenhanced font ",7.5"
set for [i = 1:words(cases)] xtics add (word(cases, i) i)
set grid noxtics
set key above horizontal maxrows 1
set style fill solid noborder
set boxwidth 0.19
set ylabel "our time / the peer's"
set multiplot layout 2,1
do for [measure in "once again"] {
    set title measure eq "once" ? "Plan and execute" : "Execute again"
    plot for [i = 1:4] ratios using (x(i)):(chosen(measure, i, "value")) \
            with boxes linecolor rgb colours[i] title titles[i], \
        for [i = 1:4] ratios using (x(i) - 0.1):(chosen(measure, i, "target")):(0.2):(0) \
            with vectors nohead linewidth 2 linecolor rgb VERMILION title (i == 1 ? "target" : "")
}
unset multiplot
