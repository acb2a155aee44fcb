/* The gambler's ruin. Each round is won with weight w and lost with weight l. Output k is the chance to reach
 * N from k before reaching 0. One pass gives them all. The argument is N, from 3 to 9. */
#define HB_SEVERAL_OUTPUTS
#include "henselbox.h"

static int goal;

static int box_init(const char *argument, uint32_t len) {
    goal = len == 1 ? argument[0] - '0' : 0;
    return goal >= 3 && goal <= 9 ? 2 : -1;
}

static const char *box_names(void) { return "w,l"; }

static int box_outputs(void) { return goal - 1; }

static const char *box_output_names(void) { return 0; }

/* The gain from k to k + 1 is proportional to l^k w^(N - 1 - k). At a pole the point is declined. */
static void box_values(const uint64_t *x, uint64_t p, uint64_t *out) {
    uint64_t total = 0;
    for (int k = 0; k < goal; k++) {
        total = hb_add(total, hb_mul(hb_pow(x[1], (uint64_t)k, p), hb_pow(x[0], (uint64_t)(goal - 1 - k), p), p), p);
        if (k < goal - 1) out[k] = total;
    }
    uint64_t inverse = total ? hb_inverse(total, p) : 0;
    for (int k = 0; k < goal - 1; k++) out[k] = total ? hb_mul(out[k], inverse, p) : HB_DECLINED;
}
