/* The gnuplot script for --plot. It holds its own data and writes a PNG to standard output. */
#ifndef CLI_PLOT_SCRIPT_H
#define CLI_PLOT_SCRIPT_H

#include "cli/job.h"

void write_plot_script(const job *work, FILE *script);

#endif
