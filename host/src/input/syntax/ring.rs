//! Declarations of rings and variables. Only those over Z and Q pass.

use super::lexer::{Kind, Token};
use super::parser::Parser;
use crate::input::fault::{Fault, Reading, refusal};
use crate::input::vocabulary::{Cause, Role, role_of};
use crate::job::names::indices_len;

/// What may be asked of a ring.
const RING_METHODS: [&str; 8] =
    ["gens", "gen", "objgens", "objgen", "inject_variables", "fraction_field", "var", "frac"];
/// What texts call Z and Q without declaring it.
const USUAL_RINGS: [&str; 2] = ["Z", "Q"];

impl Parser<'_> {
    /// Passes `R.<x,y> = QQ[]`, `x, y = symbols("x y")` and their kin, and says whether it was one.
    pub fn ring_declaration(&mut self) -> Reading<bool> {
        let is_target = |token: &Token| token.kind == Kind::Word || token.is_any(",()<>.[]");
        let mut tokens = self.upcoming().enumerate();
        let Some((count, sign)) = tokens.find(|(index, token)| !is_target(token) || (*index > 0 && token.after_line))
        else {
            return Ok(false);
        };
        drop(tokens);
        let assigns = (sign.is('=') || sign.kind == Kind::Assign) && !sign.after_line;
        let targets: Vec<_> = self.upcoming().take(if assigns { count } else { 0 }).collect();
        let value = if assigns { self.after(&sign) } else { self.token };
        let names_generators = targets.iter().any(|token| token.is('<'));
        if !names_generators && !self.starts_ring(value, assigns) {
            return Ok(false);
        }
        self.token = value;
        let is_ring = self.ring(false)?;
        for (index, target) in targets.into_iter().filter(|token| token.kind == Kind::Word).enumerate() {
            self.declare_variable(target)?;
            let id = self.tree.names.intern(self.spelling(&target), target.start);
            self.tree.names[id].is_ring = is_ring && index == 0;
        }
        Ok(true)
    }

    /// Whether a ring, or a call that makes variables, starts at this token.
    fn starts_ring(&self, mut token: Token, is_assigned: bool) -> bool {
        if self.is_module(&token) && self.after(&token).touches('.') {
            token = self.after(&self.after(&token));
        }
        let next = self.after(&token);
        let is_end = next.is_terminator() || next.after_line;
        let has_numbers = self.text[token.end..][..indices_len(&self.text[token.end..])].contains(char::is_numeric);
        let is_method = next.touches('.') && RING_METHODS.contains(&self.spelling(&self.after(&next)));
        let is_applied = next.is_any("([") && !has_numbers;
        match self.role(&token) {
            _ if self.is_ring_name(&token) => is_method || (is_assigned && (is_end || next.is_any("[/"))),
            Some(Role::ExactRing) => {
                let is_quotient = next.is('/') && self.after(&next).kind == Kind::Number;
                let has_modulus = next.is('(') && self.spelling(&token).starts_with("Integer");
                is_applied || is_method || is_quotient || has_modulus || (is_assigned && is_end)
            }
            Some(Role::RingBuilder | Role::Symbols) => is_applied,
            Some(Role::Refused(Cause::FiniteField | Cause::Extension | Cause::Inexact)) => {
                is_assigned && (is_end || (next.is('[') && !has_numbers))
            }
            _ if next.is_any("(") || next.kind == Kind::Word => {
                let opens_ring = next.is('(') && self.role(&self.after(&next)) == Some(Role::ExactRing);
                self.spelling(&token) == "frac" && (opens_ring || self.is_ring_name(&next))
            }
            _ => token.is('(') && self.role(&next) == Some(Role::ExactRing) && self.after(&next).is_any("/["),
        }
    }

    pub fn is_ring_name(&self, token: &Token) -> bool {
        self.tree.names.find(self.spelling(token)).is_some_and(|id| self.tree.names[id].is_ring)
    }

    /// Passes a ring, to the end of the statement or, `in_call`, of the argument. It says whether
    /// that was a ring rather than variables.
    pub fn ring(&mut self, in_call: bool) -> Reading<bool> {
        let mut depth = 0;
        // Whether the next name must be a ring.
        let mut wants_ring = true;
        let mut is_ring = true;
        let mut is_first = true;
        loop {
            let token = self.token;
            let is_end = token.is_terminator() || token.after_line || (in_call && token.is_any(",)"));
            if (depth == 0 && is_end && !is_first) || token.kind == Kind::End {
                return if wants_ring || depth > 0 { Err(self.unexpected("a ring")) } else { Ok(is_ring) };
            }
            is_first = false;
            match token.kind {
                Kind::Word if self.option_follows() => {
                    wants_ring &= self.spelling(&token) != "domain";
                    self.option()?;
                    continue;
                }
                Kind::Word if wants_ring => {
                    wants_ring = self.ring_word()?;
                    is_ring &= self.role(&token) != Some(Role::Symbols);
                    continue;
                }
                Kind::Word => is_ring &= self.word_in_ring()?,
                Kind::Symbol(quote @ ('"' | '\'')) => {
                    let Some(len) = self.text[token.end..].find(quote) else { return Err(self.unexpected("a name")) };
                    self.resume_at(token.end + len + 1);
                    continue;
                }
                Kind::Symbol('/') if self.peek().kind == Kind::Number => {
                    return Err(self.refuse(Cause::FiniteField.explain("ZZ/p")));
                }
                Kind::Symbol('/') => return Err(self.refuse(Cause::Extension.explain("dividing a ring"))),
                Kind::Number if !wants_ring && depth > 0 => {}
                Kind::Arrow | Kind::Symbol('(' | ')' | '[' | ']' | '{' | '}' | ',' | '.' | ':') => {}
                _ => return Err(self.unexpected("a ring over the integers or the rationals")),
            }
            depth += self.advance().nesting();
        }
    }

    /// Passes a word where a ring must be, and says whether one must still follow.
    fn ring_word(&mut self) -> Reading<bool> {
        let token = self.advance();
        let word = self.spelling(&token);
        match role_of(word) {
            _ if self.is_ring_name(&token) => Ok(false),
            _ if self.is_module(&token) || word == "frac" => Ok(true),
            Some(Role::RingBuilder) => Ok(true),
            Some(Role::Symbols) => Ok(false),
            Some(Role::ExactRing) if self.token.is('(') && !self.peek().is(')') => {
                Err(refusal(token.start, Cause::FiniteField.explain(&format!("{word}(n)"))))
            }
            Some(Role::ExactRing) => Ok(false),
            _ if USUAL_RINGS.contains(&word) && !self.token.is('(') => Ok(false),
            _ => Err(self.unknown_ring(&token)),
        }
    }

    /// Checks a word after the ring: a variable, or a method. It says whether the value is still a ring.
    fn word_in_ring(&mut self) -> Reading<bool> {
        let token = self.token;
        let word = self.spelling(&token);
        let next = self.peek();
        if word == "I" && next.is(']') && self.text[..token.start].ends_with('[') {
            return Err(self.refuse(Cause::Extension.explain("adjoining I")));
        }
        if next.is('(') && !RING_METHODS.contains(&word) {
            return Err(self.unknown_ring(&token));
        }
        self.declare_variable(token)?;
        Ok(!next.is('(') || !word.starts_with("gen"))
    }

    pub fn unknown_ring(&self, token: &Token) -> Box<Fault> {
        let word = self.spelling(token);
        let message = match role_of(word) {
            Some(Role::Refused(cause)) => cause.explain(word),
            _ => format!("{word} is not known to be the integers or the rationals, and only those are supported"),
        };
        refusal(token.start, message)
    }

    /// `ring r = 0, (x, y), dp`. Its variables are noted, for the short form `3x2y`.
    pub fn singular_ring(&mut self) -> Reading<()> {
        let keyword = self.advance();
        self.advance();
        if !self.accept('=') {
            return Err(refusal(keyword.start, Cause::FiniteField.explain("Singular's default ring")));
        }
        let has_parameters = self.accept('(');
        let coefficients = self.advance();
        match self.spelling(&coefficients) {
            "0" | "QQ" | "ZZ" if !self.token.is('/') => {}
            "integer" if !(has_parameters && self.token.is(',')) => {}
            "real" | "complex" => return Err(refusal(coefficients.start, Cause::Inexact.explain("this ring"))),
            _ if coefficients.kind == Kind::Number || self.token.is_any("/,") => {
                return Err(refusal(coefficients.start, Cause::FiniteField.explain("this ring")));
            }
            _ => return Err(self.unknown_ring(&coefficients)),
        }
        let mut depth = i64::from(has_parameters);
        let mut commas = 0;
        let mut previous = coefficients;
        let goes_on =
            |token: &Token, previous: &Token| !token.is_terminator() && (!token.after_line || previous.is(','));
        while self.token.kind != Kind::End && (depth > 0 || goes_on(&self.token, &previous)) {
            previous = self.advance();
            depth += previous.nesting();
            commas += usize::from(previous.is(',') && depth == 0);
            if previous.is('/') {
                return Err(refusal(previous.start, Cause::Extension.explain("dividing a ring")));
            }
            // The third part is the ordering of the terms.
            if previous.kind == Kind::Word && commas < 2 {
                self.declare_variable(previous)?;
                self.list_variable(self.spelling(&previous), previous.start);
            }
        }
        Ok(())
    }
}
