/* FLINT's side of a comparison that needs its tuned build. It prints the seconds, and each factor's terms and power.
 *
 *   tuned factor FILE       a polynomial in Z[x], as fmpz_poly_fprint writes it
 *   tuned product P LENGTH  the best of several products modulo P, or for P = 0 modulo FLINT's own FFT prime
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <flint/fft_small.h>
#include <flint/fmpz.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/nmod_poly.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

static int factor(const char *path) {
    fmpz_poly_t f;
    fmpz_poly_factor_t factors;
    fmpz_poly_init(f);
    fmpz_poly_factor_init(factors);
    FILE *file = fopen(path, "r");
    if (!file || fmpz_poly_fread(file, f) <= 0) return 1;
    double start = now();
    fmpz_poly_factor(factors, f);
    printf("[%g, [", now() - start);
    for (slong i = 0; i < factors->num; i++) {
        long terms = 0;
        for (slong k = 0; k < factors->p[i].length; k++) terms += !fmpz_is_zero(factors->p[i].coeffs + k);
        printf("%s[%ld, %ld]", i ? ", " : "", terms, (long)factors->exp[i]);
    }
    return puts("]]") < 0;
}

static int product(ulong p, slong length) {
    flint_rand_t state;
    flint_rand_init(state);
    nmod_poly_t a, b, c;
    if (!p) p = get_default_mpn_ctx()->ffts[0].mod.n;
    nmod_poly_init(a, p);
    nmod_poly_init(b, p);
    nmod_poly_init(c, p);
    for (slong k = 0; k < length; k++) {
        nmod_poly_set_coeff_ui(a, k, n_randint(state, p));
        nmod_poly_set_coeff_ui(b, k, n_randint(state, p));
    }
    double best = 1e9, begin = now();
    for (int runs = 0; runs < 5 || now() - begin < 0.3; runs++) {
        double start = now();
        nmod_poly_mul(c, a, b);
        double seconds = now() - start;
        if (seconds < best) best = seconds;
    }
    return printf("[%g, []]\n", best) < 0;
}

int main(int count, char **words) {
    if (count == 3 && !strcmp(words[1], "factor")) return factor(words[2]);
    if (count == 4 && !strcmp(words[1], "product")) return product(strtoul(words[2], 0, 10), atol(words[3]));
    return 2;
}
