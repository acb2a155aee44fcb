//! The factors of a product: numbers, names, calls and lists.

use std::ops::Range;

use super::lexer::{Kind, Token};
use super::names::{Form, NameId};
use super::number::Exponent;
use super::parser::Parser;
use super::scalar::{Builder, Context};
use super::tree::NodeKind;
use crate::input::fault::{Reading, exponent_too_large, refusal};
use crate::input::vocabulary::{Cause, Function, Role, is_called_letter, looks_like_variable};
use crate::job::names::indices_len;

const SHORT_FORM_DOUBT: &str = "this may be Singular's short form, with digits for exponents: \
    give the names by --vars or a ring line, or write * and ^";

impl<'t> Parser<'t> {
    /// One factor, with its exponent. `is_glued` says that it touches a number.
    #[inline]
    pub fn operand(&mut self, builder: &mut Builder, is_glued: bool, context: Context) -> Reading<()> {
        let at = self.token.start;
        match self.token.kind {
            Kind::Number => self.number(builder),
            Kind::Word => self.word(builder, is_glued, context),
            Kind::Symbol('[' | '{') => {
                self.flush_term(builder);
                self.lists()?;
                self.finish_factor(builder, at)
            }
            _ => Err(self.unexpected("a number, a name or (")),
        }
    }

    /// After a factor that is not part of a term: its methods, its exponent, and a division by it.
    pub fn finish_factor(&mut self, builder: &mut Builder, at: usize) -> Reading<()> {
        while self.token.touches('.') {
            self.method()?;
        }
        let exponent = self.exponent()?;
        self.raise(builder, exponent, at)
    }

    fn raise(&mut self, builder: &mut Builder, exponent: Exponent, at: usize) -> Reading<()> {
        let mut divides = std::mem::take(&mut builder.frame.is_dividing);
        let power = match exponent {
            Exponent::Computed => self.computed_exponent().map(|()| 1)?,
            Exponent::Whole { magnitude, is_negative } => {
                divides ^= is_negative;
                magnitude
            }
        };
        if divides {
            self.emit(at, NodeKind::Reciprocal);
        }
        if power != 1 {
            self.emit(at, NodeKind::Power(power));
        }
        builder.frame.factors += 1;
        Ok(())
    }

    pub fn emit_name(&mut self, name: NameId, at: usize) {
        self.tree.powers.push((name, 1));
        self.emit(at, NodeKind::Term { coefficient: 1, len: 1 });
    }

    #[inline]
    fn word(&mut self, builder: &mut Builder, is_glued: bool, context: Context) -> Reading<()> {
        let token = self.token;
        let spelling = self.spelling(&token);
        let known = self.tree.names.find(spelling);
        let is_meant = known.is_some_and(|id| self.tree.names[id].is_listed || self.tree.names[id].is_defined);
        if (is_glued || self.has_listed_letters) && !is_meant && spelling.len() > 1 && !self.peek().is_any("([") {
            if let Some(powers) = self.short_form(spelling) {
                return self.short_monomial(builder, &powers);
            }
            if is_glued && spelling.contains(|c: char| c.is_ascii_digit()) && !spelling.contains('_') {
                return Err(self.refuse(SHORT_FORM_DOUBT));
            }
        }
        let word = known.unwrap_or_else(|| self.tree.names.intern(spelling, token.start));
        self.advance();
        let may_be_more = self.tree.names[word].role.is_some() || self.token.is_any("([{.:");
        let name = if may_be_more { self.name_or_call(builder, word, token, context)? } else { Some(word) };
        match name {
            Some(name) => self.power_of_name(builder, name, token.start),
            None => self.finish_factor(builder, token.start),
        }
    }

    #[inline]
    fn power_of_name(&mut self, builder: &mut Builder, name: NameId, at: usize) -> Reading<()> {
        if self.token.touches('.') {
            self.flush_term(builder);
            self.emit_name(name, at);
            return self.finish_factor(builder, at);
        }
        match self.exponent()? {
            Exponent::Whole { magnitude, is_negative: false } if !builder.frame.is_dividing => {
                self.tree.powers.push((name, magnitude));
                builder.powers += 1;
                Ok(())
            }
            exponent => {
                self.flush_term(builder);
                self.emit_name(name, at);
                self.raise(builder, exponent, at)
            }
        }
    }

    /// After a word that more may belong to. It returns the whole name, or parses a call and returns `None`.
    fn name_or_call(
        &mut self,
        builder: &mut Builder,
        word: NameId,
        token: Token,
        context: Context,
    ) -> Reading<Option<NameId>> {
        if self.is_module(&token) && self.skip_module() {
            let function = self.advance();
            self.accept_module_bracket(&token);
            let word = self.tree.names.intern(self.spelling(&function), function.start);
            return self.name_or_call(builder, word, function, context);
        }
        let name = &self.tree.names[word];
        let role =
            name.role.or_else(|| self.is_mathematica_derivative(&token).then_some(Role::Call(Function::Derivative)));
        let role = role.filter(|_| !name.is_defined && !name.is_listed);
        let indices = self.indices_after(&token, role);
        if indices > 0 {
            self.resume_at(token.end + indices);
            return Ok(Some(self.indexed_name(word, token.start..token.end + indices)));
        }
        let is_beside = !self.token.after_line && (!self.token.after_space || context != Context::BlankSeparated);
        let is_applied = is_beside && (self.token.starts_operand() || self.token.is_any("[{"));
        let is_touched = self.token.touches('(') || self.token.touches('[');
        let function = match role {
            Some(Role::Call(function)) if is_applied => function,
            Some(Role::ExactRing) if is_touched && self.spelling(&token).len() == 2 => Function::Quotient,
            Some(Role::Refused(cause))
                if is_touched
                    || (is_applied || self.is_raised_function(cause))
                        && takes_operand(cause, self.spelling(&token)) =>
            {
                return self.refused_call(&token, Some(cause)).map(Some);
            }
            _ if is_touched => return self.refused_call(&token, None).map(Some),
            _ => return Ok(Some(word)),
        };
        self.flush_term(builder);
        self.call(function, &token)?;
        Ok(None)
    }

