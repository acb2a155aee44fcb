//! Statements and options that name a number field.

use super::names::NameId;
use super::parser::Parser;
use super::scalar::Context;
use super::token::{Kind, Token};
use super::tree::{NodeKind, StatementKind};
use crate::input::dialects::candidates::Others;
use crate::input::fault::{Reading, refusal};
use crate::input::language::description::Role;
use crate::input::language::function::{Adjoined, Function, RootIndex};
use crate::input::language::shared::is_among;

/// The options that list numbers, and those that adjoin the imaginary unit.
const EXTENSION_OPTIONS: &str = "extension Extension";
const GAUSSIAN_OPTIONS: &str = "gaussian GaussianIntegers";

impl Parser<'_> {
    /// Passes `= a^2 + 1`, after `minpoly`.
    pub fn minimal_polynomial(&mut self, keyword: &Token) -> Reading<()> {
        let parameters: Vec<_> =
            (0..self.names.all.len() as NameId).filter(|&name| self.names[name].is_coefficient).collect();
        let [parameter] = parameters[..] else {
            return Err(refusal(
                keyword.start,
                "minpoly makes an algebraic extension only of a ring with one parameter",
            ));
        };
        self.expect('=')?;
        self.generator(parameter, Adjoined::Root, keyword.start, Context::Statement)
    }

    /// Passes `NumberField(x^2 + 1)` and its kin, if that is there. These words name its `generators`.
    pub fn number_field(&mut self, generators: &[Token]) -> Reading<bool> {
        let word = self.token;
        let ([generator], Kind::Word) = (generators, word.kind) else { return Ok(false) };
        let Some(Role::Adjoins(form)) = self.role(&word, Others::AreDropped, |role| matches!(role, Role::Adjoins(_)))
        else {
            return Ok(false);
        };
        let name = self.declare(generator)?;
        self.advance();
        self.expect('(')?;
        self.generator(name, form, word.start, Context::Argument)?;
        if !self.accept(')') {
            return Err(refusal(self.token.start, "an algebraic extension is read only with one argument"));
        }
        Ok(true)
    }

    fn generator(&mut self, name: NameId, form: Adjoined, at: usize, context: Context) -> Reading<()> {
        let first_node = self.tree.nodes.len();
        self.emit_name(name, at);
        self.expression(context)?;
        self.emit(at, NodeKind::Call(Function::Adjoin(form), 2));
        self.names[name].is_generator = true;
        self.push_statement(StatementKind::Alias(name), at, first_node);
        Ok(())
    }

    /// Passes an option that names a field, and returns how many arguments stand for it. Any other is left.
    pub fn extension_option(&mut self, function: Function) -> Reading<Option<u32>> {
        let (name, value) = (self.token, self.after(&self.peek()));
        let is_gaussian = is_among(GAUSSIAN_OPTIONS, self.spelling(&name)) && self.spelling(&value) == "True";
        if !matches!(function, Function::Same | Function::Answer)
            || !(is_gaussian || is_among(EXTENSION_OPTIONS, self.spelling(&name)))
        {
            return Ok(None);
        }
        self.token = value;
        if is_gaussian {
            self.advance();
            self.emit_integer(name.start, -1);
            self.emit(name.start, NodeKind::Call(Function::Root(RootIndex::Fixed(2)), 1));
        } else if is_among("True Automatic", self.spelling(&value)) {
            self.advance();
            return Ok(Some(0));
        } else {
            self.expression(Context::Argument)?;
        }
        Ok(Some(1))
    }
}
