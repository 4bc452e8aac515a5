#include "lib/direct/direct.h"

nufht_cost nufht_direct_estimate(const nufht_context *context, nufht_side r, nufht_side omega) {
    return (nufht_cost){.plan = 100,
                        .apply = 100 + (double)r.count * omega.count,
                        .state_bytes = sizeof(nufht_direct_state),
                        .scratch_bytes = sizeof(double) * nufht_direct_scratch(context, r, omega)};
}