    /// Whether this starts `D[f, x]`. Alone, or with numbers for indices, D is a variable.
    fn is_mathematica_derivative(&self, word: &Token) -> bool {
        let rest = &self.text[word.end..];
        let indices = || &rest[..indices_len(rest)];
        self.spelling(word) == "D"
            && rest.starts_with('[')
            && (indices().is_empty() || indices().contains(char::is_alphabetic))
    }

    /// Whether this is the `^2 x` of `sin^2 x`.
    fn is_raised_function(&self, cause: Cause) -> bool {
        let mut tokens = self.upcoming().skip_while(|token| token.is('^'));
        let is_raised = self.token.is('^') || self.token.kind == Kind::Superscript;
        let exponent_len = if self.peek().is('(') && self.token.is('^') { 3 } else { 1 };
        cause == Cause::Transcendental
            && is_raised
            && tokens.nth(exponent_len).is_some_and(|next| next.starts_operand())
    }

    /// The length of the indices after a word, or 0 if its brackets hold arguments.
    fn indices_after(&mut self, word: &Token, role: Option<Role>) -> usize {
        let spelling = self.spelling(word);
        let rest = &self.text[word.end..];
        let indices = &rest[..indices_len(rest)];
        let has_names = indices.contains(char::is_alphabetic);
        let is_capitalised = spelling.starts_with(char::is_uppercase);
        let is_round = indices.starts_with('(');
        let is_index = match role {
            _ if indices.starts_with('{') => spelling.ends_with('_'),
            Some(Role::Call(Function::Matrix) | Role::Refused(Cause::Root)) => false,
            Some(Role::Call(_) | Role::ExactRing | Role::Refused(_)) => !is_round && !is_capitalised && !has_names,
            // Every function of Mathematica is a capitalised word.
            _ => !(has_names && is_capitalised && !looks_like_variable(spelling)),
        };
        if indices.is_empty() || !is_index {
            return 0;
        }
        let may_be_call = is_called_letter(spelling) || !looks_like_variable(spelling);
        let is_listed = self.tree.names.find(spelling).is_some_and(|id| self.tree.names[id].is_listed);
        if may_be_call && !is_listed && (is_round || (is_capitalised && spelling.len() > 1) || role.is_some()) {
            self.warn(format!("{spelling} with numbers in brackets is read as a variable, not as a call"));
        }
        indices.len()
    }

    /// The name that a word makes with its indices.
    pub fn indexed_name(&mut self, word: NameId, range: Range<usize>) -> NameId {
        let id = self.tree.names.intern(&self.text[range.clone()], range.start);
        let is_subscript = self.tree.names[word].text.ends_with('_');
        if matches!(self.tree.names[id].form, Form::Plain) && !is_subscript {
            let mentions = self.names_within(range.start + self.tree.names[word].text.len()..range.end);
            self.tree.names[id].form = Form::Indexed { word, mentions };
        }
        id
    }

    pub fn names_within(&mut self, range: Range<usize>) -> Vec<NameId> {
        let mut names = Vec::new();
        let mut token = super::lexer::token(self.text, range.start);
        while token.start < range.end {
            if token.kind == Kind::Word {
                names.push(self.tree.names.intern(self.spelling(&token), token.start));
            }
            token = self.after(&token);
        }
        names
    }

    /// The letters and exponents of Singular's short form `x2y`, if all those letters are listed.
    pub fn short_form(&self, word: &'t str) -> Option<Vec<(NameId, &'t str)>> {
        if !self.has_listed_letters {
            return None;
        }
        let mut powers = Vec::new();
        let mut rest = word;
        while !rest.is_empty() {
            let (letter, after) = rest.split_at_checked(1)?;
            let letter = self.tree.names.find(letter).filter(|&id| self.tree.names[id].is_listed)?;
            let (digits, after) = after.split_at(after.bytes().take_while(u8::is_ascii_digit).count());
            powers.push((letter, if digits.is_empty() { "1" } else { digits }));
            rest = after;
        }
        Some(powers)
    }

    fn short_monomial(&mut self, builder: &mut Builder, powers: &[(NameId, &str)]) -> Reading<()> {
        let token = self.advance();
        if self.exponent()? != Exponent::ONE || builder.frame.is_dividing {
            let message = "it is not clear how much of this short form is meant: write * and ^, and parentheses";
            return Err(refusal(token.start, message));
        }
        for &(letter, digits) in powers {
            self.tree.powers.push((letter, digits.parse().map_err(|_| exponent_too_large(token.start))?));
            builder.powers += 1;
        }
        Ok(())
    }
}

/// Whether a function is also written before its operand without brackets, as in `sin x`.
fn takes_operand(cause: Cause, word: &str) -> bool {
    matches!(cause, Cause::Root | Cause::Transcendental | Cause::Operation) && !looks_like_variable(word)
        || word == "ln"
}
