//! What a word is: a name, a name with indices, or the start of a call.

use std::ops::Range;

use super::names::{Brackets, Form, Index, NameId, integer_index};
use super::parser::Parser;
use super::scalar::{Context, Gathering};
use super::token::{Kind, Token};
use super::tree::NodeKind;
use crate::input::dialects::candidates::{DialectSet, Others, knowing};
use crate::input::fault::{FaultKind, Reading, foreign, refusal, unknown_function};
use crate::input::language::description::{Feature, Role};
use crate::input::language::function::Function;
use crate::input::language::shared::{Cause, is_short, unsupported};

/// What a word has turned out to be.
enum Parsed {
    Name(NameId),
    /// Its nodes have been emitted.
    Operand,
}

impl<'t> Parser<'t> {
    #[inline]
    pub fn word(&mut self, gathering: &mut Gathering, is_glued: bool, context: Context) -> Reading<()> {
        let token = self.token;
        let spelling = self.spelling(&token);
        let known = self.names.find(spelling);
        let is_meant = || known.is_some_and(|id| self.names[id].is_declared || self.names[id].is_defined);
        let may_be_short =
            (is_glued || self.has_letters) && spelling.len() > 1 && !is_meant() && !self.peek().is_any("([");
        if may_be_short && self.short_word(gathering, is_glued)? {
            return Ok(());
        }
        let word = known.unwrap_or_else(|| self.names.intern(spelling, token.start));
        self.advance();
        let may_be_more = match self.token.kind {
            Kind::Symbol('*' | '+' | '/' | ',' | ')' | ']') => false,
            Kind::Symbol('^' | '-') => self.names[word].is_known,
            _ => true,
        };
        match if may_be_more { self.name_or_call(gathering, word, token, context)? } else { Parsed::Name(word) } {
            Parsed::Name(name) => self.power_of_name(gathering, name, token.start),
            Parsed::Operand => self.finish_factor(gathering, token.start),
        }
    }

    /// After a word that more may belong to.
    fn name_or_call(
        &mut self,
        gathering: &mut Gathering,
        word: NameId,
        token: Token,
        context: Context,
    ) -> Reading<Parsed> {
        if self.skip_module(&token) {
            let function = self.advance();
            self.accept_module_bracket(&token);
            let word = self.intern(&function);
            return self.name_or_call(gathering, word, function, context);
        }
        let name = &self.names[word];
        let is_beside = !self.token.after_line && (!self.token.after_space || context != Context::BlankSeparated);
        if name.ring.is_some() && !name.is_defined {
            return self.ring_in_expression(gathering, word, &token);
        }
        if name.is_known && !name.is_defined && !name.is_declared && is_beside {
            if self.spelling(&token) == "if" && self.dialects().has(Feature::LeadingIf) {
                self.flush_term(gathering);
                return self.nested(|parser| parser.leading_if(token.start, context)).map(|()| Parsed::Operand);
            }
            if let Some(function) = self.function_before_token(&token) {
                self.flush_term(gathering);
                return self.call(function, &token).map(|()| Parsed::Operand);
            }
            if let Some(atom) = self.unsupported_call(&token)? {
                return Ok(Parsed::Name(atom));
            }
        }
        let is_subscript = self.token.touches('{') && self.spelling(&token).ends_with('_');
        if self.token.touches('(') || self.token.touches('[') || is_subscript {
            return self.word_with_brackets(gathering, word, &token);
        }
        Ok(Parsed::Name(word))
    }

