//! Writing the terms of a polynomial, which may be millions.

use std::io::{self, Write};

use dashu_base::{Sign, UnsignedAbs};
use rayon::prelude::*;

use super::{Format, Printer};
use crate::Polynomial;
use crate::poly::Coefficients;

/// The terms that one task renders, and the tasks that are held in memory at once.
const TASK_TERMS: usize = 4096;
const TASKS: usize = 64;

impl Printer {
    /// Writes a polynomial in this printer's variables.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_polynomial(&self, polynomial: &Polynomial, out: &mut dyn Write) -> io::Result<()> {
        let shown = polynomial.len().min(self.most_terms);
        let render = |start: usize| {
            let mut text = Vec::new();
            (start..shown.min(start + TASK_TERMS)).for_each(|index| self.render_term(polynomial, index, &mut text));
            text
        };
        if shown <= TASK_TERMS {
            out.write_all(if polynomial.len() == 0 { b"0".to_vec() } else { render(0) }.as_slice())?;
        } else {
            for first in (0..shown).step_by(TASKS * TASK_TERMS) {
                let starts = (first..shown.min(first + TASKS * TASK_TERMS)).into_par_iter().step_by(TASK_TERMS);
                starts.map(render).collect::<Vec<_>>().iter().try_for_each(|text| out.write_all(text))?;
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

    fn render_term(&self, polynomial: &Polynomial, index: usize, text: &mut Vec<u8>) {
        let (mut buffer, big) = (itoa::Buffer::new(), std::cell::OnceCell::new());
        let (negative, digits) = match &polynomial.coefficients {
            Coefficients::Small(words) => (words[index] < 0, buffer.format(words[index].unsigned_abs())),
            Coefficients::Big(integers) => (
                integers[index].sign() == Sign::Negative,
                big.get_or_init(|| (&integers[index]).unsigned_abs().to_string()).as_str(),
            ),
        };
        text.extend_from_slice([["", "-"], [" + ", " - "]][usize::from(index > 0)][usize::from(negative)].as_bytes());
        let (mut powers, mut started) = (polynomial.monomials.powers(index).peekable(), false);
        if digits != "1" || powers.peek().is_none() {
            text.extend_from_slice(digits.as_bytes());
            started = true;
        }
        for (variable, exponent) in powers {
            if std::mem::replace(&mut started, true) {
                text.push(b'*');
            }
            text.extend_from_slice(self.names[variable].as_bytes());
            if exponent > 1 {
                text.extend_from_slice(self.power().as_bytes());
                text.extend_from_slice(buffer.format(exponent).as_bytes());
            }
        }
    }
}
