/* The window on the vector layer, for *_simd.c files only. */
#ifndef NUFFT_WINDOW_SIMD_H
#define NUFFT_WINDOW_SIMD_H

#include "nufft/simd.h"
#include "nufft/window.h"

/* 1 / phi^ at this share of the band's edge, from -1 to 1. Four chains hide the latency. */
VEC_INLINE vec window_inverse(const nufft_window *window, vec share) {
    vec x = vec_fma(share + share, share, vec_set(-1)), square = x * x, fourth = square * square;
    const double *group = window->inverse + (window->inverse_terms - 1) / 4 * 4;
    vec a = vec_set(group[0]), b = vec_set(group[1]), c = vec_set(group[2]), d = vec_set(group[3]);
    while (group != window->inverse) {
        group -= 4;
        a = vec_fma(a, fourth, vec_set(group[0]));
        b = vec_fma(b, fourth, vec_set(group[1]));
        c = vec_fma(c, fourth, vec_set(group[2]));
        d = vec_fma(d, fourth, vec_set(group[3]));
    }
    vec root = vec_fma(vec_fma(d, x, c), square, vec_fma(b, x, a));
    return (root * root) * (root * root);
}

#endif
