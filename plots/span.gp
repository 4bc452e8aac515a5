# call "plots/span.gp" NAME EXPRESSION
#
# Sets LOW and HIGH to the least and greatest positive value of a `using` expression over NAME.csv,
# baseline included, so that several panels can share a logarithmic axis.

LOW = NaN; HIGH = NaN
do for [span_run in RUNS] {
    undefine SPAN_*
    stats [*:*][*:*] csv(span_run, ARG1) using (value_ = @ARG2, value_ > 0 ? value_ : NaN) \
        name "SPAN" nooutput
    if (exists("SPAN_min")) {
        LOW = LOW < SPAN_min ? LOW : SPAN_min
        HIGH = HIGH > SPAN_max ? HIGH : SPAN_max
    }
}
