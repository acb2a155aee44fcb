// The henselbox kernel: arithmetic modulo an odd prime p below 2^63. Generated from kernel/capi/src.
//
// The caller owns all memory. Residues are plain integers in [0, p), and lengths count 64-bit words.
// A buffer may be null only if it is empty, and one that is written must overlap no other.
// After a status other than HB_OK, the contents of outputs and scratch are unspecified.
// There is no global state, and nothing unwinds.

#ifndef HENSELBOX_KERNEL_H
#define HENSELBOX_KERNEL_H

#include <stddef.h>
#include <stdint.h>

// What a call returns.
enum hb_status
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // The call worked.
  HB_OK = 0,
  // The modulus is not an odd prime below 2^63.
  HB_BAD_MODULUS = 1,
  // A pointer is null or misaligned, or a written buffer overlaps another.
  HB_BAD_POINTER = 2,
  // Lengths do not fit together, or are out of range.
  HB_BAD_LENGTH = 3,
  // An input is not below p.
  HB_BAD_RESIDUE = 4,
  // The scratch is shorter than the routine's query asks.
  HB_SCRATCH_TOO_SMALL = 5,
  // The prime is too small for these degrees.
  HB_FIELD_TOO_SMALL = 6,
  // A value that must be inverted is zero.
  HB_DIVISION_BY_ZERO = 7,
  // Two nodes are equal, or one is zero.
  HB_BAD_NODE = 8,
  // The univariate factors share a factor.
  HB_NOT_COPRIME = 9,
  // The univariate factors are not the images of bivariate ones.
  HB_NO_LIFT = 10,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum hb_status hb_status;
#else
typedef int32_t hb_status;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The scratch that `hb_interpolate` needs.
size_t hb_interpolate_scratch(size_t width, size_t height);

// Bivariate interpolation, in place. On entry `table[l*width + i]` is the value at
// `x = x_start + i*x_step` and `t = t_start + l*t_step`. On return it is the coefficient of
// `x^i t^l`. Costs O(width height (width + height)).
//
// # Safety
// `table` holds `width*height` words, and `scratch` holds `scratch_len`.
hb_status hb_interpolate(uint64_t p,
                         uint64_t *table,
                         size_t width,
                         size_t height,
                         uint64_t x_start,
                         uint64_t x_step,
                         uint64_t t_start,
                         uint64_t t_step,
                         uint64_t *scratch,
                         size_t scratch_len);

// The scratch that `hb_lift` needs for `count` factors.
size_t hb_lift_scratch(size_t width, size_t height, size_t count);

// Lifts a factorization of a(x, 0) to one of the primitive part of a(x, t), monic or not.
// Costs O(width height (width + height)).
//
// `a[l*width + i]` is the coefficient of `x^i t^l`. `starts` holds `count` coprime univariate
// factors, one after another, each with the constant first, and `widths` their lengths. `out`
// receives a table for each, one after another, of its width and of `height` rows.
//
// # Safety
// `a` holds `width*height` words, `widths` holds `count` sizes, `starts` holds their sum in words,
// `out` holds `height` times that, and `scratch` holds `scratch_len`.
hb_status hb_lift(uint64_t p,
                  const uint64_t *a,
                  size_t width,
                  size_t height,
                  const uint64_t *starts,
                  const size_t *widths,
                  size_t count,
                  uint64_t *out,
                  uint64_t *scratch,
                  size_t scratch_len);

// `HB_OK` if `p` is an odd prime below 2^63.
hb_status hb_field_check(uint64_t p);

// `a[i] += b[i]`.
//
// # Safety
// `a` and `b` hold `len` words.
hb_status hb_field_add(uint64_t p, uint64_t *a, const uint64_t *b, size_t len);

// `a[i] -= b[i]`.
//
// # Safety
// `a` and `b` hold `len` words.
hb_status hb_field_sub(uint64_t p, uint64_t *a, const uint64_t *b, size_t len);

// `a[i] *= b[i]`.
//
// # Safety
// `a` and `b` hold `len` words.
hb_status hb_field_mul(uint64_t p, uint64_t *a, const uint64_t *b, size_t len);

// Raises `a[i]` to the power `exponents[i]`, which may be any word.
//
// # Safety
// `a` and `exponents` hold `len` words.
hb_status hb_field_pow(uint64_t p, uint64_t *a, const uint64_t *exponents, size_t len);

// The scratch that `hb_field_invert` needs.
size_t hb_field_invert_scratch(size_t len);

// Inverts every `a[i]`, with one inversion in all.
//
// # Safety
// `a` holds `len` words, and `scratch` holds `scratch_len`.
hb_status hb_field_invert(uint64_t p, uint64_t *a, size_t len, uint64_t *scratch, size_t scratch_len);

// A static description of a status.
const char *hb_status_message(int32_t status);

// The scratch that `hb_vandermonde_solve` needs, or 0 if `p` or `size` is not valid.
size_t hb_vandermonde_solve_scratch(uint64_t p, size_t size);

// Solves `count` shifted transposed Vandermonde systems with the same distinct nonzero nodes, in
// place. Each is `size` words: on entry `v[k]`, the sum of `c[i] nodes[i]^(k+1)`, and on return `c`.
// Costs O(M(size) log size) for each.
//
// # Safety
// `nodes` holds `size` words, `values` holds `count*size`, and `scratch` holds `scratch_len`.
hb_status hb_vandermonde_solve(uint64_t p,
                               const uint64_t *nodes,
                               size_t size,
                               uint64_t *values,
                               size_t count,
                               uint64_t *scratch,
                               size_t scratch_len);

// The scratch that `hb_geometric_evaluate` needs, or 0 if `p` or `size` is not valid.
size_t hb_geometric_evaluate_scratch(uint64_t p, size_t size, size_t len);

// For k below `len`, sets `values[k]` to the sum of `coefficients[i] nodes[i]^(k+1)`.
// Costs O(M(size) (log size + len/size)).
//
// # Safety
// `nodes` and `coefficients` hold `size` words, `values` holds `len`, and `scratch` holds `scratch_len`.
hb_status hb_geometric_evaluate(uint64_t p,
                                const uint64_t *nodes,
                                const uint64_t *coefficients,
                                size_t size,
                                uint64_t *values,
                                size_t len,
                                uint64_t *scratch,
                                size_t scratch_len);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* HENSELBOX_KERNEL_H */
