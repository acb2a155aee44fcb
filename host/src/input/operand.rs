//! Numbers, names and exponents.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::builder::Builder;
use super::lexer::{Kind, SUPERSCRIPTS, Token};
use super::scalar::Parser;
use crate::Error;
use crate::blackbox::{Expression, Op};

/// The bits of a number, as it is written or as a power or divisor works out: 315,000 digits.
pub(super) const MAX_NUMBER_BITS: usize = 1 << 20;

impl Parser<'_> {
    /// A number or a name, with its exponent.
    pub fn operand(&mut self, builder: &mut Builder, glued: bool) -> Result<(), Error> {
        let token = self.token;
        if !matches!(token.kind, Kind::Number | Kind::Name) {
            return Err(self.unexpected("a number, a name or ("));
        }
        self.advance()?;
        let exponent = self.exponent()?;
        if token.kind == Kind::Number {
            let number = self.number(&token)?;
            if exponent == 1 && !builder.frame.dividing {
                builder.push_number(number);
                return Ok(());
            }
            let power = Expression { ops: vec![Op::Number(Box::new(number)), Op::Power(exponent)], powers: Vec::new() };
            return self.push_constant(builder, &power, token.start);
        }
        let fail = |message: &str| self.source.error(token.start, message);
        if builder.frame.dividing {
            return Err(fail("dividing by a variable gives no polynomial: clear the denominators first"));
        }
        if self.token.is("[") && !self.token.after_space {
            return Err(fail(
                "this is a function call, or an index that is no whole number: replace it by a plain name",
            ));
        }
        let doubtful = glued
            && token.text.contains(|c: char| c.is_ascii_digit())
            && token.text.chars().all(|c| c.is_ascii_alphanumeric());
        let mut push = |variable, exponent| {
            builder.expression.powers.push((variable, exponent));
            builder.powers += 1;
        };
        if let Some(variable) = self.variables.find(token.text).filter(|_| !doubtful) {
            push(variable, exponent);
        } else if let Some(powers) =
            self.variables.short_form(token.text).filter(|powers| exponent == 1 || powers == &[(token.text, "1")])
        {
            for (letter, digits) in powers {
                let own: u32 = digits.parse().map_err(|_| self.exponent_too_large(token.start))?;
                push(self.variables.number(letter).map_err(|message| fail(&message))?, own * exponent);
            }
        } else if doubtful && !self.variables.is_listed(token.text) {
            return Err(fail(
                "this may be Singular's short form, with digits for exponents: give the names by --vars or a ring line, or write * and ^",
            ));
        } else {
            push(self.variables.number(token.text).map_err(|message| fail(&message))?, exponent);
        }
        Ok(())
    }

    /// What follows a closing parenthesis: an exponent, and the division that may be waiting.
    pub fn close_group(&mut self, builder: &mut Builder, [place, ops, powers]: [usize; 3]) -> Result<(), Error> {
        let (exponent, expression) = (self.exponent()?, &mut builder.expression);
        expression.ops.extend((exponent != 1).then_some(Op::Power(exponent)));
        if expression.powers.len() == powers {
            let constant = Expression { ops: expression.ops.split_off(ops), powers: Vec::new() };
            return self.push_constant(builder, &constant, place);
        }
        if builder.frame.dividing {
            return Err(self
                .source
                .error(place, "dividing by variables gives no polynomial: clear the denominators first"));
        }
        builder.frame.factors += 1;
        Ok(())
    }

    fn push_constant(&self, builder: &mut Builder, constant: &Expression, place: usize) -> Result<(), Error> {
        let mut value = constant.constant(MAX_NUMBER_BITS).ok_or_else(|| self.number_too_large(place))?;
        if std::mem::take(&mut builder.frame.dividing) {
            if value.is_zero() {
                return Err(self.source.error(place, "this divides by zero"));
            }
            value = RBig::ONE / value;
        }
        builder.push_number(value);
        Ok(())
    }

    fn number(&self, token: &Token) -> Result<RBig, Error> {
        if let Ok(small) = token.text.parse::<i64>() {
            return Ok(small.into());
        }
        let (whole, fraction) = token.text.split_once('.').unwrap_or((token.text, ""));
        let digits =
            (token.text.len() <= MAX_NUMBER_BITS * 3 / 10).then(|| [whole, fraction].concat().parse::<IBig>().ok());
        Ok(RBig::from_parts(
            digits.flatten().ok_or_else(|| self.number_too_large(token.start))?,
            UBig::from(10u8).pow(fraction.len()),
        ))
    }

    /// The exponent that follows, or 1.
    #[inline]
    fn exponent(&mut self) -> Result<u32, Error> {
        let place = self.token.start;
        let exponent = if self.token.kind == Kind::Superscript {
            let digit = |c| SUPERSCRIPTS.iter().position(|&other| other == c).unwrap_or(0) as u32;
            self.advance()?.text.chars().try_fold(0u32, |value, c| value.checked_mul(10)?.checked_add(digit(c)))
        } else if self.token.kind == Kind::Symbol('^') {
            self.advance()?;
            let closing = if self.accept("(")? {
                ")"
            } else if self.accept("{")? {
                "}"
            } else {
                ""
            };
            self.accept("+")?;
            if self.token.is("-") {
                return Err(self.error("a negative exponent gives no polynomial: clear the denominators first"));
            }
            let not_whole = |parser: &Self| parser.error("an exponent must be a whole number, written out");
            if self.token.kind != Kind::Number || self.token.text.contains('.') {
                return Err(not_whole(self));
            }
            let digits = self.advance()?.text;
            if !closing.is_empty() && !self.accept(closing)? {
                return Err(not_whole(self));
            }
            digits.parse().ok()
        } else {
            return Ok(1);
        };
        if matches!(self.token.kind, Kind::Symbol('^') | Kind::Superscript) {
            return Err(self.error("systems disagree on a power of a power: add parentheses, as in (x^2)^3"));
        }
        exponent.ok_or_else(|| self.exponent_too_large(place))
    }

    fn exponent_too_large(&self, place: usize) -> Error {
        Error::Limit(
            self.source.describe(place, &format!("this exponent exceeds {}, far past any --max-degree", u32::MAX)),
        )
    }

    fn number_too_large(&self, place: usize) -> Error {
        Error::Limit(self.source.describe(place, &format!("this number exceeds the limit of {MAX_NUMBER_BITS} bits")))
    }
}
