/* In each rounding mode, sums of geometric sequences have their plain values and are solved again. */
#include <fenv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "henselbox_kernel.h"

enum { SIZE = 700 };

static uint64_t times(uint64_t a, uint64_t b, uint64_t p) { return (uint64_t)((unsigned __int128)a * b % p); }

static int is_right(uint64_t p) {
    static uint64_t nodes[SIZE], coefficients[SIZE], values[SIZE], terms[SIZE], expected[SIZE];
    for (uint64_t i = 0; i < SIZE; i++) {
        nodes[i] = times(i + 2, UINT64_C(0x9e3779b97f4a7c15), p);
        terms[i] = coefficients[i] = times(nodes[i], nodes[i], p);
    }
    for (int power = 0; power < SIZE; power++) {
        expected[power] = 0;
        for (int i = 0; i < SIZE; i++) {
            terms[i] = times(terms[i], nodes[i], p);
            expected[power] = (expected[power] + terms[i]) % p;
        }
    }
    size_t words = hb_vandermonde_solve_scratch(p, SIZE);
    uint64_t *scratch = malloc(words * sizeof *scratch);
    int right = hb_geometric_evaluate(p, nodes, coefficients, SIZE, values, SIZE, scratch, words) == HB_OK
        && memcmp(values, expected, sizeof values) == 0
        && hb_vandermonde_solve(p, nodes, SIZE, values, 1, scratch, words) == HB_OK
        && memcmp(values, coefficients, sizeof values) == 0;
    free(scratch);
    return right;
}

int main(void) {
    const int modes[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    const uint64_t primes[] = {UINT64_C(1108307720798209), (UINT64_C(1) << 61) - 1, 1000003};
    for (int mode = 0; mode < 4; mode++) {
        fesetround(modes[mode]);
        volatile double one = 1, ten = 10;
        volatile double before = one / ten - one / (ten + ten + ten);
        for (int prime = 0; prime < 3; prime++) {
            if (!is_right(primes[prime])) printf("wrong in mode %d, for prime %d\n", mode, prime);
        }
        if (one / ten - one / (ten + ten + ten) != before) printf("mode %d was not restored\n", mode);
    }
    puts("done");
    return 0;
}
