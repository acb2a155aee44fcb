//! Numbers, as they are written.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::parser::Parser;
use super::scalar::Gathering;
use super::token::{Kind, Token};
use super::tree::NodeKind;
use crate::formula::scalar::MAX_NUMBER_BITS;
use crate::input::fault::{Reading, number_too_large, refusal};
use crate::input::language::description::Feature;

const MAX_DIGITS: usize = MAX_NUMBER_BITS * 3 / 10;

impl Parser<'_> {
    /// A number, with its exponent.
    #[inline]
    pub fn number(&mut self, gathering: &mut Gathering) -> Reading<()> {
        let token = self.advance();
        if !self.token.after_space
            && (self.token.kind == Kind::Word || self.continues_fraction())
            && self.has(Feature::Monomials)
        {
            return self.monomial_after(gathering, &token);
        }
        let scale = self.decimal_exponent(&token)?;
        let word = self.spelling(&token).parse::<i64>().ok().filter(|_| scale == 0);
        let is_raised = matches!(self.token.kind, Kind::Symbol('^') | Kind::Superscript);
        let is_plain = !is_raised && !self.may_be_postfix() && !gathering.frame.is_dividing;
        // A product of two written integers may overflow in the dialect, so it stays a product.
        if let Some(word) = word.filter(|_| is_plain && gathering.coefficient == 1) {
            gathering.coefficient = word;
            return Ok(());
        }
        self.flush_term(gathering);
        match word {
            Some(word) => self.emit_integer(token.start, word),
            None => self.emit(token.start, NodeKind::Number(Box::new(self.value_of(&token, scale)?))),
        }
        if self.is_slash_fraction(&token) && !gathering.frame.is_dividing {
            gathering.frame.factors += 1;
            self.token.kind = Kind::Symbol('/');
            return Ok(());
        }
        self.finish_factor(gathering, token.start)
    }

    /// Whether the current token is a slash that a digit touches.
    pub fn continues_fraction(&self) -> bool {
        self.token.is('/') && self.text().as_bytes().get(self.token.end).is_some_and(u8::is_ascii_digit)
    }

    /// Whether `//` follows, between two integers.
    fn is_slash_fraction(&self, numerator: &Token) -> bool {
        let is_integer = |token: &Token| token.kind == Kind::Number && !self.spelling(token).contains('.');
        let is_tight =
            |denominator: &Token| !self.token.after_space && !denominator.after_space && is_integer(denominator);
        self.is_at("//") && is_integer(numerator) && is_tight(&self.peek()) && self.has(Feature::SlashFractions)
    }

    pub fn value_of(&self, token: &Token, scale: i64) -> Reading<RBig> {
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
        let rest = &self.text()[mantissa.end..];
        let Some(signed) = rest.strip_prefix(['e', 'E']).or_else(|| rest.strip_prefix("*^")) else { return Ok(0) };
        let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
        let after = unsigned.trim_start_matches(|c: char| c.is_ascii_digit());
        let marker = &rest[..rest.len() - signed.len()];
        let is_read = || {
            if marker == "*^" { self.requires(Feature::StarExponents) } else { !self.has(Feature::NoLetterExponents) }
        };
        if after.len() == unsigned.len() || !is_read() {
            return Ok(0);
        }
        // Where `2e` is a product, `2e-3` may be one too.
        if marker != "*^" && self.has(Feature::ListedMonomials) {
            let letter = self.names.intern(marker, mantissa.end);
            let is_listed = self.names[letter].is_declared;
            if is_listed && !self.spelling(mantissa).contains('.') {
                return Ok(0);
            }
            if is_listed || after.starts_with(|c: char| c.is_alphabetic() || "_.".contains(c)) {
                return Err(refusal(mantissa.end, ambiguous_exponent(marker)));
            }
            self.tree.exponent_letters.entry(letter).or_insert(mantissa.end);
        }
        self.resume_at(self.text().len() - after.len());
        let scale = signed[..signed.len() - after.len()].parse::<i32>();
        scale.map(i64::from).map_err(|_| number_too_large(mantissa.start))
    }
}

pub(in crate::input) fn ambiguous_exponent(letter: &str) -> String {
    format!(
        "this may be exponent notation, or have the variable {letter}: \
         write *10^ for the one, or *{letter} for the other"
    )
}
