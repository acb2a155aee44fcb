//! Statements in order: what each defines, which one is the value, and why the others are not.

use std::rc::Rc;

use super::Interpreter;
use super::scope::{Meaning, Uses};
use super::value::{Closure, GroupKind, Located, Value};
use crate::formula::matrix::Matrix;
use crate::formula::sparse::SparseMatrix;
use crate::input::fault::{Fault, Reading, foreign, refusal};
use crate::input::language::description::{Feature, LineEnds};
use crate::input::notes::Skip;
use crate::input::syntax::names::{Brackets, Form, Index, NameId};
use crate::input::syntax::tree::{NodeKind, Sign, Statement, StatementKind};

const SIGNED_LINE: &str = "this line may go on with the one above, or start a statement: \
    end that line with the sign, or with a semicolon";

impl<'a> Interpreter<'a> {
    /// The statement that is the value, and that value.
    pub(super) fn last_value(&mut self) -> Reading<Option<(&'a Statement, Value)>> {
        self.refuse_signed_lines()?;
        let tree = self.tree;
        let written = tree.statements.iter().filter(|statement| statement.is_written()).count();
        let mut last: Option<(&Statement, Value)> = None;
        let mut stands_alone = None;
        for statement in &tree.statements {
            self.globals.previous = last
                .as_ref()
                .filter(|(before, _)| self.may_refer_to(before, statement))
                .map(|(_, value)| value.clone());
            let value = self.evaluate_statement(statement)?;
            self.globals.previous = None;
            let Uses { has_definitions, has_previous, .. } = self.globals.uses;
            let is_independent =
                statement.kind == StatementKind::Value && !statement.is_prompted && !has_definitions && !has_previous;
            if let Some((before, earlier)) = last.as_ref().filter(|_| statement.is_written()) {
                if is_independent && self.repeats(statement, &value, earlier) {
                    self.notes.skip(statement.span.clone(), Skip::RepeatedValue);
                    continue;
                }
                if before.kind == StatementKind::Value && !has_previous {
                    self.pass_over(before, statement)?;
                }
                if let Some(name) = before.target().filter(|_| has_previous) {
                    self.globals[name].is_used = true;
                }
                stands_alone = (is_independent && !self.is_surely_a_question(before, statement))
                    .then(|| second_value(before, statement));
            }
            if statement.is_written() {
                last = None;
            }
            match statement.target() {
                // In `m = [[m, 1], [1, m]]` the name is only a label.
                Some(name)
                    if written == 1
                        && statement.is_written()
                        && statement.signed_line.is_none()
                        && self.is_label(name) => {}
                Some(name) => self.define(name, value.clone(), statement)?,
                None => {}
            }
            if statement.is_written() {
                last = Some((statement, value));
            }
        }
        if let Some(fault) = stands_alone {
            return Err(fault);
        }
        let Some((statement, value)) = last else { return Ok(None) };
        let whole = statement
            .target()
            .map(|name| self.whole_of(name).unwrap_or(name))
            .filter(|&name| written > 1 || !self.is_label(name));
        Ok(Some((statement, whole.map_or(Ok(value), |name| self.global(name, statement.at()))?)))
    }

    fn is_label(&self, name: NameId) -> bool {
        self.whole_of(name).is_none() && self.globals.value(name).is_none()
    }

    pub(super) fn evaluate_statement(&mut self, statement: &Statement) -> Reading<Value> {
        let is_after_colon = matches!(statement.kind, StatementKind::Definition { sign: Sign::ColonEquals, .. });
        self.globals.uses = Uses { is_after_colon, ..Uses::default() };
        self.evaluate(statement.nodes.clone())
    }

    /// Whether a ditto mark in a statement surely means the value of the one before.
    fn may_refer_to(&self, before: &Statement, statement: &Statement) -> bool {
        let could_refer = self.tree.has_ditto && !statement.follows_declaration;
        let is_part = before.target().is_some_and(|name| !matches!(self.names[name].form, Form::Plain));
        let is_function = matches!(self.tree.nodes[before.nodes.start].kind, NodeKind::Function { .. });
        let is_silent = || match before.kind {
            StatementKind::Definition { sign: Sign::ColonEquals, .. }
                if self.dialects.has(Feature::DelayedDefinitions) =>
            {
                true
            }
            StatementKind::Definition { .. } => self.dialects.has(Feature::SilentDefinitions),
            _ => false,
        };
        // Where line ends count, only a line has a result; and in Python only one that is shown.
        let is_suppressed = || {
            let has_result = || statement.starts_line && !self.dialects.has(Feature::SilentDefinitions);
            let counts_lines = || self.dialects.ask(|dialect| dialect.line_ends == LineEnds::EndStatements);
            !before.is_unterminated && counts_lines() && !has_result()
        };
        could_refer && !is_part && !is_function && !is_silent() && !is_suppressed()
    }

