//! Calls, in all their spellings: `f(a)`, `F[a]`, `f a`, `a.f()` and `a // F`.

use super::lexer::{Kind, Token};
use super::names::{Form, NameId};
use super::parser::Parser;
use super::scalar::{Builder, Context, Frame};
use super::tree::NodeKind;
use crate::input::fault::{Fault, Reading, refusal};
use crate::input::vocabulary::{Cause, Function, Role, is_harmless_option, role_of};

/// Letters that mostly name a finite field, or the complex numbers, where a ring is not declared.
const DOUBTFUL_RINGS: [&str; 5] = ["F", "C", "Fp", "Fq", "GF"];

impl Parser<'_> {
    /// The arguments of a function, from just after its name.
    pub fn call(&mut self, function: Function, name: &Token) -> Reading<()> {
        let is_bracketed = self.token.is('(') || (self.token.is('[') && !self.is_list_argument(function));
        if function == Function::Characteristic && self.token.is('[') {
            self.warn("the characteristic polynomial is det(x I - M). For a matrix of odd size Mathematica's has the other sign".into());
        }
        let count = self.nested(|parser| match is_bracketed {
            true => parser.arguments(function, 0),
            false => parser.adjacent_argument().map(|()| 1),
        })?;
        self.emit(name.start, NodeKind::Call(function, count));
        Ok(())
    }

    /// Whether `[` after a function opens a matrix, as in `det [a b; c d]`, rather than Mathematica's arguments.
    fn is_list_argument(&self, function: Function) -> bool {
        let is_rows = self.peek().is('[');
        function == Function::Matrix || (function == Function::Determinant && (self.token.after_space || is_rows))
    }

    /// The one operand of `det M` or `matrix {{…}}`.
    fn adjacent_argument(&mut self) -> Reading<()> {
        let mut builder = Builder { frame: Frame::default(), coefficient: 1, powers: 0, at: self.token.start };
        self.operand(&mut builder, false, Context::Argument)?;
        self.end_product(&mut builder, true);
        Ok(())
    }

    /// Parses what a bracket holds, and adds the arguments that are values to `count`.
    fn arguments(&mut self, function: Function, mut count: u32) -> Reading<u32> {
        let closing = if self.advance().is('(') { ')' } else { ']' };
        if function == Function::Matrix && self.ring_argument()? {
            self.expect(',')?;
        }
        while !self.token.is(closing) {
            if self.option_follows() && (count > 0 || role_of(self.spelling(&self.token)).is_some()) {
                self.option()?;
            } else {
                self.refuse_short_variable(function, closing)?;
                self.argument(function == Function::Matrix && count > 0)?;
                count += 1;
            }
            if !self.accept(',') {
                break;
            }
        }
        self.expect(closing).map(|()| count)
    }

    /// The variable of an operation need not be listed, so it may only look like a short form.
    fn refuse_short_variable(&self, function: Function, closing: char) -> Reading<()> {
        let word = self.spelling(&self.token);
        let is_operation = matches!(
            function,
            Function::Resultant | Function::Discriminant | Function::Characteristic | Function::Derivative
        );
        let is_listed = self.tree.names.find(word).is_some_and(|id| self.tree.names[id].is_listed);
        if is_operation
            && self.token.kind == Kind::Word
            && self.peek().is(closing)
            && !is_listed
            && self.short_form(word).is_some()
        {
            return Err(self.refuse(format!("{word} may be a name, or Singular's short form: add it to --vars")));
        }
        Ok(())
    }

    /// A value, which may be quoted. After a matrix's shape, a list may hold all its entries.
    fn argument(&mut self, follows_shape: bool) -> Reading<()> {
        match self.token.kind {
            Kind::Symbol(quote @ ('"' | '\'')) => {
                self.advance();
                self.equation(Context::Argument)?;
                self.expect(quote)
            }
            Kind::Symbol('[' | '{') if follows_shape => self.list_of_all_entries(),
            Kind::Word if self.peek().is_any(",)]") && !self.is_defined(&self.token) => {
                let word = self.spelling(&self.token);
                match role_of(word) {
                    Some(Role::Refused(cause @ (Cause::Extension | Cause::Inexact))) => {
                        Err(self.refuse(cause.explain(word)))
                    }
                    _ => self.equation(Context::Argument),
                }
            }
            _ => self.equation(Context::Argument),
        }
    }

    /// Passes the ring that Sage and Magma name first in a matrix, and says whether there was one.
    fn ring_argument(&mut self) -> Reading<bool> {
        let token = self.token;
        if token.kind != Kind::Word || self.is_defined(&token) {
            return Ok(false);
        }
        let word = self.spelling(&token);
        let is_ring_word = match role_of(word) {
            Some(Role::Refused(cause)) => matches!(cause, Cause::FiniteField | Cause::Extension | Cause::Inexact),
            role => matches!(role, Some(Role::ExactRing | Role::RingBuilder)),
        };
        if is_ring_word || self.is_ring_name(&token) {
            return self.ring(true).map(|_| true);
        }
        if !self.peek().is(',') {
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

    /// Whether the current word names an option, as in `domain=QQ` or `Modulus -> 2`.
    pub fn option_follows(&self) -> bool {
        let next = self.peek();
        self.token.kind == Kind::Word && (next.is('=') || matches!(next.kind, Kind::Arrow | Kind::Assign))
    }

    /// Passes an option that is known to be harmless.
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
        let value: String = self.text[start..self.token.start].split_whitespace().collect();
        let word = self.spelling(&name);
        if is_harmless_option(word, &value) || (word == "domain" && is_exact_domain(&value)) {
            return Ok(());
        }
        Err(cause.unwrap_or_else(|| {
            let cure =
                if word == "shape" { "write all of them, as convert(A, listlist) does" } else { "it is not read" };
            refusal(name.start, format!("the option {word} perhaps changes the entries, or the ring: {cure}"))
        }))
    }

    fn refused_word(&self, token: &Token) -> Option<Box<Fault>> {
        let word = self.spelling(token);
        let Some(Role::Refused(cause)) = role_of(word) else { return None };
        Some(refusal(token.start, cause.explain(word)))
    }

    /// `.f(…)` after a value, which is its first argument.
    pub fn method(&mut self) -> Reading<()> {
        let name = self.peek();
        if name.kind != Kind::Word || name.after_space || !self.after(&name).touches('(') {
            return Err(self.refuse("a dot is read only before a method, such as .factor(): for a product write *"));
        }
        let function = self.function_named(&name)?;
        self.resume_at(name.end);
        let count = self.nested(|parser| parser.arguments(function, 1))?;
        self.emit(name.start, NodeKind::Call(function, count));
        Ok(())
    }

    /// Mathematica's `// F` after a value.
    pub fn postfix_function(&mut self) -> Reading<()> {
        let name = self.peek();
        if self.role(&name).is_none() {
            return Err(self.unexpected("a function"));
        }
        let function = self.function_named(&name)?;
        self.resume_at(name.end);
        self.emit(name.start, NodeKind::Call(function, 1));
        Ok(())
    }

    fn function_named(&self, name: &Token) -> Reading<Function> {
        let word = self.spelling(name);
        match role_of(word) {
            Some(Role::Call(function)) => Ok(function),
            Some(Role::Refused(cause)) => Err(refusal(name.start, cause.explain(word))),
            _ => Err(refusal(name.start, Cause::Operation.explain(word))),
        }
    }

    /// Passes the `.`, `:-` or `[` between a module and its function, if one is there.
    pub fn skip_module(&mut self) -> bool {
        let mut last = self.token;
        if last.is(':') && self.peek().touches('-') {
            last = self.peek();
        }
        let function = self.after(&last);
        let is_joined = !last.after_space && last.is_any(".-[") && (!last.is('-') || self.token.is(':'));
        let is_call = self.after(&function).is(if last.is('[') { ']' } else { '(' });
        let found = is_joined && function.kind == Kind::Word && is_call;
        if found {
            self.token = function;
        }
        found
    }

    /// Passes the closing bracket of Maple's `linalg[det]`.
    pub fn accept_module_bracket(&mut self, module: &Token) {
        if self.text[module.end..].starts_with('[') {
            self.accept(']');
        }
    }

    /// A call that is not computed. It is a name if the text has defined just this call, or if it
    /// may be an atom. Otherwise it is refused.
    pub fn refused_call(&mut self, name: &Token, cause: Option<Cause>) -> Reading<NameId> {
        let word = self.spelling(name);
        let may_be_atom = matches!(cause, None | Some(Cause::Root | Cause::Transcendental | Cause::Operation));
        let is_round = self.token.is('(');
        if may_be_atom && self.token.is_any("([") {
            let end = self.skip_brackets()?.end;
            let call = &self.text[name.start..end];
            if let Some(id) = self.tree.names.find_text(call).filter(|&id| self.tree.names[id].is_defined) {
                return Ok(id);
            }
            if self.expectations.atoms {
                let id = self.tree.names.intern(call, name.start);
                self.tree.names[id].form = Form::Atom { mentions: self.names_within(name.start..end) };
                return Ok(id);
            }
        }
        let product = if is_round { "If it is a product, write * before the parenthesis. " } else { "" };
        let unknown = format!(
            "{word} is called as a function, which is not known here. {product}\
             --atoms takes each call for an independent variable, which ignores what the function is"
        );
        Err(refusal(name.start, cause.map_or(unknown, |cause| cause.explain(word))))
    }
}

/// Whether SymPy's domain is Z or Q with some variables, as in `'ZZ[a,b]'`.
fn is_exact_domain(value: &str) -> bool {
    let domain = value.trim_matches(['"', '\'']);
    let variables = domain.strip_prefix("ZZ").or_else(|| domain.strip_prefix("QQ"));
    let inside = variables.and_then(|rest| rest.strip_prefix(['[', '('])?.strip_suffix([']', ')']));
    inside.is_some_and(|names| names.chars().all(|c| c.is_alphanumeric() || "_,".contains(c)))
}
