//! Which statements of a text are the equations of a system.

use super::Interpreter;
use super::scope::Meaning;
use super::value::{GroupKind, Located, Value};
use crate::formula::scalar::symbol;
use crate::input::fault::{Reading, refusal};
use crate::input::notes::Skip;
use crate::input::syntax::names::{Form, NameId};
use crate::input::syntax::tree::{Sign, Statement, StatementKind};

/// A name, if the statement has defined one, and its value.
type Evaluated<'a> = (&'a Statement, Option<NameId>, Value);

impl<'a> Interpreter<'a> {
    /// The list that the text ends in. Otherwise every value is an equation, and so is `x = …` if x is a variable or
    /// nothing uses it. If there is none of those, the definitions name the polynomials.
    pub(super) fn equations(&mut self) -> Reading<Vec<Located>> {
        let evaluated = self.evaluate_system()?;
        let Some((last, _, value)) = evaluated.last() else { return Ok(Vec::new()) };
        let is_list = |value: &Value| {
            matches!(value, Value::Array(..) | Value::Group(GroupKind::List | GroupKind::Set | GroupKind::Sequence, _))
        };
        let ends_in_list = is_list(value);
        let mut equations = Vec::new();
        for (statement, name, value) in &evaluated {
            let at = statement.at();
            match *name {
                None if ends_in_list && statement.span != last.span => self.pass_over(statement, last)?,
                None => equations.push((value.clone(), at)),
                Some(name) if self.globals[name].is_used => {}
                Some(name) if is_list(value) || value.sides().is_some() => {
                    self.globals[name].is_used = last.target().is_some();
                    equations.extend(last.target().map(|_| (value.clone(), at)));
                }
                Some(name) if !ends_in_list && self.may_be_equation(statement) && value.is_scalar() => {
                    if self.globals.is_variable(name) {
                        return Err(refusal(at, "this name has two equations: subtract one side from the other"));
                    }
                    self.globals[name].meaning = Meaning::Variable;
                    equations.push((equation(name, value), at));
                }
                Some(_) => {}
            }
        }
        if equations.is_empty() {
            for (name, statement) in self.definitions() {
                equations.push((self.global(name, statement.at())?, statement.at()));
            }
        }
        Ok(equations)
    }

    fn may_be_equation(&self, statement: &Statement) -> bool {
        matches!(statement.kind, StatementKind::Definition { sign: Sign::Equals, .. }) && !self.tree.is_program
    }

    /// Whether the caller has named it, or the word before its indices.
    fn is_callers_symbol(&self, name: NameId) -> bool {
        let word = if let Form::Indexed { word, .. } = self.names[name].form { word } else { name };
        self.names[name].is_declared || self.names[word].is_declared
    }

    fn evaluate_system(&mut self) -> Reading<Vec<Evaluated<'a>>> {
        self.refuse_signed_lines()?;
        let tree = self.tree;
        let mut evaluated = Vec::new();
        for (index, statement) in tree.statements.iter().enumerate() {
            let value = self.evaluate_statement(statement)?;
            let is_variable = |name: NameId| self.globals.is_variable(name) || self.is_callers_symbol(name);
            match statement.target() {
                Some(name) if self.may_be_equation(statement) && is_variable(name) && value.is_scalar() => {
                    self.global(name, statement.at())?;
                    evaluated.push((statement, None, equation(name, &value)));
                }
                Some(name) => {
                    self.define(name, value.clone(), statement)?;
                    evaluated.extend(statement.is_written().then_some((statement, Some(name), value)));
                }
                None if statement.is_prompted && index + 1 < tree.statements.len() && value.sides().is_none() => {
                    self.notes.skip(statement.span.clone(), Skip::EarlierQuestion);
                }
                None => evaluated.push((statement, None, value)),
            }
        }
        Ok(evaluated)
    }
}

fn equation(left: NameId, right: &Value) -> Value {
    Value::group(GroupKind::Equation, vec![Value::Scalar(symbol(left)), right.clone()])
}