    /// Whether a statement calls a function that no printed answer has.
    fn has_calls(&self, statement: &Statement) -> bool {
        let is_computed = |kind: &NodeKind| matches!(kind, NodeKind::Call(function, _) if !function.is_printed());
        self.tree.nodes[statement.nodes.clone()].iter().any(|node| is_computed(&node.kind))
    }

    /// Whether a value that uses no definition cannot be the rest of the statement before, or stray text.
    fn is_surely_a_question(&self, before: &Statement, statement: &Statement) -> bool {
        let starts_anew = || {
            let ends_at_line = self.dialects.ask(|dialect| dialect.line_ends == LineEnds::EndStatements);
            ends_at_line && (self.tree.is_program || self.has_calls(statement))
        };
        !self.dialects.agreeing().has_plain() && (!before.is_unterminated || starts_anew())
    }

    /// Whether a statement is only the printed form of an earlier value.
    fn repeats(&mut self, statement: &Statement, value: &Value, earlier: &Value) -> bool {
        if self.has_calls(statement) {
            return false;
        }
        let mut entries = |value: &Value| {
            let value = value.items_of(GroupKind::Answer).map_or(value, |inner| &inner[0]);
            value
                .as_scalar()
                .map(SparseMatrix::single)
                .or_else(|| self.matrix(&(value.clone(), 0)).ok().map(Rc::unwrap_or_clone))
        };
        let (Some(a), Some(b)) = (entries(value), entries(earlier)) else { return false };
        Matrix::have_equal_values(&self.graph, self.names.all.len(), &a, &b)
    }

    /// A value before the last statement must be an earlier question among prompts, or only show a definition.
    pub(super) fn pass_over(&self, before: &Statement, next: &Statement) -> Reading<()> {
        if !(next.is_prompted && before.is_prompted || self.shows_definition(before)) {
            return Err(second_value(before, next));
        }
        self.notes.skip(before.span.clone(), Skip::EarlierQuestion);
        Ok(())
    }

    /// Whether a statement is `f` or `print(f)`.
    pub(super) fn shows_definition(&self, statement: &Statement) -> bool {
        let is_defined = self.bare_name(statement.nodes.start).is_some_and(|name| self.globals.value(name).is_some());
        is_defined
            && self.tree.nodes[statement.nodes.clone()][1..]
                .iter()
                .all(|node| matches!(node.kind, NodeKind::Call(_, 1)))
    }

    /// Where line ends separate statements, a line that starts with a sign may be a statement or a term.
    pub(super) fn refuse_signed_lines(&self) -> Reading<()> {
        let statements = || self.tree.statements.iter().filter(|statement| statement.is_written());
        let has_line_ends = statements().rev().skip(1).any(|statement| statement.is_unterminated);
        let doubtful = statements().filter(|statement| statement.is_unterminated && statement.target().is_some());
        match doubtful.filter_map(|statement| statement.signed_line).next() {
            Some(at) if has_line_ends => Err(refusal(at, SIGNED_LINE)),
            _ => Ok(()),
        }
    }

    /// The matrix that a name such as `m[1,2]` is an entry of.
    fn whole_of(&self, name: NameId) -> Option<NameId> {
        let Form::Indexed { word, .. } = self.names[name].form else { return None };
        let is_array = matches!(self.globals.value(word), Some(Value::Array(..)));
        (is_array || self.place_of(name).is_some()).then_some(word)
    }

    /// The row and the column of such a name, if its word has no value.
    fn place_of(&self, name: NameId) -> Option<(usize, usize)> {
        let Form::Indexed { word, groups } = &self.names[name].form else { return None };
        let [(Brackets::Square, indices)] = &groups[..] else { return None };
        let [Index::Integer(row), Index::Integer(column)] = &indices[..] else { return None };
        Some((row.try_into().ok()?, column.try_into().ok()?)).filter(|_| self.globals.value(*word).is_none())
    }

    pub(super) fn define(&mut self, name: NameId, mut value: Value, statement: &Statement) -> Reading<()> {
        let at = statement.at();
        if self.as_variable(&value) == Some(name) {
            return Ok(());
        }
        self.check_definable(name, &value, statement)?;
        if let Form::Indexed { word, groups } = self.names[name].form.clone() {
            match (self.globals.value(word), self.place_of(name).zip(value.as_scalar())) {
                (Some(Value::Function(_)), _) => self.globals.remembered.clear(),
                (Some(_), _) => return self.assign_entry(word, &groups, &(value, at)),
                _ if self.names[name].form.mentions().iter().any(|&index| self.has_value(index)) => {
                    return Err(refusal(at, "an index at the left of a definition must be written as a number"));
                }
                (_, Some((place, entry))) => drop(self.globals.cells.entry(word).or_default().insert(place, entry)),
                _ => {}
            }
            self.globals[word].is_head |= !matches!(self.globals.value(word), Some(Value::Array(..)));
        }
        if let Value::Function(closure) = &value {
            self.note_captured(statement, closure);
            let Closure { signature, body, captured, name: own } = &**closure;
            value = Value::Function(Rc::new(Closure {
                signature: signature.clone(),
                body: body.clone(),
                captured: captured.clone(),
                name: own.or(Some(name)),
            }));
        }
        let sources = if matches!(value, Value::Array(..) | Value::Group(..)) {
            std::mem::take(&mut self.globals.uses.arrays)
        } else {
            Vec::new()
        };
        for &source in &sources {
            self.globals[source].may_be_shared = true;
        }
        let global = &mut self.globals[name];
        global.is_redefined = matches!(global.meaning, Meaning::Defined(_));
        global.meaning = Meaning::Defined(value);
        global.is_used = matches!(statement.kind, StatementKind::Alias(_));
        global.may_be_shared = !sources.is_empty();
        Ok(())
    }

