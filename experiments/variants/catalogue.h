/* Variants by name: FAMILY=SETTING, several of those joined by +, or FAMILY for all its usual
 * settings. */
#ifndef VARIANTS_CATALOGUE_H
#define VARIANTS_CATALOGUE_H

#include "experiments/variants/baselines.h"

#include <stdio.h>

enum { MOST_VARIANTS = 64, NAME_SIZE = 128 };

typedef struct {
    char name[NAME_SIZE];
    nufht_options options;
    const timed_job *baseline; /* if not NULL, runs in place of the library */
} variant;

typedef struct {
    size_t count;
    variant each[MOST_VARIANTS];
} variant_list;

/* Adds the variants that the words of `names` stand for, each a change to `base`. Fails on a name
 * that it does not know. */
void variants_add(variant_list *list, const char *names, const nufht_options *base);

void catalogue_print(FILE *stream);

#endif
