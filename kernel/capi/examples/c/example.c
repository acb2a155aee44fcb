/* Lifts a bivariate factorization and solves a Vandermonde system, modulo 2^61 - 1. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "henselbox_kernel.h"

static const uint64_t P = (UINT64_C(1) << 61) - 1;

static void check(hb_status status, const uint64_t *found, const uint64_t *expected, size_t bytes, const char *what) {
    if (status != HB_OK || memcmp(found, expected, bytes) != 0) {
        fprintf(stderr, "%s: %s\n", what, status == HB_OK ? "wrong result" : hb_status_message(status));
        exit(1);
    }
    printf("%s: ok\n", what);
}

int main(void) {
    /* ((1 + t)x + 1)(x + 2 + 3t), from (x + 1)(x + 2). Row l holds the coefficients of t^l. */
    const uint64_t product[] = {2, 3, 1, 3, 5, 1, 0, 3, 0}, starts[] = {1, 1, 2, 1};
    const uint64_t factors[] = {1, 1, 0, 1, 0, 0, 2, 1, 3, 0, 0, 0};
    const size_t widths[] = {2, 2};
    uint64_t lifted[12];
    size_t words = hb_lift_scratch(3, 3, 2);
    uint64_t *scratch = malloc(words * sizeof *scratch);
    check(hb_lift(P, product, 3, 3, starts, widths, 2, lifted, scratch, words), lifted, factors, sizeof factors, "lift");
    free(scratch);

    /* A sum of 100 geometric sequences, and its coefficients back from its first 100 values. */
    enum { SIZE = 100 };
    uint64_t nodes[SIZE], coefficients[SIZE], values[SIZE];
    for (uint64_t i = 0; i < SIZE; i++) nodes[i] = i + 2, coefficients[i] = i * i;
    words = hb_vandermonde_solve_scratch(P, SIZE);
    scratch = malloc(words * sizeof *scratch);
    hb_status status = hb_geometric_evaluate(P, nodes, coefficients, SIZE, values, SIZE, scratch, words);
    if (status == HB_OK) status = hb_vandermonde_solve(P, nodes, SIZE, values, 1, scratch, words);
    check(status, values, coefficients, sizeof values, "solve");
    free(scratch);
    return 0;
}
