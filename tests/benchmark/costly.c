/* The 9 by 9 Toeplitz determinant, padded with the identity to 200 by 200 and eliminated in full. */
#include "henselbox.h"

enum { VARIABLES = 9, SIZE = 200 };

static int box_init(const char *argument, uint32_t len) { return VARIABLES; }

static const char *box_names(void) { return 0; }

static uint64_t box_value(const uint64_t *x, uint64_t p) {
    static uint64_t matrix[SIZE][SIZE];
    uint64_t determinant;
    for (int i = 0; i < SIZE; i++)
        for (int j = 0; j < SIZE; j++) matrix[i][j] = i < VARIABLES && j < VARIABLES ? x[i < j ? j - i : i - j] : i == j;
    hb_det(&matrix[0][0], SIZE, 1, p, &determinant);
    return determinant;
}
