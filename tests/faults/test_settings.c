#include <fenv.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_sf_bessel.h>
#include <math.h>
#ifdef __x86_64__
#include <xmmintrin.h>
#endif

#include "lib/nufht_integral.h"
#include "tests/faults/guests.h"

static atomic_int gsl_errors;

static void count_error(const char *reason, const char *file, int line, int number) {
    (void)reason, (void)file, (void)line, (void)number;
    gsl_errors++;
}

/* Arguments at which GSL's own functions underflow, overflow or give up. */
static void try_extremes(double nu, nufht_method method) {
    const double r[] = {1e-300, 1e-20, 1e-3, 0.5, 1}, omega[] = {5e-324, 1e-150, 1e-5, 1, 3e3};
    const double c[] = {1, -1e-300, 1e100, 2, 3};
    double g[COUNT(omega)];
    nufht_integral_options options = nufht_default_integral_options();
    options.transform.method = method;
    nufht_status status =
        nufht_transform(nu, COUNT(r), r, c, COUNT(omega), omega, g, &options.transform);
    bool singular = nu > -1 && nu < 0; /* and then J of the least product is beyond a double */
    EXPECT(status == (singular ? NUFHT_ERROR_ENTRY_OVERFLOW : NUFHT_OK) ||
           status == NUFHT_ERROR_ORDER_NOT_COVERED);
    for (options.spline = 0; options.spline <= NUFHT_SPLINE_LINEAR; options.spline++)
        for (size_t n = 2; n <= COUNT(r) && method == NUFHT_METHOD_AUTO; n++)
            EXPECT(nufht_integrate_samples(NUFHT_INTEGRAL_HANKEL, nu, 1, n, r, c, COUNT(omega) - 1,
                                           omega + 1, g, NULL, &options, NULL) == NUFHT_OK);
    EXPECT(nufht_bessel_j(nu, COUNT(omega), omega, g) == NUFHT_OK);
    EXPECT(nufht_bessel_zeros(nu, COUNT(g), g) == NUFHT_OK);
}

static void with_a_gsl_handler(void) {
    static const double orders[] = {-0.999, 0, 1, 2.5, -7, 171, 200, 1000.5, 1e6};
    gsl_set_error_handler(count_error);
    make_all_calls(1);
    for (size_t i = 0; i < COUNT(orders); i++)
        for (nufht_method method = 0; nufht_method_name(method); method++)
            try_extremes(orders[i], method);
    EXPECT(gsl_errors == 0);
    gsl_sf_bessel_Jn(1000, 1e-20);
    EXPECT(gsl_errors > 0);
    EXPECT(gsl_set_error_handler(NULL) == count_error);
}

TEST(the_gsl_handler_is_neither_called_nor_changed) {
    in_new_process(with_a_gsl_handler);
}

/* The control bits of SSE: flush to zero, denormals as zero, rounding and the masks. */
static unsigned vector_mode(void) {
#ifdef __x86_64__
    return _mm_getcsr() & ~(unsigned)_MM_EXCEPT_MASK;
#else
    return 0;
#endif
}

static void check_mode_kept(size_t guest) {
    int rounding = fegetround();
    unsigned mode = vector_mode();
    make_all_calls(guest);
    EXPECT(fegetround() == rounding && vector_mode() == mode);
    /* OpenMP's threads serve the host afterwards. */
#pragma omp parallel num_threads(3)
    EXPECT(fegetround() == rounding && vector_mode() == mode);
}

static void in_the_default_mode(void) {
    check_mode_kept(1);
}

/* As in a program built with -ffast-math. */
static void flushing_to_zero(void) {
#ifdef __x86_64__
    enum { DENORMALS_ARE_ZERO = 0x40 };
    _mm_setcsr(_mm_getcsr() | _MM_FLUSH_ZERO_ON | DENORMALS_ARE_ZERO);
#endif
    check_mode_kept(0);
    check_mode_kept(1);
    fesetenv(FE_DFL_ENV);
    compare_with_serial(2, false);
}

static void rounding_upward(void) {
    fesetround(FE_UPWARD);
    check_mode_kept(0);
    check_mode_kept(1);
    fesetround(FE_TONEAREST);
    compare_with_serial(2, false);
}

TEST(the_default_floating_point_mode_is_kept) {
    in_new_process(in_the_default_mode);
}

TEST(flushing_to_zero_is_kept_and_harmless) {
    in_new_process(flushing_to_zero);
}

TEST(another_rounding_is_kept_and_harmless) {
    in_new_process(rounding_upward);
}
