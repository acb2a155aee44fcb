//! Exponents, as they are written.

use super::lexer::SUPERSCRIPTS;
use super::parser::Parser;
use super::token::{Kind, Token};
use super::tree::NodeKind;
use crate::input::dialects::candidates::DialectSet;
use crate::input::fault::{Reading, exponent_not_whole, exponent_too_large, refusal};
use crate::input::language::description::{Feature, Level, Mark, Side};

/// What follows a base.
#[derive(Clone, Copy)]
pub(super) enum Exponent {
    Whole {
        magnitude: u32,
        is_negative: bool,
    },
    /// Any other, whose nodes have been emitted.
    Computed,
}

impl Parser<'_> {
    /// The exponent of a name, if there is none or it is digits that nothing else binds to.
    #[inline]
    pub fn plain_exponent(&mut self) -> Reading<Option<u32>> {
        match self.token.kind {
            Kind::Symbol('^') => {}
            Kind::Superscript => return Ok(None),
            _ => return Ok(Some(1)),
        }
        let digits = self.peek();
        let Ok(exponent) = self.spelling(&digits).parse() else { return Ok(None) };
        let next = self.after(&digits);
        let is_followed =
            matches!(next.kind, Kind::Pair | Kind::Superscript | Kind::Symbol('^' | '.' | '!' | '\'' | '~'));
        if is_followed {
            return Ok(None);
        }
        self.check_power_mark()?;
        self.passed = digits.end;
        self.token = next;
        self.refuse_fraction_above()?;
        Ok(Some(exponent))
    }

    /// `^` and `**` each rule out some dialects.
    #[inline]
    fn check_power_mark(&self) -> Reading<()> {
        if self.token.end - self.token.start == 2 {
            let is_known = self.dialects().narrow(DialectSet::having(Feature::StarPowers));
            return if is_known { Ok(()) } else { Err(self.reject("** is no power here: write ^")) };
        }
        let with_carets = DialectSet::EVERY.without(DialectSet::having(Feature::NoCaretPowers));
        let is_known = self.is_quoted || self.dialects().narrow(with_carets);
        if is_known { Ok(()) } else { Err(self.reject("^ is no power here, but an exclusive or: write **")) }
    }

    /// Where `2/3` is one token, `x^2/3` has it for its exponent.
    #[inline]
    fn refuse_fraction_above(&self) -> Reading<()> {
        if self.token.touches('/') && self.continues_fraction() && self.has(Feature::Monomials) {
            return Err(self.reject("this fraction is one number here, and so the exponent: add parentheses"));
        }
        Ok(())
    }

    /// The next exponent of the operand before, if there is one. That operand may itself be an exponent.
    pub fn exponent(&mut self, is_exponent: bool) -> Reading<Option<Exponent>> {
        let at = self.token.start;
        let function = match self.token.kind {
            Kind::Symbol('^') | Kind::Superscript => None,
            Kind::Pair if !self.token.after_line => match self.operator() {
                Some(Mark::Infix(Level::Power, function)) => Some(function),
                _ => return Ok(None),
            },
            _ => return Ok(None),
        };
        if is_exponent && !self.is_tower_from_the_right() {
            return Ok(None);
        }
        if self.token.kind == Kind::Superscript {
            let exponent = self.superscript()?;
            return if self.token.is('^') { Err(refusal(at, TOWER)) } else { Ok(Some(exponent)) };
        }
        if function.is_none() {
            self.check_power_mark()?;
        }
        self.advance();
        if let Some(exponent) = function.is_none().then(|| self.written_exponent()).transpose()?.flatten() {
            return Ok(Some(exponent));
        }
        let is_signed = self.token.is_any("+-");
        let start = self.token.start;
        self.factor(true)?;
        if is_signed && (self.text()[start..self.passed].contains('^') || self.token.is('^')) {
            self.veto(refusal(at, TOWER));
        }
        self.emit(start, function.map_or(NodeKind::Raise, |function| NodeKind::Call(function, 2)));
        Ok(Some(Exponent::Computed))
    }

    fn is_tower_from_the_right(&mut self) -> bool {
        let side = self.dialects().ask(|dialect| dialect.towers);
        if side.is_none() || !self.token.is('^') {
            self.veto(refusal(self.token.start, TOWER));
        }
        side == Some(Side::Right)
    }

    /// Passes `2`, `-2`, `(-2)` or `{2}`, if that is all of the exponent.
    fn written_exponent(&mut self) -> Reading<Option<Exponent>> {
        let mut token = self.token;
        let closing = match token.kind {
            Kind::Symbol('(') => Some(')'),
            Kind::Symbol('{') if self.dialects().agreeing().has_plain() => Some('}'),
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
        if self.spelling(&token).contains('.') {
            return Err(exponent_not_whole(token.start));
        }
        let last = match closing {
            Some(closing) if self.after(&token).is(closing) => self.after(&token),
            Some(_) => return Ok(None),
            None => token,
        };
        if self.binds_to_exponent(&self.after(&last)) {
            return Ok(None);
        }
        let magnitude = self.spelling(&token).parse().map_err(|_| exponent_too_large(token.start))?;
        self.resume_at(last.end);
        if closing.is_none() {
            self.refuse_fraction_above()?;
        }
        Ok(Some(Exponent::Whole { magnitude, is_negative }))
    }

    fn binds_to_exponent(&self, next: &Token) -> bool {
        next.kind == Kind::Superscript || next.is_any("^!") || matches!(self.spelling(next), ".^" | "^^")
    }

    fn superscript(&mut self) -> Reading<Exponent> {
        let token = self.advance();
        let digits = self.spelling(&token).trim_start_matches('⁻');
        if digits.is_empty() {
            return Err(exponent_not_whole(token.start));
        }
        let digit = |c| SUPERSCRIPTS.iter().position(|&other| other == c).unwrap_or(0) as u32;
        let value = digits.chars().try_fold(0u32, |value, c| value.checked_mul(10)?.checked_add(digit(c)));
        let magnitude = value.ok_or_else(|| exponent_too_large(token.start))?;
        Ok(Exponent::Whole { magnitude, is_negative: digits.len() < token.end - token.start })
    }
}

const TOWER: &str = "systems disagree on a power of a power: add parentheses, as in (x^2)^3";
