# call "plots/span.gp" NAME EXPRESSION
#
# Sets LOW and HIGH to the least and greatest positive value of a `using` expression over NAME.csv,
# baseline included, so that panels can share a logarithmic axis. Both are NaN if there is none.

LOW = NaN; HIGH = NaN
do for [span_run in RUNS] {
    undefine SPAN_*
    # Other rows count as zeros, since stats complains if it is left with none.
    stats [*:*][*:*] csv(span_run, ARG1) using (value_ = @ARG2, value_ > 0 ? value_ : 0) \
        name "SPAN" nooutput
    if (exists("SPAN_max") && SPAN_max > 0) {
        HIGH = HIGH > SPAN_max ? HIGH : SPAN_max
        stats [*:*][*:*] csv(span_run, ARG1) using (value_ = @ARG2, value_ > 0 ? value_ : HIGH) \
            name "SPAN" nooutput
        LOW = LOW < SPAN_min ? LOW : SPAN_min
    }
}
