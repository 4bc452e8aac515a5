/* For *_simd.c files: polynomials on a group of `ways` vectors at once, which hides the latency of
 * Horner's rule. `ways` is a constant wherever these are inlined. */
#ifndef NUFHT_DIRECT_GROUP_H
#define NUFHT_DIRECT_GROUP_H

#include "lib/direct/piecewise.h"
#include "nufft/simd.h"

enum { MAX_WAYS = 4 };

#define EACH_WAY(w) UNROLL for (int w = 0; w < ways; w++) /* NOLINT(bugprone-macro-parentheses) */

VEC_INLINE void polynomial(int ways, const double *coefficients, int terms, const vec *x, vec *y) {
    EACH_WAY(w) y[w] = vec_set(coefficients[terms - 1]);
    for (int k = terms - 2; k >= 0; k--) {
        EACH_WAY(w) y[w] = vec_fma(y[w], x[w], vec_set(coefficients[k]));
    }
}

/* Each lane's piece, and its place there. */
typedef struct {
    vec_bits piece[MAX_WAYS];
    vec t[MAX_WAYS];
} places;

VEC_INLINE void locate_even(const nufht_piecewise *function, vec u, places *at, int w) {
    u = vec_min(u, vec_set(function->top));
    vec rounded = u + VEC_ROUNDER;
    at->piece[w] = (vec_bits)rounded - (vec_bits)vec_set(VEC_ROUNDER);
    at->t[w] = u - (rounded - VEC_ROUNDER);
}

VEC_INLINE void locate_geometric(const nufht_piecewise *function, vec u, places *at, int w) {
    vec_unsigned one = (vec_unsigned)vec_set(1);
    vec_unsigned bits = (vec_unsigned)vec_max(vec_min(u, vec_set(function->top)), vec_set(1));
    at->piece[w] = (vec_bits)((bits - one) >> (52 - NUFHT_OCTAVE_BITS));
    at->t[w] = (vec)(bits << (12 + NUFHT_OCTAVE_BITS) >> 12 | one) - 1.5;
}

/* Sorted points seldom span more than LANES pieces. Then one load and one permutation fetch a
 * coefficient for every lane, several times faster than a gather. */
#if defined(SIMD_AVX512)
VEC_INLINE vec_bits window_pattern(vec_bits offset) {
    return offset;
}

VEC_INLINE vec from_window(const double *window, vec_bits pattern) {
    return _mm512_permutexvar_pd((__m512i)pattern, vec_load(window));
}
#elif defined(SIMD_AVX2)
/* AVX2 permutes only halves of doubles. */
VEC_INLINE vec_bits window_pattern(vec_bits offset) {
    return offset << 1 | ((offset << 1) + 1) << 32;
}

VEC_INLINE vec from_window(const double *window, vec_bits pattern) {
    return (vec)_mm256_permutevar8x32_ps((__m256)vec_load(window), (__m256i)pattern);
}
#else
VEC_INLINE vec_bits window_pattern(vec_bits offset) {
    return offset;
}

VEC_INLINE vec from_window(const double *window, vec_bits pattern) {
    return vec_gather(window, pattern);
}
#endif

VEC_INLINE vec piecewise_by_gather(const nufht_piecewise *function, vec_bits piece, vec t) {
    vec y = vec_set(0);
    for (int k = function->terms - 1; k >= 0; k--)
        y = vec_fma(y, t, vec_gather(function->coefficients + k * function->stride, piece));
    return y;
}

/* `lowest` is the lane that should have the lowest piece. */
VEC_INLINE void piecewise(int ways, const nufht_piecewise *function, const places *at, int lowest,
                          vec *y) {
    int64_t first[MAX_WAYS];
    vec_bits pattern[MAX_WAYS], offsets = {0};
    EACH_WAY(w) {
        first[w] = at->piece[w][lowest];
        offsets |= at->piece[w] - first[w];
    }
    if (LANES > 2 && vec_any((offsets & -LANES) != 0)) {
        EACH_WAY(w) y[w] = piecewise_by_gather(function, at->piece[w], at->t[w]);
        return;
    }
    const double *row = function->coefficients + (function->terms - 1) * function->stride;
    EACH_WAY(w) {
        pattern[w] = window_pattern(at->piece[w] - first[w]);
        y[w] = from_window(row + first[w], pattern[w]);
    }
    while (row != function->coefficients) {
        row -= function->stride;
        EACH_WAY(w) y[w] = vec_fma(y[w], at->t[w], from_window(row + first[w], pattern[w]));
    }
}

#endif
