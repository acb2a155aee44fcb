// Factors a C++ black box and a text, and meets an error and a cancellation.
//   g++ example.cpp $(pkg-config --cflags --libs henselbox)
#include <henselbox.h>

#include <iostream>
#include <memory>

using Job = std::unique_ptr<henselbox_job, decltype(&henselbox_job_free)>;

// (x^2 - y^2)/y, which has no value at y = 0.
static int evaluate(void *, uint64_t prime, const uint64_t *points, size_t count, uint64_t *values) {
    auto times = [prime](uint64_t a, uint64_t b) { return uint64_t(__uint128_t(a) * b % prime); };
    for (size_t index = 0; index < count; index++) {
        uint64_t x = points[2 * index], y = points[2 * index + 1];
        uint64_t value = (times(x, x) + prime - times(y, y)) % prime;
        for (uint64_t square = y, exponent = prime - 2; exponent > 0; square = times(square, square), exponent /= 2) {
            if (exponent % 2 == 1) value = times(value, square);
        }
        values[index] = y == 0 ? HENSELBOX_DECLINED : value;
    }
    return 0;
}

static int give_up(void *job, uint64_t prime, const uint64_t *points, size_t count, uint64_t *values) {
    henselbox_job_cancel(static_cast<henselbox_job *>(job));
    return evaluate(nullptr, prime, points, count, values);
}

static void print_term(void *context, const char *coefficient, const uint32_t *exponents) {
    auto answer = static_cast<henselbox_answer *>(context);
    std::cout << " [" << coefficient;
    for (size_t variable = 0; variable < henselbox_answer_variables(answer); variable++) {
        if (exponents[variable] > 0) std::cout << ' ' << henselbox_answer_variable(answer, variable) << '^' << exponents[variable];
    }
    std::cout << ']';
}

static void report(const Job &job, henselbox_status status, henselbox_answer *answer) {
    if (status != HENSELBOX_OK) {
        std::cout << "status " << status << ": " << henselbox_job_error(job.get()) << '\n';
        return;
    }
    std::cout << "unit " << henselbox_answer_unit(answer, 0) << '\n';
    for (size_t factor = 0; factor < henselbox_answer_factors(answer, 0); factor++) {
        std::cout << "power " << henselbox_answer_multiplicity(answer, 0, factor) << ':';
        henselbox_answer_terms(answer, 0, factor, print_term, answer);
        std::cout << '\n';
    }
    henselbox_answer_free(answer);
}

int main() {
    Job job(henselbox_job_new(), henselbox_job_free);
    henselbox_answer *answer = nullptr;
    henselbox_status status = henselbox_factor_box(job.get(), "x,y", 1, evaluate, nullptr, &answer);
    report(job, status, answer);

    henselbox_job_set(job.get(), "extension", "I");
    status = henselbox_factor_text(job.get(), "[[a/2, -b/2], [b, a]]", &answer);
    report(job, status, answer);
    report(job, henselbox_job_set(job.get(), "threads", "many"), nullptr);
    status = henselbox_factor_box(job.get(), "x,y", 1, give_up, job.get(), &answer);
    report(job, status, answer);
}
