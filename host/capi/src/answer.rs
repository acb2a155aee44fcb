//! Reading an answer. A position that it does not have gives 0 or null.

use std::ffi::{CString, c_char, c_void};

use henselbox::{Factor, Fraction, Generator, Polynomial};

use crate::status::{c_string, henselbox_status};

/// For each output, a unit times some powers of irreducible factors. Its strings live as long as it does.
pub struct henselbox_answer {
    results: Vec<Fraction>,
    variables: Vec<CString>,
    units: Vec<CString>,
}

/// Is shown one term: its coefficient in decimal digits, and an exponent for each variable. Neither outlives the call.
pub type henselbox_visit =
    Option<unsafe extern "C" fn(context: *mut c_void, coefficient: *const c_char, exponents: *const u32)>;

impl henselbox_answer {
    pub(crate) fn new(results: Vec<Fraction>) -> Self {
        let name = |name: &String| c_string(Generator::of(name).map_or_else(|| name.clone(), |number| number.name));
        let unit = |own: &Fraction| {
            c_string(format!("{}/{}", own.numerator.unit, own.denominator.unit).trim_end_matches("/1"))
        };
        let variables = results.iter().take(1).flat_map(|first| &first.numerator.variables).map(name).collect();
        Self { variables, units: results.iter().map(unit).collect(), results }
    }

    fn factor(&self, output: usize, index: usize) -> Option<(&Factor, i64)> {
        let Fraction { numerator, denominator, .. } = self.results.get(output)?;
        match index.checked_sub(numerator.factors.len()) {
            None => Some((&numerator.factors[index], 1)),
            Some(index) => Some((denominator.factors.get(index)?, -1)),
        }
    }

    fn visit(&self, polynomial: Option<&Polynomial>, visit: henselbox_visit, context: *mut c_void) -> henselbox_status {
        let Some((polynomial, visit)) = polynomial.zip(visit) else { return henselbox_status::HENSELBOX_BAD_INPUT };
        let mut exponents = vec![0; self.variables.len()];
        for term in polynomial.terms() {
            exponents.fill(0);
            term.powers().for_each(|(variable, exponent)| exponents[variable] = exponent);
            // SAFETY: the string and the exponents outlive the call.
            unsafe { visit(context, c_string(term.coefficient()).as_ptr(), exponents.as_ptr()) };
        }
        henselbox_status::HENSELBOX_OK
    }
}

fn pointer(string: Option<&CString>) -> *const c_char {
    string.map_or(std::ptr::null(), |string| string.as_ptr())
}

/// It may be null.
#[unsafe(no_mangle)]
pub extern "C" fn henselbox_answer_free(_answer: Option<Box<henselbox_answer>>) {}

/// How many outputs it has.
#[unsafe(no_mangle)]
pub extern "C" fn henselbox_answer_outputs(answer: Option<&henselbox_answer>) -> usize {
    answer.map_or(0, |answer| answer.results.len())
}

/// How many probes it has taken.
#[unsafe(no_mangle)]
pub extern "C" fn henselbox_answer_probes(answer: Option<&henselbox_answer>) -> u64 {
    answer.and_then(|answer| answer.results.first()).map_or(0, |first| first.numerator.stats.probes)
}

/// How many variables it has. Any algebraic numbers are the last.
#[unsafe(no_mangle)]
pub extern "C" fn henselbox_answer_variables(answer: Option<&henselbox_answer>) -> usize {
    answer.map_or(0, |answer| answer.variables.len())
}

/// The name of one, such as `x` or `sqrt(2)`.
#[unsafe(no_mangle)]
pub extern "C" fn henselbox_answer_variable(answer: Option<&henselbox_answer>, variable: usize) -> *const c_char {
    pointer(answer.and_then(|answer| answer.variables.get(variable)))
}

/// An output's unit, as `n` or `n/d`. Over a number field, the rest of it is the first factor.
#[unsafe(no_mangle)]
pub extern "C" fn henselbox_answer_unit(answer: Option<&henselbox_answer>, output: usize) -> *const c_char {
    pointer(answer.and_then(|answer| answer.units.get(output)))
}

/// How many factors an output has. Those of its denominator are the last.
#[unsafe(no_mangle)]
pub extern "C" fn henselbox_answer_factors(answer: Option<&henselbox_answer>, output: usize) -> usize {
    answer
        .and_then(|answer| answer.results.get(output))
        .map_or(0, |own| own.numerator.factors.len() + own.denominator.factors.len())
}

/// That of one factor. It is negative in a denominator.
#[unsafe(no_mangle)]
pub extern "C" fn henselbox_answer_multiplicity(
    answer: Option<&henselbox_answer>,
    output: usize,
    factor: usize,
) -> i64 {
    answer.and_then(|answer| answer.factor(output, factor)).map_or(0, |(own, sign)| sign * i64::from(own.multiplicity))
}

/// Shows each term of one factor to `visit`, in descending order.
///
/// # Safety
/// `visit` may be called with `context`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn henselbox_answer_terms(
    answer: Option<&henselbox_answer>,
    output: usize,
    factor: usize,
    visit: henselbox_visit,
    context: *mut c_void,
) -> henselbox_status {
    let Some(answer) = answer else { return henselbox_status::HENSELBOX_BAD_INPUT };
    answer.visit(answer.factor(output, factor).map(|(own, _)| &own.polynomial), visit, context)
}

/// The same for the minimal polynomial of a variable that is an algebraic number, with its exponent in the first place.
/// With the option absolute, a factor that has an `r` stands for the product over all its roots.
///
/// # Safety
/// `visit` may be called with `context`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn henselbox_answer_minimal_polynomial(
    answer: Option<&henselbox_answer>,
    variable: usize,
    visit: henselbox_visit,
    context: *mut c_void,
) -> henselbox_status {
    let Some(answer) = answer else { return henselbox_status::HENSELBOX_BAD_INPUT };
    let number = answer.results.first().and_then(|first| Generator::of(first.numerator.variables.get(variable)?));
    answer.visit(number.as_ref().map(|number| &number.minimal_polynomial), visit, context)
}
