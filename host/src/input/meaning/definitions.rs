//! Statements in order: what each name stands for, and which statement is the value.

use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::stack::Value;
use super::{Interpreter, lists};
use crate::formula::expression::{Expression, Op};
use crate::formula::graph::Node;
use crate::formula::sparse::Entry;
use crate::input::fault::{Reading, refusal};
use crate::input::syntax::names::{Form, NameId};
use crate::input::syntax::tree::Statement;

pub(super) struct Definitions {
    /// By name.
    meanings: Vec<Meaning>,
    /// The entries that have been assigned one by one, as `m[1,2] = a`, by the matrix's name.
    cells: FxHashMap<NameId, FxHashMap<(usize, usize), Arc<Expression>>>,
    /// How often a defined name has been used.
    uses: usize,
}

#[derive(Clone)]
enum Meaning {
    Unseen,
    Variable,
    Defined { value: Value, is_used: bool },
}

impl Definitions {
    pub fn new(names: usize) -> Self {
        Self { meanings: vec![Meaning::Unseen; names], cells: FxHashMap::default(), uses: 0 }
    }

    fn is_defined(&self, name: NameId) -> bool {
        matches!(self.meanings[name as usize], Meaning::Defined { .. })
    }
}

impl Interpreter<'_> {
    /// The value of the last statement, and where it is.
    pub(super) fn statements(&mut self) -> Reading<Option<(Value, usize)>> {
        let statements = &self.tree.statements;
        let Some((last, earlier)) = statements.split_last() else { return Ok(None) };
        for (statement, next) in earlier.iter().zip(&statements[1..]) {
            let value = self.evaluate(statement)?;
            match statement.target {
                Some(target) => self.define(target, value, statement)?,
                None => self.refuse_unless_shown(statement, next)?,
            }
        }
        self.refuse_signed_lines()?;
        let uses_before = self.definitions.uses;
        let value = self.evaluate(last)?;
        let Some(target) = last.target else {
            if let Some(before) = earlier.last().filter(|_| self.definitions.uses == uses_before) {
                return Err(second_value(before, last));
            }
            return Ok(Some((value, last.at)));
        };
        // In `m = [[m, 1], [1, m]]` the name is only a label.
        if earlier.is_empty() && last.signed_line.is_none() && self.place_of(target).is_none() {
            return Ok(Some((value, last.at)));
        }
        self.define(target, value, last)?;
        let whole = self.place_of(target).map_or(target, |(matrix, _)| matrix);
        Ok(self.look_up(whole, last.at)?.map(|value| (value, last.at)))
    }

    /// Whether the statements are a system, rather than definitions before one list or names for polynomials.
    pub(super) fn has_equations_on_lines(&self) -> bool {
        use crate::input::syntax::tree::NodeKind::List;
        let statements = &self.tree.statements;
        let has_list =
            statements.last().is_some_and(|last| matches!(self.tree.nodes[last.nodes.end - 1].kind, List(_)));
        !has_list && statements.iter().any(|statement| statement.may_be_equation || statement.target.is_none())
    }

    /// Every statement is an equation, but for the definitions that are used.
    pub(super) fn equations_on_lines(&mut self) -> Reading<Option<(Value, usize)>> {
        let mut equations = Vec::new();
        for statement in &self.tree.statements {
            let value = self.evaluate(statement)?;
            let is_variable = |name: NameId| {
                self.tree.names[name].is_listed || matches!(self.definitions.meanings[name as usize], Meaning::Variable)
            };
            if let Some(name) = statement.target.filter(|&name| !(statement.may_be_equation && is_variable(name))) {
                if self.definitions.is_defined(name) {
                    return Err(refusal(statement.at, "this name has two equations: subtract one side from the other"));
                }
                self.define(name, value.clone(), statement)?;
            }
            equations.push((statement, value));
        }
        let mut items = Vec::new();
        for (statement, value) in equations {
            let at = statement.at;
            let Some(name) = statement.target else {
                items.push((value, at));
                continue;
            };
            match &mut self.definitions.meanings[name as usize] {
                Meaning::Defined { is_used, .. } if *is_used || !statement.may_be_equation => continue,
                meaning => *meaning = Meaning::Variable,
            }
            self.stack.push(Value::Scalar(Arc::new(Expression::symbol(name))), at);
            self.stack.push(value, at);
            self.equation(at)?;
            items.push((self.stack.pop(), at));
        }
        Ok(Some((lists::list(items, 0)?, 0)))
    }

    /// A statement before the last that is no definition may only show one, as `print(f)` does.
    fn refuse_unless_shown(&self, statement: &Statement, next: &Statement) -> Reading<()> {
        use crate::input::syntax::tree::NodeKind::{Call, Term};
        let mut kinds = self.tree.nodes[statement.nodes.clone()].iter().map(|node| &node.kind);
        let is_name = matches!(kinds.next(), Some(Term { coefficient: 1, len: 1 }));
        let is_shown = is_name
            && kinds.all(|kind| matches!(kind, Call(_, 1)))
            && matches!(self.tree.powers[self.powers_taken - 1], (name, 1) if self.definitions.is_defined(name));
        if is_shown { Ok(()) } else { Err(second_value(statement, next)) }
    }

    /// Where line ends separate statements, a line that starts with a sign may be a statement or a term.
    fn refuse_signed_lines(&self) -> Reading<()> {
        let statements = &self.tree.statements;
        let has_line_ends = statements.iter().rev().skip(1).any(|statement| statement.is_unterminated);
        let doubtful = statements.iter().filter(|statement| statement.is_unterminated && statement.target.is_some());
        match doubtful.filter_map(|statement| statement.signed_line).next() {
            Some(at) if has_line_ends => Err(refusal(at, SIGNED_LINE)),
            _ => Ok(()),
        }
    }

    fn define(&mut self, name: NameId, value: Value, statement: &Statement) -> Reading<()> {
        let text = &self.tree.names[name].text;
        if matches!(self.definitions.meanings[name as usize], Meaning::Variable) {
            let message =
                format!("{text} is a variable above, and is defined here: systems disagree on what that means");
            return Err(statement
                .signed_line
                .map_or_else(|| refusal(statement.at, message), |at| refusal(at, SIGNED_LINE)));
        }
        if let Form::Indexed { word, .. } = self.tree.names[name].form
            && self.definitions.is_defined(word)
        {
            return Err(refusal(statement.at, format!("{text} changes a part of a value, which is not read")));
        }
        if let (Some((matrix, place)), Value::Scalar(scalar)) = (self.place_of(name), &value) {
            self.definitions.cells.entry(matrix).or_default().insert(place, scalar.clone());
        }
        self.definitions.meanings[name as usize] = Meaning::Defined { value, is_used: false };
        Ok(())
    }

    /// The matrix, row and column that a name such as `m[1,2]` has.
    fn place_of(&self, name: NameId) -> Option<(NameId, (usize, usize))> {
        let name = &self.tree.names[name];
        let Form::Indexed { word, .. } = name.form else { return None };
        let (row, column) = name.text.strip_suffix(']')?.split_once('[')?.1.split_once(',')?;
        Some((word, (row.parse().ok()?, column.parse().ok()?)))
    }

    /// Pushes a term, in which a defined name stands for its value.
    #[inline]
    pub(super) fn term(&mut self, coefficient: i64, len: usize, at: usize) -> Reading<()> {
        let powers = &self.tree.powers[self.powers_taken..][..len];
        self.powers_taken += len;
        let is_variable = |&(name, exponent): &(NameId, u32)| {
            exponent > 0 && matches!(self.definitions.meanings[name as usize], Meaning::Variable)
        };
        if powers.iter().all(is_variable) {
            self.stack.open_scalar(at);
            self.stack.scalars.ops.push(Op::Term { coefficient, len: len as u32 });
            self.stack.scalars.powers.extend_from_slice(powers);
            return Ok(());
        }
        for &(name, exponent) in powers {
            let value = self.look_up(name, at)?;
            self.stack.push(value.unwrap_or_else(|| Value::Scalar(Arc::new(Expression::symbol(name)))), at);
            if exponent != 1 {
                self.power(exponent, at)?;
            }
        }
        if (coefficient, len) == (1, 1) {
            return Ok(());
        }
        self.stack.push_number(coefficient.into(), at);
        self.stack.product(len + 1, at)
    }

    /// The value of a name, or `None` if it is a variable.
    fn look_up(&mut self, name: NameId, at: usize) -> Reading<Option<Value>> {
        match &mut self.definitions.meanings[name as usize] {
            Meaning::Variable => Ok(None),
            Meaning::Defined { value, is_used } => {
                // A scalar becomes a node at its first use, so that all uses share it.
                if let Value::Scalar(scalar) = value
                    && !scalar.powers.is_empty()
                    && scalar.as_symbol().is_none()
                {
                    *scalar = Arc::new(Expression::symbol(self.graph.add(Node::Definition(scalar.clone()))));
                }
                *is_used = true;
                self.definitions.uses += 1;
                Ok(Some(value.clone()))
            }
            Meaning::Unseen if self.definitions.cells.contains_key(&name) => self.assembled(name, at).map(Some),
            Meaning::Unseen => {
                self.refuse_part_of_definition(name, at)?;
                self.definitions.meanings[name as usize] = Meaning::Variable;
                Ok(None)
            }
        }
    }

    /// `f(2)`, `M[1,1]` and `a[i]` are no variables where `f`, `M` or `i` is defined.
    fn refuse_part_of_definition(&self, name: NameId, at: usize) -> Reading<()> {
        let names = &self.tree.names;
        let (word, mentions) = match &names[name].form {
            Form::Plain => (None, &[][..]),
            Form::Indexed { word, mentions } => (Some(*word), &mentions[..]),
            Form::Atom { mentions } => (None, &mentions[..]),
        };
        let defined = word.iter().chain(mentions).find(|&&other| self.definitions.is_defined(other));
        let function = word.filter(|&word| names[word].is_function).or(names[name].is_function.then_some(name));
        let Some(&defined) = defined.or(function.as_ref()) else { return Ok(()) };
        let text = &names[name].text;
        let defined = &names[defined].text;
        Err(refusal(at, format!("{text} uses the definition of {defined} in a way that is not read: write it out")))
    }

    /// The matrix whose entries were assigned one by one. Unless its shape is declared, all must be there.
    fn assembled(&mut self, name: NameId, at: usize) -> Reading<Value> {
        let cells = &self.definitions.cells[&name];
        let corner = cells.keys().fold((0, 0), |(rows, columns), &(row, column)| (row.max(rows), column.max(columns)));
        let declared = self.tree.names[name].declared_shape;
        let (rows, columns) = declared.unwrap_or(corner);
        let entry = |(&(row, column), value): (&(usize, usize), &Arc<Expression>)| {
            Some(Entry { row: row.checked_sub(1)?, column: column.checked_sub(1)?, value: value.clone() })
        };
        let entries: Option<Vec<_>> = cells.iter().map(entry).collect();
        let entries = entries.ok_or_else(|| refusal(at, "entries that are assigned one by one must count from 1"))?;
        if declared.is_none() && entries.len() < rows.saturating_mul(columns) {
            let listed = format!("only {} entries of a {rows} by {columns} matrix are listed", entries.len());
            return Err(refusal(at, format!("{listed}: is the text cut short?")));
        }
        self.definitions.uses += 1;
        Ok(Value::Matrix(Rc::new(lists::placed(rows, columns, entries, at)?)))
    }

    /// Each defined name with its last value, in the order of the text.
    pub(super) fn all_definitions(&mut self, at: usize) -> Reading<Vec<(String, Value)>> {
        let targets = self.tree.statements.iter().filter_map(|statement| statement.target);
        let names: IndexSet<_> = targets.filter(|&name| self.definitions.is_defined(name)).collect();
        let mut all = Vec::new();
        for name in names {
            all.extend(self.look_up(name, at)?.map(|value| (self.tree.names[name].text.clone(), value)));
        }
        Ok(all)
    }

    pub(super) fn defined_scalars(&self) -> Vec<String> {
        let meanings = self.definitions.meanings.iter().zip(&self.tree.names.all);
        let scalars =
            meanings.filter(|(meaning, _)| matches!(meaning, Meaning::Defined { value: Value::Scalar(_), .. }));
        scalars.map(|(_, name)| name.text.clone()).collect()
    }

    /// A warning, if the value leaves out some definitions.
    pub(super) fn unused_definitions(&self) -> Option<String> {
        let is_unused = |&name: &NameId| {
            matches!(self.definitions.meanings[name as usize], Meaning::Defined { is_used: false, .. })
                && self.place_of(name).is_none()
        };
        let mut unused = (0..self.tree.names.all.len() as NameId).filter(is_unused);
        let first = &self.tree.names[unused.next()?].text;
        let others = match unused.count() {
            0 => String::new(),
            count => format!(", nor {count} more"),
        };
        Some(format!("the last statement is the value, and it does not use the definition of {first}{others}"))
    }
}

const SIGNED_LINE: &str = "this line may go on with the one above, or start a statement: \
    end that line with the sign, or with a semicolon";

fn second_value(first: &Statement, second: &Statement) -> Box<crate::input::fault::Fault> {
    let message = if first.is_unterminated {
        "an operator is missing between two lines, or a second statement starts here: keep one polynomial or matrix"
    } else {
        "a second statement starts here, and does not use the first: keep one polynomial or matrix, and no answer"
    };
    refusal(second.at, message)
}