    /// The function that a word is, if the current token starts its arguments.
    fn function_before_token(&self, word: &Token) -> Option<Function> {
        let spelling = self.spelling(word);
        let square = DialectSet::having(Feature::SquareCalls);
        let indices = self.indices_after(word);
        let has_numbers = self.has_numbers_after(word);
        let among = |dialects, may_be_variable: bool, is_wanted: &dyn Fn(Function) -> bool| {
            let others = if may_be_variable { Others::Dissent } else { Others::AreDropped };
            let is_atom = |function| self.request.atoms && matches!(function, Function::Root(_));
            let is_call = |role| matches!(role, Role::Call(function) if is_wanted(function) && !is_atom(function));
            let Role::Call(function) = self.role_among(word, dialects, others, is_call)? else { return None };
            Some(function)
        };
        if self.token.is('(') {
            let may_be_variable = spelling.len() == 1 || (self.token.after_space && is_short(spelling));
            let is_number =
                spelling.len() == 2 && self.role(word, Others::AreDropped, |role| role == Role::Numbers).is_some();
            return is_number
                .then_some(Function::Exact)
                .or_else(|| among(DialectSet::EVERY.without(square), may_be_variable, &|_| true));
        }
        let may_be_variable = spelling.len() == 1 && (has_numbers || self.request.atoms);
        if self.token.is('[')
            && let Some(function) = among(square, may_be_variable, &|_| true)
        {
            return Some(function);
        }
        if !(self.token.starts_operand() || self.token.is_any("[{"))
            || (!indices.is_empty() && !spelling.eq_ignore_ascii_case("matrix"))
        {
            return None;
        }
        let needs_no_brackets =
            |function| matches!(function, Function::Same | Function::Determinant | Function::Matrix(_));
        let is_operand_known =
            self.token.is('{') || self.name_of(&self.token).is_some_and(|name| name.is_defined || name.is_known);
        let bare = among(DialectSet::having(Feature::BareArguments), false, &needs_no_brackets);
        bare.or_else(|| among(DialectSet::having(Feature::LooseCalls), !is_operand_known, &|_| true))
    }

    /// Deals with a call of a known word that this dialect does not compute. It may be an atom.
    fn unsupported_call(&mut self, word: &Token) -> Reading<Option<NameId>> {
        let spelling = self.spelling(word);
        let is_touched = self.token.touches('(') || self.token.touches('[');
        let own = is_touched.then(|| self.role(word, Others::Dissent, |role| matches!(role, Role::UnsupportedCall(_))));
        let cause = match own.flatten() {
            Some(Role::UnsupportedCall(cause)) => Some(cause),
            _ => unsupported(spelling).filter(|&cause| self.is_called(word, cause)),
        };
        let calling = knowing(spelling, |role| matches!(role, Role::Call(_) | Role::Makes(_) | Role::Numbers));
        let is_elsewhere = spelling.len() > 1 && !calling.is_empty() && self.token.touches('(');
        let Some(cause) = cause.filter(|cause| !is_elsewhere || *cause != Cause::Operation) else {
            let titles: Vec<_> = calling.iter().map(|dialect| dialect.title).collect();
            let message =
                format!("{spelling}(…) is not read with the rest of this text: it belongs to {}", titles.join(", "));
            return if is_elsewhere { Err(foreign(word.start, message)) } else { Ok(None) };
        };
        if !self.token.is_any("([") {
            return Err(refusal(word.start, cause.explain(spelling)));
        }
        let atom = self.atom(word)?;
        if !(self.request.atoms && cause.may_be_atom()) {
            self.veto(refusal(word.start, cause.explain(spelling)));
        }
        Ok(Some(atom))
    }

    /// Whether a word that is always refused as a function is one here. `zeta[1]` and `sin + 1` have variables.
    fn is_called(&self, word: &Token, cause: Cause) -> bool {
        let spelling = self.spelling(word);
        if self.token.touches('[') {
            let is_variable = self.has_numbers_after(word) && !spelling.starts_with(char::is_uppercase);
            return !is_variable || cause == Cause::Root;
        }
        let mut after_exponent = self.upcoming().skip_while(|token| token.is('^'));
        let exponent_len = if self.token.is('^') && self.peek().is('(') { 3 } else { 1 };
        let is_raised = (self.token.is('^') || self.token.kind == Kind::Superscript)
            && after_exponent.nth(exponent_len).is_some_and(|next| next.starts_operand() && !next.after_line);
        let takes_operand = cause.may_be_atom() && (!is_short(spelling) || spelling == "ln");
        let has_operand =
            self.token.starts_operand() || self.token.is_any("[{") || (is_raised && cause == Cause::Transcendental);
        self.token.touches('(') || (takes_operand && has_operand)
    }

    /// Passes the brackets after a word, and makes a name of the whole call.
    fn atom(&mut self, word: &Token) -> Reading<NameId> {
        let end = self.skip_brackets()?.end;
        Ok(self.atom_of(word.start..end))
    }

