//! Calls, in all their spellings: `f(a)`, `F[a]`, `f a` and `a.f()`.

use super::parser::Parser;
use super::scalar::Context;
use super::token::{Kind, Token};
use super::tree::NodeKind;
use crate::input::dialects::candidates::{DialectSet, Others, knowing};
use crate::input::fault::{Fault, Reading, foreign, refusal};
use crate::input::language::description::{Feature, Role};
use crate::input::language::function::{Binder, Function, Rows};
use crate::input::language::shared::{Cause, is_harmless_option, unsupported};

/// Letters that mostly name a finite field, or the complex numbers, where a ring is not declared.
const DOUBTFUL_RINGS: [&str; 5] = ["F", "C", "Fp", "Fq", "GF"];

impl Parser<'_> {
    /// The arguments of a function, from just after its name.
    pub fn call(&mut self, function: Function, name: &Token) -> Reading<()> {
        let is_bracketed = self.token.is('(') || (self.token.is('[') && self.has(Feature::SquareCalls));
        let count = match is_bracketed {
            true => self.nested(|parser| parser.arguments(function, 0))?,
            false => self.factor(false).map(|()| 1)?,
        };
        // These are PARI's loops, whose bodies have no value outside them.
        if matches!((function, count), (Function::Matrix(Rows::Listed), 4..) | (Function::Vector, 3..)) {
            return Err(foreign(name.start, "this has too many arguments"));
        }
        if self.request.atoms && matches!(function, Function::Whole(_) | Function::Binomial | Function::Gcd) {
            let atom = self.atom_of(name.start..self.passed);
            self.tree.atoms.insert(name.start, atom);
        }
        self.statement.has_calls |= !matches!(function, Function::Exact | Function::Integer);
        self.emit(name.start, NodeKind::Call(function, count));
        self.refuse_loose_call(name, !matches!(function, Function::Determinant | Function::Matrix(_) | Function::Same));
        Ok(())
    }

    /// Where calls bind loosely, `f(x)^2` is f of x^2. That `matters` for most functions.
    pub fn refuse_loose_call(&mut self, name: &Token, matters: bool) {
        if matters && self.token.is_any("^!") && self.has(Feature::LooseCalls) {
            self.veto(refusal(
                name.start,
                "this function takes the exponent with its argument: put the call in parentheses",
            ));
        }
    }

    /// Parses what a bracket holds, and adds the arguments that are values to `count`.
    fn arguments(&mut self, function: Function, mut count: u32) -> Reading<u32> {
        let closing = if self.advance().is('(') { ')' } else { ']' };
        let takes_ring = matches!(
            function,
            Function::Matrix(_)
                | Function::Vector
                | Function::Identity
                | Function::Zeros { .. }
                | Function::Diagonal { .. }
        );
        if takes_ring && self.ring_argument()? && !self.accept('^') {
            self.expect(',')?;
        }
        while !self.token.is(closing) {
            let start = self.tree.nodes.len();
            if !function.takes_equations()
                && self.option_follows(closing == ']')
                && (count > 0 || self.refused_word(&self.token).is_some())
            {
                match self.extension_option(function)? {
                    Some(more) => count += more,
                    None => self.option()?,
                }
            } else {
                self.argument(function, count)?;
                count += 1;
                if self.starts_clauses() {
                    self.clauses(start)?;
                }
                if function.is_lazy() {
                    self.defer(start);
                }
            }
            if !self.accept(',') {
                break;
            }
        }
        self.expect(closing).map(|()| count)
    }

    /// A value, which may be quoted. After a matrix's shape, a list may hold all its entries.
    fn argument(&mut self, function: Function, position: u32) -> Reading<()> {
        let token = self.token;
        match token.kind {
            Kind::Symbol(quote @ ('"' | '\'')) if self.has(Feature::QuotedText) => {
                let was_quoted = std::mem::replace(&mut self.is_quoted, true);
                self.advance();
                self.expression(Context::Argument)?;
                self.is_quoted = was_quoted;
                self.expect(quote)
            }
            Kind::Symbol('[' | '{') if matches!(function, Function::Matrix(_)) && position > 0 => {
                self.list_of_all_entries()
            }
            Kind::Word
                if matches!(function, Function::Loop(_, Binder::Equation)) && self.spelling(&self.peek()) == "in" =>
            {
                self.clause()
            }
            // A keyword, as in `subs(x=1)`, or the start of a loop, as in `sum(k=1, 5, k)`.
            Kind::Word if function.takes_equations() && self.peek().is('=') && !self.is_equation_mark(&self.peek()) => {
                let name = self.intern(&token);
                self.emit_name(name, token.start);
                self.resume_at(self.peek().end);
                self.expression(Context::Argument)?;
                self.emit(token.start, NodeKind::Call(Function::Equation, 2));
                Ok(())
            }
            Kind::Word if self.peek().is_any(",)]") && !self.is_own(&token) => {
                if let Some(cause @ (Cause::Extension | Cause::Inexact)) = unsupported(self.spelling(&token)) {
                    self.veto(refusal(token.start, cause.explain(self.spelling(&token))));
                }
                self.expression(Context::Argument)
            }
            _ => self.expression(Context::Argument),
        }
    }

    /// Passes the ring that some dialects name first in a matrix, and says whether there was one.
    fn ring_argument(&mut self) -> Reading<bool> {
        let token = self.token;
        if token.kind != Kind::Word || self.is_own(&token) {
            return Ok(false);
        }
        let word = self.spelling(&token);
        if self.starts_ring(token, true) || unsupported(word).is_some_and(Cause::is_ring) {
            self.requires(Feature::RingArguments);
            return self.ring().map(|_| true);
        }
        let next = self.peek();
        let is_before_entries = next.is(',') && (self.after(&next).is('[') || self.after(&next).kind == Kind::Number);
        if !is_before_entries || !self.has(Feature::RingArguments) {
            return Ok(false);
        }
        let letters = word.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
        if word.len() > 2 || DOUBTFUL_RINGS.contains(&letters) || (letters == "Z" && word != "Z") {
            return Err(self.unknown_ring(&token));
        }
        self.warn(format!("{word} is not declared, and is taken for a ring over the integers or the rationals"));
        self.advance();
        Ok(true)
    }

    /// Whether the current word names an option, as in `domain=QQ`, or in square brackets `Modulus -> 2`.
    pub fn option_follows(&self, is_square: bool) -> bool {
        let sign = self.spelling(&self.peek());
        self.token.kind == Kind::Word
            && (matches!(sign, "=" | ":=" | "=>") || (is_square && matches!(sign, "->" | "→")))
    }

    /// Passes an option, which must be known to be harmless.
    pub fn option(&mut self) -> Reading<()> {
        let name = self.advance();
        self.advance();
        let start = self.token.start;
        let mut cause = self.refused_word(&name);
        let mut depth = 0;
        while self.token.kind != Kind::End && (depth > 0 || !self.token.is_any(",)]")) {
            cause = cause.or_else(|| self.refused_word(&self.token));
            depth += self.advance().nesting();
        }
        let value: String = self.text()[start..self.passed.max(start)].split_whitespace().collect();
        let word = self.spelling(&name);
        if !is_harmless_option(word, &value) {
            let cure =
                if word == "shape" { "write all of them, as convert(A, listlist) does" } else { "it is not read" };
            let unknown =
                refusal(name.start, format!("the option {word} perhaps changes the entries, or the ring: {cure}"));
            self.veto(cause.unwrap_or(unknown));
        }
        Ok(())
    }

    fn refused_word(&self, token: &Token) -> Option<Box<Fault>> {
        let word = self.spelling(token);
        Some(refusal(token.start, unsupported(word)?.explain(word)))
    }

    /// Parses `.f(…)` after a value, which is its first argument, and says whether that was there.
    pub fn method(&mut self) -> Reading<bool> {
        let name = self.peek();
        let has_arguments = self.after(&name).touches('(');
        if name.kind != Kind::Word || name.after_space {
            return Ok(false);
        }
        // Elsewhere the dot is a product, with a name or another call at its right.
        let others = if has_arguments { Others::AreDropped } else { Others::Dissent };
        let is_wanted = |role| matches!(role, Role::Call(function) if has_arguments || function == Function::Transpose);
        let Some(Role::Call(function)) = self.any_role(&name, DialectSet::having(Feature::Methods), others, is_wanted)
        else {
            let word = self.spelling(&name);
            let calling = knowing(word, |role| matches!(role, Role::Call(_)));
            let is_elsewhere = calling.iter().any(|dialect| dialect.features.contains(&Feature::Methods));
            let message = unsupported(word).unwrap_or(Cause::Operation).explain(word);
            let unknown = if is_elsewhere { foreign(name.start, message) } else { refusal(name.start, message) };
            return if has_arguments && self.has(Feature::Methods) { Err(unknown) } else { Ok(false) };
        };
        self.resume_at(name.end);
        let count = if has_arguments { self.nested(|parser| parser.arguments(function, 1))? } else { 1 };
        self.statement.has_calls = true;
        self.emit(name.start, NodeKind::Call(function, count));
        Ok(true)
    }

    /// Passes the `.`, `:-` or `[` between a module and its function, if the word before is a module.
    pub fn skip_module(&mut self, module: &Token) -> bool {
        let mut last = self.token;
        if last.after_space
            || !last.is_any(".:[")
            || !self.name_of(module).is_some_and(|name| name.is_known || name.is_module)
        {
            return false;
        }
        if last.is(':') {
            last = self.peek();
        }
        let function = self.after(&last);
        let is_call = self.after(&function).is(if last.is('[') { ']' } else { '(' });
        let found = last.is_any(".-[") && function.kind == Kind::Word && is_call && self.is_module(module);
        if found {
            self.token = function;
        }
        found
    }

    pub fn is_module(&self, word: &Token) -> bool {
        let is_alias = self.name_of(word).is_some_and(|name| name.is_module);
        is_alias || self.role(word, Others::AreDropped, |role| role == Role::Module).is_some()
    }

    /// Passes the closing bracket of Maple's `linalg[det]`.
    pub fn accept_module_bracket(&mut self, module: &Token) {
        if self.text()[module.end..].starts_with('[') {
            self.accept(']');
        }
    }
}
