/* The window on the vector layer, for *_simd.c files only. */
#ifndef NUFFT_WINDOW_SIMD_H
#define NUFFT_WINDOW_SIMD_H

#include "nufft/simd.h"
#include "nufft/window.h"

/* 1 / phi^ at this share of the band's edge, from -1 to 1. Two chains halve the latency. */
VEC_INLINE vec window_inverse(const nufft_window *window, vec share) {
    vec x = vec_fma(share + share, share, vec_set(-1)), square = x * x;
    int d = (window->inverse_terms - 1) / 2;
    vec even = vec_set(window->inverse[2 * d]), odd = vec_set(window->inverse[2 * d + 1]);
    while (d-- > 0) {
        even = vec_fma(even, square, vec_set(window->inverse[2 * d]));
        odd = vec_fma(odd, square, vec_set(window->inverse[2 * d + 1]));
    }
    vec root = vec_fma(odd, x, even);
    return (root * root) * (root * root);
}

#endif
