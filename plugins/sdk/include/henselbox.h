/* Writing a henselbox plugin in C, for wasm32, with or without a C library.
 *
 * Include this in one source file, and define there:
 *
 *   static int box_init(const char *argument, uint32_t len);  the number of variables, or -1
 *   static const char *box_names(void);                       such as "x,y", or 0 for x1..xn
 *   static uint64_t box_value(const uint64_t *x, uint64_t p); the value modulo p, or HB_DECLINED
 *
 * For several outputs, define HB_SEVERAL_OUTPUTS before the include, and in place of box_value:
 *
 *   static int box_outputs(void);                             how many there are
 *   static const char *box_output_names(void);                such as "f,g", or 0 for f1..fm
 *   static void box_values(const uint64_t *x, uint64_t p, uint64_t *out);
 */
#ifndef HENSELBOX_H
#define HENSELBOX_H

#include <stdint.h>

#define HB_DECLINED UINT64_MAX
#define HB_IMPORT(name) __attribute__((import_module("henselbox"), import_name(name)))
#define HB_EXPORT(name) __attribute__((export_name(name)))

/* These three run natively. */
HB_IMPORT("mulmod") uint64_t hb_mul(uint64_t a, uint64_t b, uint64_t p);
/* The determinants of `count` row-major matrices. */
HB_IMPORT("det") void hb_det(const uint64_t *matrices, uint32_t size, uint32_t count, uint64_t p, uint64_t *out);
HB_IMPORT("log") void hb_log(const char *text, uint32_t len);

/* Arguments and results are in [0, p). */
static inline uint64_t hb_add(uint64_t a, uint64_t b, uint64_t p) { return a + b >= p ? a + b - p : a + b; }
static inline uint64_t hb_sub(uint64_t a, uint64_t b, uint64_t p) { return a >= b ? a - b : a + p - b; }

/* Any integer, as a residue. */
static inline uint64_t hb_integer(int64_t value, uint64_t p) {
    int64_t rest = value % (int64_t)p;
    return (uint64_t)(rest < 0 ? rest + (int64_t)p : rest);
}

static inline uint64_t hb_pow(uint64_t base, uint64_t exponent, uint64_t p) {
    uint64_t result = 1;
    for (; exponent; exponent >>= 1, base = hb_mul(base, base, p))
        if (exponent & 1) result = hb_mul(result, base, p);
    return result;
}

/* The inverse of a residue that is not zero. */
static inline uint64_t hb_inverse(uint64_t a, uint64_t p) { return hb_pow(a, p - 2, p); }

static int box_init(const char *argument, uint32_t len);
static const char *box_names(void);

static int hb_variables;

/* Fresh pages that are never freed, or 0. A box may use this too. */
HB_EXPORT("hb_alloc") void *hb_alloc(uint32_t bytes) {
    uintptr_t page = __builtin_wasm_memory_grow(0, bytes / 65536 + 1);
    return page == UINTPTR_MAX ? 0 : (void *)(page * 65536);
}

HB_EXPORT("hb_init") int hb_init(const char *argument, uint32_t len) { return hb_variables = box_init(argument, len); }

HB_EXPORT("hb_names") const char *hb_names(void) { return box_names(); }

#ifdef HB_SEVERAL_OUTPUTS
static int box_outputs(void);
static const char *box_output_names(void);
static void box_values(const uint64_t *x, uint64_t p, uint64_t *out);

HB_EXPORT("hb_abi") int hb_abi(void) { return 2; }

HB_EXPORT("hb_outputs") int hb_outputs(void) { return box_outputs(); }

HB_EXPORT("hb_output_names") const char *hb_output_names(void) { return box_output_names(); }

HB_EXPORT("hb_eval") int hb_eval(uint64_t p, const uint64_t *points, uint32_t count, uint64_t *out) {
    for (uint32_t i = 0; i < count; i++)
        box_values(points + i * (uint32_t)hb_variables, p, out + i * (uint32_t)box_outputs());
    return 0;
}
#else
static uint64_t box_value(const uint64_t *x, uint64_t p);

HB_EXPORT("hb_abi") int hb_abi(void) { return 1; }

HB_EXPORT("hb_eval") int hb_eval(uint64_t p, const uint64_t *points, uint32_t count, uint64_t *out) {
    for (uint32_t i = 0; i < count; i++) out[i] = box_value(points + i * (uint32_t)hb_variables, p);
    return 0;
}
#endif

#endif
