/* The N by N Hankel determinant of x1..xN, continued by its own mirror image. The argument is N, from 1 to 9. */
#include "henselbox.h"

static uint32_t size;

static int box_init(const char *argument, uint32_t len) {
    if (len != 1 || argument[0] < '1' || argument[0] > '9') {
        static const char usage[] = "give the size as --arg N, from 1 to 9";
        hb_log(usage, sizeof usage - 1);
        return -1;
    }
    return (int)(size = (uint32_t)(argument[0] - '0'));
}

static const char *box_names(void) { return 0; }

static uint64_t box_value(const uint64_t *x, uint64_t p) {
    uint64_t matrix[81], determinant;
    for (uint32_t i = 0; i < size; i++)
        for (uint32_t j = 0; j < size; j++) matrix[i * size + j] = x[i + j < size ? i + j : 2 * size - 2 - i - j];
    hb_det(matrix, size, 1, p, &determinant);
    return determinant;
}