    pub fn atom_of(&mut self, range: Range<usize>) -> NameId {
        let id = self.names.intern(&self.text()[range.clone()], range.start);
        if matches!(self.names[id].form, Form::Plain) {
            let mut mentions = Vec::new();
            let mut token = self.after(&self.lexer.token(range.start));
            while token.start < range.end {
                mentions.extend((token.kind == Kind::Word).then(|| self.intern(&token)));
                token = self.after(&token);
            }
            self.names[id].form = Form::Atom { mentions: mentions.into() };
        }
        id
    }

    /// A word that is no known function, and the brackets that touch it.
    fn word_with_brackets(&mut self, gathering: &mut Gathering, word: NameId, token: &Token) -> Reading<Parsed> {
        let spelling = self.spelling(token);
        let is_round = self.token.is('(');
        let indices = self.indices_after(token).len();
        if is_round && self.dialects().has(Feature::SquareCalls) {
            let doubt =
                || foreign(token.start, format!("{spelling}(…) is a product here, and looks like a call: write *"));
            return if indices > 0 || self.names[word].is_known && spelling.len() > 1 {
                Err(doubt())
            } else {
                Ok(Parsed::Name(word))
            };
        }
        if indices > 0 {
            self.resume_at(token.end + indices);
            return Ok(Parsed::Name(self.indexed_name(word, token.start..token.end + indices)));
        }
        if self.token.is('{') {
            return Ok(Parsed::Name(word));
        }
        let is_own = self.names[word].is_defined || (spelling.ends_with('_') && self.has(Feature::Subscripts));
        if self.request.atoms && !is_own {
            return self.atom(token).map(Parsed::Name);
        }
        self.flush_term(gathering);
        self.statement.has_calls |= is_round;
        self.emit(token.start, NodeKind::Head(word));
        self.application().map_err(|fault| match fault.kind {
            FaultKind::Foreign if !is_own && is_round => {
                foreign(fault.at, unknown_function(0, spelling, is_round).message)
            }
            _ => fault,
        })?;
        self.refuse_loose_call(token, is_round && !spelling.ends_with('_'));
        Ok(Parsed::Operand)
    }

    /// The name that a word makes with indices that are integers or words.
    pub fn indexed_name(&mut self, word: NameId, range: Range<usize>) -> NameId {
        let spelling = &self.text()[range.clone()];
        let id = self.names.intern(spelling, range.start);
        let brackets = &spelling[self.names[word].text.len()..];
        if !matches!(self.names[id].form, Form::Plain) || brackets.starts_with('{') {
            return id;
        }
        let mut groups = Vec::new();
        for group in brackets.split_inclusive([')', ']', '}']) {
            let index = |text: &'t str| match integer_index(text) {
                Some(integer) => Index::Integer(integer),
                None => Index::Name(self.names.intern(text, range.start)),
            };
            let indices = group[1..group.len() - 1].split(',').map(str::trim).map(index).collect();
            groups.push((if group.starts_with('(') { Brackets::Round } else { Brackets::Square }, indices));
        }
        self.names[id].form = Form::Indexed { word, groups: groups.into() };
        id
    }

    /// `R(0)` is a value of the ring, and `R.1` one of its variables.
    fn ring_in_expression(&mut self, gathering: &mut Gathering, ring: NameId, token: &Token) -> Reading<Parsed> {
        if self.token.touches('(') {
            self.flush_term(gathering);
            return self.call(Function::Exact, token).map(|()| Parsed::Operand);
        }
        let method = self.peek();
        let is_ideal = |role| role == Role::Call(Function::Ideal);
        if self.token.touches('.')
            && self.after(&method).touches('(')
            && self.role(&method, Others::AreDropped, is_ideal).is_some()
        {
            self.flush_term(gathering);
            self.resume_at(method.end);
            return self.call(Function::Ideal, &method).map(|()| Parsed::Operand);
        }
        let number = self.spelling(&self.token).strip_prefix('.').and_then(|digits| digits.parse::<usize>().ok());
        let position = number.and_then(|number| number.checked_sub(self.dialects().ask(|dialect| dialect.first_index)));
        let variables = self.names[ring].ring.clone().unwrap_or_default();
        let Some(variable) = position.and_then(|position| variables.get(position)) else {
            return Ok(Parsed::Name(ring));
        };
        self.advance();
        Ok(Parsed::Name(self.names.intern_made(variable, token.start)))
    }
}
