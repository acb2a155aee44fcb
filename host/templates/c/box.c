#include "henselbox.h"

static int box_init(const char *argument, uint32_t len) {
    (void)argument;
    return len == 0 ? 3 : -1;
}

static const char *box_names(void) { return "x,y,z"; }

/* The polynomial to factor: here x^3 + y^3 + z^3 - 3xyz. */
static uint64_t box_value(const uint64_t *x, uint64_t p) {
    uint64_t sum = hb_mul(hb_mul(hb_integer(-3, p), x[0], p), hb_mul(x[1], x[2], p), p);
    for (int i = 0; i < 3; i++) sum = hb_add(sum, hb_pow(x[i], 3, p), p);
    return sum;
}
