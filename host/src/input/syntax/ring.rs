//! Rings, and the names of their variables. Only those over Z and Q pass.

use super::parser::Parser;
use super::token::{Kind, Token};
use crate::input::dialects::candidates::{DialectSet, Others, knowing};
use crate::input::fault::{Fault, Reading, foreign, refusal};
use crate::input::language::description::{Feature, Made, Role};
use crate::input::language::function::Function;
use crate::input::language::shared::{Cause, is_among, unsupported};
use crate::job::names::MAX_VARIABLES;

/// What texts call Z and Q without declaring it.
const USUAL_RINGS: &str = "Z Q";
const ORDERINGS: &str = "lex grlex grevlex";

/// What an expression for a ring, or for its variables, gives.
pub(super) struct Generated {
    pub made: Made,
    /// The names that the variables print as. There are none if they are not known.
    pub names: Vec<String>,
    /// Whether the statement makes variables of those names, even if it assigns nothing.
    pub declares: bool,
}

impl Generated {
    fn ring(names: Vec<String>) -> Self {
        Self { made: Made::Ring, names, declares: false }
    }
}

impl Parser<'_> {
    /// Whether a ring, or a call that makes variables, starts at this token. A bare ring counts if `may_be_alone`.
    pub fn starts_ring(&self, mut token: Token, may_be_alone: bool) -> bool {
        if token.is('(') {
            token = self.after(&token);
        }
        if token.kind != Kind::Word || self.is_defined(&token) {
            return false;
        }
        let is_ring = self.name_of(&token).is_some_and(|name| name.ring.is_some());
        if !is_ring && self.after(&token).touches('.') && self.is_module(&token) {
            token = self.after(&self.after(&token));
        }
        let word = self.spelling(&token);
        let next = self.after(&token);
        let has_numbers = self.has_numbers_after(&token);
        let is_alone = may_be_alone && (next.may_end_statement() || next.is_any(",)^"));
        let goes_on =
            next.touches('.') || next.is('/') || (next.is('[') && !has_numbers) || self.spelling(&next) == "mod";
        if is_ring {
            let method = self.spelling(&self.after(&next));
            let makes_ideal = next.is('.') && !knowing(method, |role| role == Role::Call(Function::Ideal)).is_empty();
            return is_alone || (goes_on && !makes_ideal);
        }
        if self.is_declared(&token) {
            return false;
        }
        if !knowing(word, |role| role == Role::Numbers).is_empty() {
            let is_made = next.is('(') && word.len() > 2;
            return is_made || ((is_alone || goes_on) && !(next.is('/') && self.after(&next).kind != Kind::Number));
        }
        if !knowing(word, |role| matches!(role, Role::Makes(_))).is_empty() {
            let argument = if next.is('(') { self.after(&next) } else { next };
            let is_over_ring =
                argument.kind == Kind::Word && self.starts_ring(Token { kind: Kind::Word, ..argument }, true);
            return is_over_ring || (next.is('(') && !has_numbers && word.len() > 1);
        }
        may_be_alone
            && unsupported(word).is_some_and(Cause::is_ring)
            && (next.may_end_statement() || (next.is('[') && !has_numbers))
    }

    pub fn ring(&mut self) -> Reading<Generated> {
        self.nested(|parser| {
            let mut generated = parser.first_of_ring()?;
            while !parser.token.after_line {
                let at = parser.token.start;
                generated = match parser.spelling(&parser.token) {
                    "[" => parser.bracketed_names()?,
                    "." => parser.ring_method(generated)?,
                    "/" if parser.peek().kind == Kind::Number => {
                        return Err(refusal(at, Cause::FiniteField.explain("ZZ/p")));
                    }
                    "/" => return Err(refusal(at, Cause::Extension.explain("dividing a ring"))),
                    "mod" => return Err(refusal(at, Cause::FiniteField.explain("mod"))),
                    _ => break,
                };
            }
            Ok(generated)
        })
    }

    fn first_of_ring(&mut self) -> Reading<Generated> {
        if self.accept('(') {
            let generated = self.ring()?;
            return self.expect(')').map(|()| generated);
        }
        if self.peek().touches('.') && self.is_module(&self.token) {
            self.resume_at(self.peek().end);
        }
        let word = self.advance();
        if let Some(names) = self.name_of(&word).and_then(|name| name.ring.clone()) {
            return Ok(Generated::ring(names.to_vec()));
        }
        match self.role(&word, Others::AreDropped, |role| matches!(role, Role::Numbers | Role::Makes(_))) {
            Some(Role::Makes(made)) => self.made(made, &word, None),
            Some(_) if self.token.is('(') && !self.peek().is(')') => {
                Err(refusal(word.start, Cause::FiniteField.explain(&format!("{}(n)", self.spelling(&word)))))
            }
            Some(_) if self.accept('(') => self.expect(')').map(|()| Generated::ring(Vec::new())),
            Some(_) => Ok(Generated::ring(Vec::new())),
            None if is_among(USUAL_RINGS, self.spelling(&word)) && !self.token.is('(') => {
                Ok(Generated::ring(Vec::new()))
            }
            None => Err(self.unknown_ring(&word)),
        }
    }

    fn ring_method(&mut self, ring: Generated) -> Reading<Generated> {
        self.advance();
        let word = self.advance();
        let is_maker = |role| matches!(role, Role::Makes(_));
        let Some(Role::Makes(made)) =
            self.any_role(&word, DialectSet::having(Feature::Methods), Others::AreDropped, is_maker)
        else {
            return Err(self.unknown_ring(&word));
        };
        self.made(made, &word, Some(ring))
    }

    /// The arguments of a function that makes a ring or variables: perhaps a ring, names and a number.
    fn made(&mut self, made: Made, word: &Token, mut base: Option<Generated>) -> Reading<Generated> {
        let mut names = Vec::new();
        let mut count = None;
        let mut depth = i64::from(self.accept('('));
        if depth == 0 {
            base = Some(self.ring()?);
        }
        while depth > 0 {
            let token = self.token;
            match token.kind {
                Kind::Symbol('"' | '\'') => names.extend(
                    spelled_names(self.string()?)
                        .ok_or_else(|| refusal(token.start, "these names are not read: list each"))?,
                ),
                Kind::Word if self.option_follows(false) && self.is_at("names") => self.resume_at(self.peek().end),
                Kind::Word if self.option_follows(false) => self.option()?,
                Kind::Word if base.is_some() && is_among(ORDERINGS, self.spelling(&token)) => drop(self.advance()),
                Kind::Word if base.is_none() && made != Made::Symbols && !self.is_declared(&token) => {
                    base = Some(self.ring()?)
                }
                Kind::Word if self.text()[..token.start].ends_with(':') || self.is_declared(&token) => {
                    names.push(self.spelling(&token).to_owned());
                    self.advance();
                }
                Kind::Word => return Err(self.unknown_ring(&token)),
                Kind::Number if count.is_none() => {
                    count =
                        Some(self.spelling(&token).parse::<usize>().map_err(|_| self.unexpected("a whole number"))?);
                    self.advance();
                }
                Kind::Symbol('(' | ')' | '[' | ']' | ',' | ':') => depth += self.advance().nesting(),
                _ => return Err(self.unexpected("a ring over the integers or the rationals, or names")),
            }
        }
        if base.is_none() && made != Made::Symbols {
            return Err(refusal(word.start, "this names no ring of coefficients"));
        }
        let first_index = self.dialects().ask(|dialect| dialect.first_index);
        let inherited = base.map(|base| base.names).unwrap_or_default();
        let names = match (made, &names[..], count) {
            (Made::Generators, [], Some(number)) => {
                number.checked_sub(first_index).and_then(|index| inherited.get(index)).cloned().into_iter().collect()
            }
            (Made::Generators | Made::Ring | Made::Both, [], None) => inherited,
            (_, [stem], Some(count @ 2..=MAX_VARIABLES)) => {
                (first_index..first_index + count).map(|index| format!("{stem}{index}")).collect()
            }
            _ => names,
        };
        Ok(Generated { made, names, declares: matches!(made, Made::Symbols | Made::Generators) })
    }

    /// `[x, y]`, `['x,y']` or `[]` after a ring.
    fn bracketed_names(&mut self) -> Reading<Generated> {
        let mut names = Vec::new();
        let mut has_range = false;
        let mut depth = self.advance().nesting();
        while depth > 0 {
            let token = self.token;
            match token.kind {
                Kind::Symbol('"' | '\'') => names.extend(spelled_names(self.string()?).unwrap_or_default()),
                Kind::Word if self.option_follows(false) => self.option()?,
                Kind::Word => {
                    if !self.text()[..token.start].ends_with(':') {
                        self.bare_generator(&token)?;
                    }
                    names.push(self.spelling(&token).to_owned());
                    self.advance();
                }
                Kind::Number | Kind::Pair | Kind::Symbol('(' | ')' | '[' | ']' | '{' | '}' | ',' | ':') => {
                    has_range |= self.is_at("..") || token.kind == Kind::Number;
                    depth += self.advance().nesting();
                }
                _ => return Err(self.unexpected("a name")),
            }
        }
        Ok(Generated::ring(if has_range { Vec::new() } else { names }))
    }

    /// Where a ring does not make new names, one in its brackets is a variable already, or a number to adjoin.
    fn bare_generator(&mut self, word: &Token) -> Reading<()> {
        let spelling = self.spelling(word);
        let is_call = self.after(word).touches('(') && !spelling.ends_with('_');
        let is_number = || {
            self.role(word, Others::Dissent, |role| matches!(role, Role::Unsupported(_) | Role::ImaginaryUnit))
                .is_some()
        };
        if is_call || is_number() {
            return Err(refusal(word.start, Cause::Extension.explain(&format!("adjoining {spelling}"))));
        }
        let is_variable = spelling == "x" || self.is_declared(word);
        if !is_variable && !self.requires(Feature::BareGenerators) {
            return Err(foreign(word.start, format!("{spelling} is not declared: put it in quotes")));
        }
        self.declare(word).map(drop)
    }

    pub fn unknown_ring(&self, token: &Token) -> Box<Fault> {
        let word = self.spelling(token);
        let unknown = format!("{word} is not known to be the integers or the rationals, and only those are supported");
        match unsupported(word) {
            Some(cause) => refusal(token.start, cause.explain(word)),
            None => foreign(token.start, unknown),
        }
    }

    /// `r = 0, (x, y), dp`, after `ring`. Its variables are noted, for the short form `3x2y`.
    pub fn ring_statement(&mut self, keyword: &Token) -> Reading<()> {
        let ring = self.advance();
        let name = self.intern(&ring);
        self.names[name].ring = Some([].into());
        if !self.accept('=') {
            return Err(refusal(keyword.start, Cause::FiniteField.explain("Singular's default ring")));
        }
        let has_parameters = self.accept('(');
        let coefficients = self.advance();
        let has_modulus = self.token.is('/') || (has_parameters && self.token.is(','));
        match self.spelling(&coefficients) {
            "0" | "QQ" if !self.token.is('/') => {}
            // There `1/2` is 0.
            "ZZ" | "integer" if !has_modulus => self.refuse_division()?,
            "real" | "complex" => return Err(refusal(coefficients.start, Cause::Inexact.explain("this ring"))),
            _ if coefficients.kind == Kind::Number || self.token.is_any("/,") => {
                return Err(refusal(coefficients.start, Cause::FiniteField.explain("this ring")));
            }
            _ => return Err(self.unknown_ring(&coefficients)),
        }
        let mut depth = i64::from(has_parameters);
        let mut commas = 0;
        let mut previous = coefficients;
        let goes_on = |token: &Token, previous: &Token| !token.is(';') && (!token.after_line || previous.is(','));
        while self.token.kind != Kind::End && (depth > 0 || goes_on(&self.token, &previous)) {
            previous = self.advance();
            depth += previous.nesting();
            commas += usize::from(previous.is(',') && depth == 0);
            if previous.is('/') {
                return Err(refusal(previous.start, Cause::Extension.explain("dividing a ring")));
            }
            // The third part is the ordering of the terms.
            if previous.kind == Kind::Word && commas < 2 {
                self.declare(&previous)?;
                let name = self.list_variable(self.spelling(&previous), previous.start);
                self.names[name].is_coefficient = has_parameters && commas == 0;
            }
        }
        Ok(())
    }

    fn refuse_division(&self) -> Reading<()> {
        match self.upcoming().find(|token| token.is('/') || token.kind == Kind::End).filter(|token| token.is('/')) {
            Some(slash) => Err(refusal(slash.start, "over the integers this drops its remainder: use the ring 0")),
            None => Ok(()),
        }
    }
}

/// The names in a string such as `x y`, `x,y`, `x1:4` or `a:d`.
fn spelled_names(text: &str) -> Option<Vec<String>> {
    let mut names = Vec::new();
    for part in text.split([',', ' ']).filter(|part| !part.is_empty()) {
        let Some((before, after)) = part.split_once(':') else {
            names.push(part.to_owned());
            continue;
        };
        let stem = before.trim_end_matches(|c: char| c.is_ascii_digit());
        match (after.parse::<usize>(), before.as_bytes(), after.as_bytes()) {
            (Ok(end @ ..=MAX_VARIABLES), ..) => {
                names.extend((before[stem.len()..].parse().unwrap_or(0)..end).map(|index| format!("{stem}{index}")))
            }
            (_, &[first], &[last]) => names.extend((first..=last).map(|letter| char::from(letter).to_string())),
            _ => return None,
        }
    }
    Some(names)
}
