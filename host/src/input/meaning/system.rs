//! Which statements of a text are the equations of a system.

use super::Interpreter;
use super::scope::Meaning;
use super::value::{ArrayKind, GroupKind, Located, Value};
use crate::formula::scalar::symbol;
use crate::input::fault::{Reading, foreign, refusal};
use crate::input::language::function::{Named, Task};
use crate::input::notes::Skip;
use crate::input::request::Purpose;
use crate::input::syntax::names::{Form, NameId};
use crate::input::syntax::tree::{Sign, Statement, StatementKind};

/// A name, if the statement has defined one, and its value.
type Evaluated<'a> = (&'a Statement, Option<NameId>, Value);

/// The places of items are kept for so many lists.
const KEPT_LISTS: usize = 64;

/// The equations of a text, and the call that it ends in, with the unknowns that this names.
pub(super) struct System {
    pub equations: Vec<Located>,
    pub call: Option<(Task, Vec<NameId>)>,
}

/// `a && b` for equations, and MATLAB's `[a, b]`.
pub(super) fn conjunction(sides: &[Located]) -> Value {
    let items =
        |(side, _): &Located| side.items_of(GroupKind::Set).map_or_else(|| vec![side.clone()], <[Value]>::to_vec);
    Value::group(GroupKind::Set, sides.iter().flat_map(items).collect())
}

impl<'a> Interpreter<'a> {
    pub(super) fn system(&mut self) -> Reading<System> {
        let mut values = self.equations()?;
        let mut call = None;
        if let [(Value::Group(GroupKind::Posed(task), group), at)] = &values[..] {
            call = Some((*task, group.items[1..].iter().filter_map(|unknown| self.as_variable(unknown)).collect()));
            values = vec![(group.items[0].clone(), *at)];
        }
        let mut equations = Vec::new();
        for value in values {
            equations.extend(self.placed_items(value)?);
        }
        Ok(System { equations, call })
    }

    pub(super) fn is_conjunct(&self, value: &Value) -> bool {
        let is_equation = value.items_of(GroupKind::Equation).or(value.items_of(GroupKind::Set)).is_some();
        is_equation && self.request.purpose == Purpose::Equations
    }

    /// A call such as `solve(equations, unknowns)`.
    pub(super) fn pose(&mut self, task: Task, named: Named, arguments: &[Located], at: usize) -> Reading<Value> {
        let is_ideal = |(value, _): &Located| value.items_of(GroupKind::Set).is_some();
        match (named, arguments) {
            (Named::BesideIdeal, [ideal, list] | [list, ideal]) if is_ideal(ideal) && !is_ideal(list) => {
                return self.pose(task, Named::Together, &[ideal.clone(), list.clone()], at);
            }
            (Named::Multiplied, [equations, (Value::Scalar(product), place)])
                if product.ops.len() == 1 && !product.powers.is_empty() =>
            {
                let factors = product.powers.iter().map(|&(factor, _)| (Value::Scalar(symbol(factor)), *place));
                return self.pose(
                    task,
                    Named::Apart,
                    &Vec::from_iter([equations.clone()].into_iter().chain(factors)),
                    at,
                );
            }
            (Named::BesideIdeal | Named::Multiplied, _) => {
                return Err(foreign(at, "this function does not take these arguments"));
            }
            _ => {}
        }
        let ((equations, at), lists) =
            arguments.split_first().ok_or_else(|| foreign(at, "this function has no argument"))?;
        if let (Named::Together, [_, (_, at), ..]) = (named, lists) {
            return Err(refusal(*at, "a further argument may name a domain or a method, and is not read"));
        }
        let is_table = |value: &Value| matches!(value, Value::Array(kind, array) if *kind == ArrayKind::Rows || (!kind.is_flat() && array.columns > 1));
        let inner = equations.items_of(GroupKind::List).or(equations.items_of(GroupKind::Sequence)).unwrap_or_default();
        if is_table(equations) || inner.iter().any(|item| matches!(item, Value::Array(ArrayKind::Matrix, _))) {
            return Err(refusal(*at, "a matrix may be meant as the coefficients here: write a list of equations"));
        }
        let mut items = vec![equations.clone()];
        for list in lists {
            for unknown in self.placed_items(list.clone())? {
                self.variable(&unknown)?;
                items.push(unknown.0);
            }
        }
        Ok(Value::group(GroupKind::Posed(task), items))
    }

    pub(super) fn ideal(&mut self, arguments: Vec<Located>, at: usize) -> Reading<Value> {
        if self.request.purpose != Purpose::Equations {
            return Err(refusal(at, "an ideal stands for equations, which only `solve` and `eliminate` take"));
        }
        let mut generators = Vec::new();
        for argument in arguments {
            generators.extend(self.placed_items(argument)?.into_iter().map(|(generator, _)| generator));
        }
        Ok(Value::group(GroupKind::Set, generators))
    }

    pub(super) fn note_places(&mut self, list: &Value, places: Vec<usize>) {
        if self.written_lists.len() == KEPT_LISTS {
            self.written_lists.remove(0);
        }
        self.written_lists.push((list.clone(), places));
    }

    /// The items of a flat list or a set, each where it is written. Any other value is its own only item.
    fn placed_items(&mut self, (value, at): Located) -> Reading<Vec<Located>> {
        let mut items = match &value {
            Value::Group(GroupKind::List | GroupKind::Set | GroupKind::Sequence, group) => {
                group.items.iter().map(|item| (item.clone(), at)).collect()
            }
            Value::Array(kind, array) if *kind != ArrayKind::Rows && array.rows.min(array.columns) == 1 => {
                self.items(&(value.clone(), at))?
            }
            _ => return Ok(vec![(value, at)]),
        };
        if let Some((_, places)) =
            self.written_lists.iter().find(|(list, places)| list.is(&value) && places.len() == items.len())
        {
            items.iter_mut().zip(places).for_each(|(item, &place)| item.1 = place);
        }
        Ok(items)
    }

    /// The call or the list that the text ends in. Otherwise every value is an equation, and so is `x = …` if x is a variable or
    /// nothing uses it. If there is none of those, the definitions name the polynomials.
    fn equations(&mut self) -> Reading<Vec<Located>> {
        let evaluated = self.evaluate_system()?;
        let Some((last, _, value)) = evaluated.last() else { return Ok(Vec::new()) };
        if matches!(value, Value::Group(GroupKind::Posed(_), _)) {
            for (statement, _, _) in evaluated.iter().rev().skip(1).filter(|(_, name, _)| name.is_none()) {
                self.pass_over(statement, last)?;
            }
            last.target().into_iter().for_each(|name| self.globals[name].is_used = true);
            return Ok(vec![(value.clone(), last.at())]);
        }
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
