#include "lib/partition.h"

#include "lib/subdivision/crossover.h"

static const nufht_method_entry methods[] = {
    [NUFHT_METHOD_AUTO] = {"auto", NULL, NUFHT_BLOCK_MIXED, true, NULL, 1},
    [NUFHT_METHOD_DIRECT] = {"direct", &nufht_direct, NUFHT_BLOCK_DIRECT, false, NULL, 1},
    [NUFHT_METHOD_SUBDIVISION] = {"subdivision", &nufht_subdivision, NUFHT_BLOCK_SUBDIVISION, false,
                                  nufht_subdivision_covers, 10},
    [NUFHT_METHOD_MELLIN] = {"mellin", &nufht_mellin, NUFHT_BLOCK_MELLIN, true, NULL, 1},
};

enum { METHODS = sizeof methods / sizeof methods[0] };

const char *nufht_method_name(nufht_method method) {
    return (unsigned)method < METHODS ? methods[method].name : NULL;
}

const nufht_method_entry *nufht_method_entry_of(nufht_method method) {
    return &methods[method];
}

nufht_method nufht_method_of(const nufht_algorithm *algorithm) {
    for (int method = 0; method < METHODS; method++)
        if (methods[method].algorithm == algorithm)
            return (nufht_method)method;
    return algorithm == &nufht_asymptotic ? NUFHT_METHOD_SUBDIVISION : NUFHT_METHOD_MELLIN;
}

nufht_block_kind nufht_kind_of(const nufht_algorithm *algorithm) {
    if (algorithm == &nufht_series)
        return NUFHT_BLOCK_SERIES;
    if (algorithm == &nufht_asymptotic)
        return NUFHT_BLOCK_ASYMPTOTIC;
    return methods[nufht_method_of(algorithm)].kind;
}
