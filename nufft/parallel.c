#include "nufft/parallel.h"

#include <omp.h>

/* Waking a thread and moving its data between caches costs up to a few tens of microseconds. */
static const double least_nanoseconds_per_thread = 60e3;

int nufft_thread_limit(int option) {
    int threads = option > 0 ? option : omp_get_max_threads();
    return threads < NUFFT_MAX_THREADS ? threads : NUFFT_MAX_THREADS;
}

int nufft_threads_for(int threads, double nanoseconds) {
    double useful = nanoseconds / least_nanoseconds_per_thread;
    return useful >= threads ? threads : useful >= 1 ? (int)useful : 1;
}

void nufft_parallel_for(int threads, size_t count, nufft_task *run, void *context) {
    if (threads <= 1 || count <= 1) {
        for (size_t task = 0; task < count; task++)
            run(context, task, 0);
        return;
    }
#pragma omp parallel for schedule(dynamic) num_threads(threads)
    for (size_t task = 0; task < count; task++)
        run(context, task, omp_get_thread_num());
}
