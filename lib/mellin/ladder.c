#include "lib/mellin/ladder.h"

#include "nufft/once.h"
#include "nufft/parallel.h"

#include <gsl/gsl_linalg.h>
#include <stdlib.h>

/* Least squares on quarter cells, out to where the last tap's window ends. */
enum { STEPS = 4, MAX_ROWS = STEPS * (NUFHT_TAPS + 8) };

static nufht_taps fitted[NUFFT_WINDOW_SHAPES];

/* GSL works on views here, so it neither allocates nor has cause to call its error handler. */
static void fit_taps(const void *argument) {
    nufft_window_shape shape = *(const nufft_window_shape *)argument;
    int unknowns = 3 * shape.half_width, rows = 4 * STEPS * shape.half_width;
    double phi[2 * MAX_ROWS], matrix[MAX_ROWS * NUFHT_TAPS], target[MAX_ROWS], residual[MAX_ROWS];
    for (int i = 0; i < 2 * rows; i++)
        phi[i] = nufft_window_value(shape, (double)i / STEPS);
    for (int row = 0; row < rows; row++) {
        target[row] = nufft_window_value(shape, 0.5 * row / STEPS);
        for (int j = 0; j < unknowns; j++) /* the taps are even in j */
            matrix[row * unknowns + j] = phi[abs(row - STEPS * j)] + (j ? phi[row + STEPS * j] : 0);
    }
    double reflectors[NUFHT_TAPS], taps[NUFHT_TAPS + 1] = {0};
    gsl_matrix_view a = gsl_matrix_view_array(matrix, (size_t)rows, (size_t)unknowns);
    gsl_vector_view tau = gsl_vector_view_array(reflectors, (size_t)unknowns);
    gsl_vector_view x = gsl_vector_view_array(taps, (size_t)unknowns);
    gsl_vector_view b = gsl_vector_view_array(target, (size_t)rows);
    gsl_vector_view rest = gsl_vector_view_array(residual, (size_t)rows);
    gsl_linalg_QR_decomp(&a.matrix, &tau.vector);
    gsl_linalg_QR_lssolve(&a.matrix, &tau.vector, &b.vector, &x.vector, &rest.vector);
    for (int k = 0; k < NUFHT_TAPS; k++) {
        fitted[shape.index].even[k] = taps[abs(2 * k - NUFHT_TAPS)];
        fitted[shape.index].odd[k] = taps[abs(2 * k + 1 - NUFHT_TAPS)];
    }
}

const nufht_taps *nufht_taps_get(nufft_window_shape shape) {
    static nufft_once done[NUFFT_WINDOW_SHAPES];
    nufft_run_once(&done[shape.index], fit_taps, &shape);
    return &fitted[shape.index];
}

typedef struct {
    const nufht_taps *taps;
    nufht_cells input, output;
    ptrdiff_t fresh;
} rung;

static nufht_cells part_of(nufht_cells cells, size_t first, size_t end) {
    return (nufht_cells){cells.origin, cells.from + (ptrdiff_t)first, cells.from + (ptrdiff_t)end};
}

static void descend_range(void *context, size_t first, size_t end) {
    const rung *job = context;
    nufht_ladders()->descend(job->taps, job->input, part_of(job->output, first, end), job->fresh);
}

static void ascend_range(void *context, size_t first, size_t end) {
    const rung *job = context;
    nufht_ladders()->ascend(job->taps, job->input, part_of(job->output, first, end));
}

void nufht_descend(const nufht_taps *taps, nufht_cells fine, nufht_cells coarse, ptrdiff_t fresh,
                   int threads) {
    nufft_parallel_ranges(threads, (size_t)(coarse.to - coarse.from), 2, descend_range,
                          &(rung){taps, fine, coarse, fresh});
}

void nufht_ascend(const nufht_taps *taps, nufht_cells coarse, nufht_cells fine, int threads) {
    nufft_parallel_ranges(threads, (size_t)(fine.to - fine.from), 1, ascend_range,
                          &(rung){taps, coarse, fine, 0});
}
