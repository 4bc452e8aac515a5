/* Random problems for the property test, as awkward as the interface allows. */
#ifndef TESTS_CONTRACT_DRAW_H
#define TESTS_CONTRACT_DRAW_H

#include "lib/nufht.h"

#include <stdbool.h>

enum { MAX_POINTS = 40000, MAX_REAL_VECTORS = 160, MAX_VALUES = 4 * MAX_POINTS };

typedef struct {
    double points[MAX_POINTS];
    size_t count;
    const char *shape;
    bool spread_out; /* so that the sums are not small by an accident of few distinct points */
    double top;      /* the largest magnitude */
} drawn_side;

typedef struct {
    double nu;
    drawn_side r, omega;
    nufht_options options; /* all but the method */
    bool transposed, one_call;
    size_t parts; /* of a value: 1 if real, 2 if complex */
    size_t count; /* of vectors; no side has more than MAX_VALUES doubles in all */
    double scale; /* of the inputs */
    bool gaussian;
    double in[MAX_VALUES];
} drawn_case;

/* Draws from the test harness's random stream. */
void draw_case(drawn_case *drawn);

#endif
