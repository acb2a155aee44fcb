//! Numbers and exponents, as they are written.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::lexer::{Kind, SUPERSCRIPTS, Token};
use super::parser::Parser;
use super::scalar::{Builder, Context};
use super::tree::NodeKind;
use crate::input::fault::{
    MAX_NUMBER_BITS, Reading, exponent_not_whole, exponent_too_large, number_too_large, refusal,
};

const MAX_DIGITS: usize = MAX_NUMBER_BITS * 3 / 10;

/// What follows a base.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Exponent {
    Whole {
        magnitude: u32,
        is_negative: bool,
    },
    /// An expression, which starts at the current token.
    Computed,
}

impl Exponent {
    pub const ONE: Self = Self::Whole { magnitude: 1, is_negative: false };
}

impl Parser<'_> {
    /// A number, with its exponent.
    pub fn number(&mut self, builder: &mut Builder) -> Reading<()> {
        let token = self.advance();
        let scale = self.decimal_exponent(&token)?;
        let is_plain = !matches!(self.token.kind, Kind::Symbol('^') | Kind::Superscript | Kind::Slashes);
        if scale == 0 && is_plain && !builder.frame.is_dividing {
            let word = self.spelling(&token).parse().ok().and_then(|word: i64| word.checked_mul(builder.coefficient));
            if let Some(product) = word {
                builder.coefficient = product;
                return Ok(());
            }
        }
        self.flush_term(builder);
        self.emit(token.start, NodeKind::Number(Box::new(self.value_of(&token, scale)?)));
        if self.is_julia_fraction(&token) && !builder.frame.is_dividing {
            builder.frame.factors += 1;
            self.token.kind = Kind::Symbol('/');
            return Ok(());
        }
        self.finish_factor(builder, token.start)
    }

    /// Whether `//` follows, between two integers.
    fn is_julia_fraction(&self, numerator: &Token) -> bool {
        let is_integer = |token: &Token| token.kind == Kind::Number && !self.spelling(token).contains('.');
        let denominator = self.peek();
        let is_tight = !self.token.after_space && !denominator.after_space;
        self.token.kind == Kind::Slashes && is_tight && is_integer(numerator) && is_integer(&denominator)
    }

    fn value_of(&self, token: &Token, scale: i64) -> Reading<RBig> {
        let digits = self.spelling(token);
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        if digits.len() + scale.unsigned_abs() as usize > MAX_DIGITS {
            return Err(number_too_large(token.start));
        }
        let mantissa: IBig = [whole, fraction].concat().parse().map_err(|_| number_too_large(token.start))?;
        let scale = scale - fraction.len() as i64;
        let power = UBig::from(10u8).pow(scale.unsigned_abs() as usize);
        Ok(if scale < 0 { RBig::from_parts(mantissa, power) } else { RBig::from(mantissa * power) })
    }

    /// Passes the `e-9` of `1.5e-9`, or Mathematica's `*^-9`, and returns that power of ten.
    #[inline]
    fn decimal_exponent(&mut self, mantissa: &Token) -> Reading<i64> {
        let rest = &self.text[mantissa.end..];
        let Some(signed) = rest.strip_prefix(['e', 'E']).or_else(|| rest.strip_prefix("*^")) else { return Ok(0) };
        let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
        let after = unsigned.trim_start_matches(|c: char| c.is_ascii_digit());
        if after.len() == unsigned.len() {
            return Ok(0);
        }
        let marker = &rest[..rest.len() - signed.len()];
        if marker != "*^" {
            let letter = self.tree.names.intern(marker, mantissa.end);
            let is_listed = self.tree.names[letter].is_listed;
            if is_listed && !self.spelling(mantissa).contains('.') {
                return Ok(0);
            }
            if is_listed || after.starts_with(|c: char| c.is_alphabetic() || "_.".contains(c)) {
                return Err(refusal(mantissa.end, ambiguous_exponent(marker)));
            }
            self.tree.exponent_letters.entry(letter).or_insert(mantissa.end);
        }
        self.resume_at(self.text.len() - after.len());
        let scale = signed[..signed.len() - after.len()].parse::<i32>();
        scale.map(i64::from).map_err(|_| number_too_large(mantissa.start))
    }

    /// The exponent that follows, which is 1 if none does.
    #[inline]
    pub fn exponent(&mut self) -> Reading<Exponent> {
        let at = self.token.start;
        let (digits, is_negative) = match self.token.kind {
            Kind::Symbol('^') => match self.written_exponent()? {
                Some((digits, is_negative)) => (self.spelling(&digits).parse().ok(), is_negative),
                None => return Ok(Exponent::Computed),
            },
            Kind::Superscript => self.superscript()?,
            _ => return Ok(Exponent::ONE),
        };
        self.refuse_tower()?;
        Ok(Exponent::Whole { magnitude: digits.ok_or_else(|| exponent_too_large(at))?, is_negative })
    }

    /// Passes `^`, and then `2`, `-2`, `(-2)` or `{2}` if that is what follows.
    #[inline]
    fn written_exponent(&mut self) -> Reading<Option<(Token, bool)>> {
        self.advance();
        let mut token = self.token;
        let closing = match token.kind {
            Kind::Symbol('(') => Some(')'),
            Kind::Symbol('{') => Some('}'),
            _ => None,
        };
        if closing.is_some() {
            token = self.after(&token);
        }
        let is_negative = token.is('-');
        if token.is_any("+-") {
            token = self.after(&token);
        }
        if token.kind != Kind::Number {
            return Ok(None);
        }
        if self.spelling(&token).bytes().any(|byte| byte == b'.') {
            return Err(exponent_not_whole(token.start));
        }
        let next = self.after(&token);
        self.token = match closing {
            Some(closing) if next.is(closing) => self.after(&next),
            Some(_) => return Ok(None),
            None => next,
        };
        Ok(Some((token, is_negative)))
    }

    fn superscript(&mut self) -> Reading<(Option<u32>, bool)> {
        let token = self.advance();
        let digits = self.spelling(&token).trim_start_matches('⁻');
        if digits.is_empty() {
            return Err(exponent_not_whole(token.start));
        }
        let digit = |c| SUPERSCRIPTS.iter().position(|&other| other == c).unwrap_or(0) as u32;
        let value = digits.chars().try_fold(0u32, |value, c| value.checked_mul(10)?.checked_add(digit(c)));
        Ok((value, digits.len() < token.end - token.start))
    }

    /// An exponent such as `n` or `(n + 1)`, which must turn out to be a whole number.
    pub fn computed_exponent(&mut self) -> Reading<()> {
        let start = self.advance();
        match start.kind {
            Kind::Word => {
                let name = self.tree.names.intern(self.spelling(&start), start.start);
                self.emit_name(name, start.start);
            }
            Kind::Symbol(opening @ ('(' | '{')) => {
                self.nested(|parser| parser.scalar(Context::Argument))?;
                self.expect(if opening == '(' { ')' } else { '}' })?;
            }
            _ => return Err(exponent_not_whole(start.start)),
        }
        self.emit(start.start, NodeKind::Raise);
        self.refuse_tower()
    }

    #[inline]
    fn refuse_tower(&self) -> Reading<()> {
        if matches!(self.token.kind, Kind::Symbol('^') | Kind::Superscript) {
            return Err(self.refuse("systems disagree on a power of a power: add parentheses, as in (x^2)^3"));
        }
        Ok(())
    }
}

pub(in crate::input) fn ambiguous_exponent(letter: &str) -> String {
    format!(
        "this may be exponent notation, or have the variable {letter}: \
         write *10^ for the one, or *{letter} for the other"
    )
}
