//! The factors of a product, and what may follow one: indices, methods and postfix operators.

use super::names::{Brackets, NameId};
use super::parser::Parser;
use super::power::Exponent;
use super::scalar::{Context, Gathering};
use super::token::{Kind, Token};
use super::tree::NodeKind;
use crate::input::dialects::candidates::{DialectSet, Others, knowing};
use crate::input::fault::{Reading, refusal};
use crate::input::language::description::{Feature, Level, Mark, Role};
use crate::input::language::shared::Cause;

impl Parser<'_> {
    /// One factor, with its exponent. `is_glued` says that it touches a number.
    #[inline]
    pub fn operand(&mut self, gathering: &mut Gathering, is_glued: bool, context: Context) -> Reading<()> {
        match self.token.kind {
            Kind::Number => self.number(gathering),
            Kind::Word => self.word(gathering, is_glued, context),
            _ => {
                let at = self.token.start;
                self.flush_term(gathering);
                self.marked_operand()?;
                self.finish_factor(gathering, at)
            }
        }
    }

    fn marked_operand(&mut self) -> Reading<()> {
        match self.token.kind {
            Kind::Symbol('[' | '{') => self.lists(),
            Kind::Symbol('%') if self.requires(Feature::PercentNames) => self.percent_name(),
            Kind::Symbol('&') => self.reduction(),
            Kind::Symbol('\'') if self.peek().kind == Kind::Word && self.requires(Feature::QuotedNames) => {
                self.advance();
                if self.is_defined(&self.token) {
                    self.veto(refusal(self.token.start, "this name is defined, and is a variable here: use another"));
                }
                self.emit_passed_name(self.token);
                Ok(())
            }
            _ => Err(self.unexpected("a number, a name or (")),
        }
    }

    fn emit_passed_name(&mut self, word: Token) {
        let name = self.intern(&word);
        self.emit_name(name, word.start);
        self.resume_at(word.end);
    }

    /// `%`, or a longer name that starts so.
    fn percent_name(&mut self) -> Reading<()> {
        let rest = &self.text()[self.token.end..];
        let len = rest.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'%').count();
        let word = Token { kind: Kind::Word, end: self.token.end + len, ..self.token };
        let spelling = self.spelling(&word);
        let is_name = |role| matches!(role, Role::Unsupported(_) | Role::ImaginaryUnit | Role::Previous);
        if self.role(&word, Others::AreDropped, is_name).is_none() {
            let is_result = spelling.ends_with(|c: char| c.is_ascii_digit() || c == '%');
            self.veto(refusal(word.start, if is_result { Cause::History } else { Cause::NoNumber }.explain(spelling)));
        }
        self.emit_passed_name(word);
        Ok(())
    }

    /// `&+` or `&*`, before a list.
    fn reduction(&mut self) -> Reading<()> {
        let word = Token { end: self.peek().end, ..self.token };
        let is_call = |role| matches!(role, Role::Call(_));
        let Some(Role::Call(function)) = self.any_role(&word, DialectSet::EVERY, Others::AreDropped, is_call) else {
            return Err(self.unexpected("a number, a name or ("));
        };
        self.resume_at(word.end);
        self.nested(Self::lists)?;
        self.emit(word.start, NodeKind::Call(function, 1));
        Ok(())
    }

    /// One operand with its signs, as an operand of its own.
    pub fn factor(&mut self, is_exponent: bool) -> Reading<()> {
        self.nested(|parser| {
            let at = parser.token.start;
            let mut is_negative = false;
            while parser.token.is_any("+-") {
                is_negative ^= parser.advance().is('-');
            }
            let mut gathering = Gathering { is_exponent, ..parser.gathering() };
            if parser.token.is('(') || (is_exponent && parser.token.is('{') && parser.dialects().agreeing().has_plain())
            {
                let closing = if parser.advance().is('(') { ')' } else { '}' };
                parser.expression(Context::Argument)?;
                parser.expect(closing)?;
                parser.finish_factor(&mut gathering, at)?;
            } else {
                parser.operand(&mut gathering, false, Context::Argument)?;
            }
            parser.end_product(&mut gathering, true);
            if is_negative {
                parser.emit_integer(at, -1);
                parser.emit(at, NodeKind::Product(2));
            }
            Ok(())
        })
    }

    /// Whether the current token may belong to the operand before it.
    #[inline]
    pub fn may_be_postfix(&self) -> bool {
        matches!(self.token.kind, Kind::Pair | Kind::Symbol('.' | '[' | '!' | '\'' | '~')) && !self.token.after_line
    }

    #[inline]
    pub fn power_of_name(&mut self, gathering: &mut Gathering, name: NameId, at: usize) -> Reading<()> {
        let is_plain = !gathering.frame.is_dividing && !gathering.is_exponent && gathering.powers < u16::MAX;
        if is_plain
            && !self.may_be_postfix()
            && let Some(exponent) = self.plain_exponent()?
        {
            self.tree.powers.push((name, exponent));
            gathering.powers += 1;
            return Ok(());
        }
        self.flush_term(gathering);
        self.emit_name(name, at);
        self.finish_factor(gathering, at)
    }

    /// After a factor that is not part of a term: what binds to it, and a division by it.
    pub fn finish_factor(&mut self, gathering: &mut Gathering, at: usize) -> Reading<()> {
        let mut divides = std::mem::take(&mut gathering.frame.is_dividing);
        while self.may_be_postfix() && self.postfix(gathering.is_exponent)? {}
        let earlier = gathering.frame.factors;
        while let Some(exponent) = self.exponent(gathering.is_exponent)? {
            let Exponent::Whole { magnitude, is_negative } = exponent else { continue };
            // A power of a reciprocal shows the divisor's own factors, and can cancel against them.
            if is_negative != (divides && !self.may_go_on()) {
                self.emit(at, NodeKind::Reciprocal { earlier: if is_negative { 0 } else { earlier } });
            }
            divides &= self.may_go_on();
            self.emit(at, NodeKind::Power(magnitude));
        }
        while !gathering.is_exponent
            && self.may_be_postfix()
            && let Some(Mark::Infix(Level::Dot, function)) = self.operator()
        {
            let mark = self.advance();
            self.refuse_function_name()?;
            if divides {
                self.veto(refusal(mark.start, "it is not clear how much of this divides: add parentheses"));
            }
            self.factor(false)?;
            self.emit(mark.start, NodeKind::Call(function, 2));
        }
        if divides {
            self.emit(at, NodeKind::Reciprocal { earlier });
        }
        gathering.frame.factors += 1;
        Ok(())
    }

    /// After an operator such as `//`, the name of a function shows that it is another dialect's pipe.
    pub fn refuse_function_name(&self) -> Reading<()> {
        let word = self.spelling(&self.token);
        let is_function = word.len() > 2 && !knowing(word, |role| matches!(role, Role::Call(_))).is_empty();
        if is_function && !self.is_own(&self.token) && !self.peek().is_any("([{") {
            return Err(self.unexpected("a number, a variable or ("));
        }
        Ok(())
    }

    fn may_go_on(&self) -> bool {
        self.may_be_postfix() || self.token.is('^')
    }

    /// Parses an index, a method or a postfix operator, and says whether there was one.
    fn postfix(&mut self, is_exponent: bool) -> Reading<bool> {
        let at = self.token.start;
        if self.token.touches('[') {
            return self.application().map(|()| true);
        }
        if self.token.touches('.') && self.method()? {
            return Ok(true);
        }
        let Some(Mark::Postfix(function)) = self.operator() else { return Ok(false) };
        if is_exponent {
            self.veto(refusal(at, "systems disagree on whether this belongs to the exponent: add parentheses"));
        }
        if self.advance().is('!') && self.token.touches('!') {
            self.veto(refusal(at, Cause::Operation.explain("!!")));
        }
        self.emit(at, NodeKind::Call(function, 1));
        Ok(true)
    }

    /// The arguments or indices after a value.
    pub fn application(&mut self) -> Reading<()> {
        let at = self.token.start;
        let is_double = self.token.is('[') && self.peek().touches('[') && self.has(Feature::SquareCalls);
        let (brackets, closing) = match self.token.is('(') {
            true => (Brackets::Round, ')'),
            false if is_double => (Brackets::Double, ']'),
            false => (Brackets::Square, ']'),
        };
        if is_double {
            self.advance();
        }
        let count = self.indices(closing)?;
        if is_double {
            self.expect(closing)?;
        }
        self.emit(at, NodeKind::Apply(brackets, count));
        Ok(())
    }

    /// Parses a bracket and the expressions in it, and counts them.
    pub fn indices(&mut self, closing: char) -> Reading<u32> {
        self.advance();
        let mut count = 0;
        while !self.token.is(closing) && (count == 0 || self.accept(',')) {
            self.nested(|parser| parser.expression(Context::Argument))?;
            count += 1;
        }
        self.expect(closing).map(|()| count)
    }
}