    /// Refuses a definition if systems disagree on what it does to the statements above.
    fn check_definable(&mut self, name: NameId, value: &Value, statement: &Statement) -> Reading<()> {
        let at = statement.at();
        let global = &self.globals[name];
        let text = &self.names[name].text;
        let is_head = global.is_head && matches!(value, Value::Array(..) | Value::Group(..));
        if self.globals.is_variable(name) || global.is_index || is_head {
            let message =
                format!("{text} is a variable above, and is defined here: systems disagree on what that means");
            return Err(statement.signed_line.map_or_else(|| refusal(at, message), |at| refusal(at, SIGNED_LINE)));
        }
        if self.globals.value(name).is_none() {
            return Ok(());
        }
        let statements = &self.tree.statements;
        if statements
            .iter()
            .take_while(|given| matches!(given.kind, StatementKind::Given(_)))
            .any(|given| given.target() == Some(name))
        {
            return Err(refusal(at, format!("{text} is defined by --define, and again here")));
        }
        let is_delayed = global.is_used_after_colon && self.dialects.has(Feature::DelayedDefinitions);
        let message =
            format!("{text} is defined again, after a function or a delayed definition has used it: use another name");
        // With `:=` alone the text is more likely from a system where that is no delay.
        let has_equals = || {
            statements.iter().any(|other| matches!(other.kind, StatementKind::Definition { sign: Sign::Equals, .. }))
        };
        if global.is_captured || is_delayed {
            return Err(if global.is_captured || has_equals() { refusal(at, message) } else { foreign(at, message) });
        }
        self.globals.remembered.clear();
        Ok(())
    }

    fn note_captured(&mut self, statement: &Statement, closure: &Closure) {
        for node in &self.tree.nodes[statement.nodes.clone()] {
            let names = match node.kind {
                NodeKind::Term { start, len, .. } => {
                    self.tree.powers[start as usize..][..usize::from(len)].iter().map(|power| power.0).collect()
                }
                NodeKind::Head(name) => vec![name],
                _ => Vec::new(),
            };
            for name in names {
                let form = &self.names[name].form;
                let word = if let Form::Indexed { word, .. } = form { Some(*word) } else { None };
                for own in form.mentions().into_iter().chain(word).chain([name]) {
                    self.globals[own].is_captured |= !closure.signature.parameters.contains(&own);
                }
            }
        }
    }

    /// Each name that the text has defined, once, with its last statement.
    pub(super) fn definitions(&self) -> Vec<(NameId, &'a Statement)> {
        let tree = self.tree;
        let written = tree.statements.iter().filter(|statement| statement.is_written());
        let targets: indexmap::IndexMap<_, _> =
            written.filter_map(|statement| Some((statement.target()?, statement))).collect();
        targets.into_iter().filter(|&(name, _)| self.globals.value(name).is_some()).collect()
    }

    /// Warns if the value leaves out some definitions.
    pub(super) fn warn_of_unused_definitions(&self) {
        let is_unused = |name: &NameId| {
            self.globals.value(*name).is_some() && !self.globals[*name].is_used && self.place_of(*name).is_none()
        };
        let mut unused = (0..self.names.all.len() as NameId).filter(is_unused);
        let Some(first) = unused.next() else { return };
        let others = match unused.count() {
            0 => String::new(),
            count => format!(", nor {count} more"),
        };
        let first = &self.names[first].text;
        self.notes
            .warn(format!("the last statement is the value, and it does not use the definition of {first}{others}"));
    }

    /// A function as the value: its body, in its own parameters.
    pub(super) fn body_of(&mut self, closure: &Closure, at: usize) -> Reading<Located> {
        let parameters =
            closure.signature.parameters.iter().map(|&name| self.global(name, at)).collect::<Reading<Vec<_>>>()?;
        if parameters.iter().any(|parameter| self.as_variable(parameter).is_none()) {
            return Err(refusal(at, "this is a function, and no value: call it"));
        }
        Ok((self.enter(closure, parameters, at)?, at))
    }
}

pub(super) fn second_value(first: &Statement, second: &Statement) -> Box<Fault> {
    let message = if first.is_unterminated {
        "an operator is missing between two lines, or a second statement starts here: keep one polynomial or matrix"
    } else {
        "a second statement starts here, and does not use the first: keep one polynomial or matrix"
    };
    foreign(second.at(), message)
}
