//! Writing the terms of a polynomial, which may be millions.

use std::io::{self, Write};

use dashu_base::{Sign, UnsignedAbs};
use rayon::prelude::*;

use super::{Format, Printer, python};
use crate::poly::{Coefficients, Polynomial};
use crate::system::threads::in_pool;

/// The terms that one task renders, and the tasks that are held in memory at once.
const TASK_TERMS: usize = 4096;
const TASKS: usize = 32;
/// A guess at the length of a term.
const TERM_BYTES: usize = 64;

impl Printer {
    /// Writes a polynomial in this printer's variables.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_polynomial(&self, polynomial: &Polynomial, out: &mut dyn Write) -> io::Result<()> {
        let shown = polynomial.len().min(self.most_terms);
        let render = |start: usize| {
            let mut text = Vec::with_capacity(TERM_BYTES * TASK_TERMS.min(shown));
            for index in start..shown.min(start + TASK_TERMS) {
                self.render_term(polynomial, index, &mut text);
            }
            text
        };
        if shown <= TASK_TERMS {
            out.write_all(if polynomial.len() == 0 { b"0".to_vec() } else { render(0) }.as_slice())?;
        } else {
            for first in (0..shown).step_by(TASKS * TASK_TERMS) {
                let starts = (first..shown.min(first + TASKS * TASK_TERMS)).into_par_iter().step_by(TASK_TERMS);
                for text in in_pool(None, || starts.map(render).collect::<Vec<_>>()).map_err(io::Error::other)? {
                    out.write_all(&text)?;
                }
            }
        }
        if shown < polynomial.len() {
            write!(out, " + … {} more terms", polynomial.len() - shown)?;
        }
        Ok(())
    }

    pub(super) fn power(&self) -> &'static str {
        if self.format == Format::Python { "**" } else { "^" }
    }

    /// How many parentheses open before an operand of a long sum or product, and how many close after it.
    pub(super) fn groups_around(&self, index: usize, len: usize) -> (usize, usize) {
        if self.is_grouped { python::groups_around(index, len) } else { (0, 0) }
    }

    pub(super) fn integer(&self, integer: &impl ToString) -> String {
        if self.format == Format::Python { python::integer(&integer.to_string()) } else { integer.to_string() }
    }

    fn render_term(&self, polynomial: &Polynomial, index: usize, text: &mut Vec<u8>) {
        let mut buffer = itoa::Buffer::new();
        let big = std::cell::OnceCell::new();
        let (negative, digits) = match &polynomial.coefficients {
            Coefficients::Small(words) => (words[index] < 0, buffer.format(words[index].unsigned_abs())),
            Coefficients::Big(integers) => (
                integers[index].sign() == Sign::Negative,
                big.get_or_init(|| self.integer(&(&integers[index]).unsigned_abs())).as_str(),
            ),
        };
        let (opening, closing) = self.groups_around(index, polynomial.len().min(self.most_terms));
        if index > 0 {
            text.extend_from_slice(if negative && opening == 0 { b" - " } else { b" + " });
        }
        text.extend(std::iter::repeat_n(b'(', opening));
        if negative && (index == 0 || opening > 0) {
            text.push(b'-');
        }
        let all = || polynomial.monomials.powers(index);
        // Numbers go before the variables, though they come after them.
        let first_number = self.constants.first().map_or(usize::MAX, |(variable, _)| *variable);
        let numbers =
            (!self.constants.is_empty()).then(all).into_iter().flatten().filter(|power| power.0 >= first_number);
        let mut powers = numbers.chain(all().filter(|power| power.0 < first_number)).peekable();
        let mut started = false;
        if digits != "1" || powers.peek().is_none() {
            push_short(text, digits);
            started = true;
        }
        for (variable, exponent) in powers {
            if std::mem::replace(&mut started, true) {
                text.push(b'*');
            }
            push_short(text, &self.names[variable]);
            if exponent > 1 {
                push_short(text, self.power());
                match exponent {
                    ..10 => text.push(b'0' + exponent as u8),
                    _ => push_short(text, buffer.format(exponent)),
                }
            }
        }
        text.extend(std::iter::repeat_n(b')', closing));
    }
}

/// For a few bytes this is faster than a call to copy them.
#[inline]
fn push_short(text: &mut Vec<u8>, piece: &str) {
    match *piece.as_bytes() {
        [a] => text.push(a),
        [a, b] => text.extend([a, b]),
        [a, b, c] => text.extend([a, b, c]),
        _ => text.extend_from_slice(piece.as_bytes()),
    }
}
