//! Looking a name up. One without a value becomes a variable, unless the dialect has another meaning for it.

use super::Interpreter;
use super::constructors::placed;
use super::scope::Meaning;
use super::value::{ArrayKind, Located, Value};
use crate::field::constant::Constant;
use crate::formula::scalar::{number, symbol};
use crate::formula::sparse::Entry;
use crate::input::dialects::candidates::{DialectSet, Others};
use crate::input::fault::{Reading, foreign, refusal, unknown_function};
use crate::input::language::description::{Feature, Role, Scope};
use crate::input::language::shared::{Cause, is_called_letter, is_short};
use crate::input::syntax::names::{Brackets, Form, Index, NameId};

impl Interpreter<'_> {
    pub(super) fn has_value(&self, name: NameId) -> bool {
        self.locals.value(name).or(self.globals.value(name)).is_some()
    }

    /// A name that the text does not spell out.
    pub(super) fn made_name(&mut self, text: &str, at: usize) -> NameId {
        let name = self.names.intern_made(text, at);
        self.globals.include(name);
        name
    }

    /// What stands before arguments or indices.
    pub(super) fn head(&mut self, name: NameId, at: usize) -> Reading<Value> {
        if self.has_value(name) { self.look_up(name, at) } else { Ok(Value::Name(name)) }
    }

    pub(super) fn look_up(&mut self, name: NameId, at: usize) -> Reading<Value> {
        if let Some(value) = self.locals.value(name) {
            return Ok(value.clone());
        }
        match self.names[name].form.clone() {
            Form::Plain => match self.subscripted(name, at)? {
                Some(value) => Ok(value),
                None => self.global(name, at),
            },
            Form::Atom { mentions } => match mentions.iter().find(|&&other| self.has_value(other)) {
                Some(&defined) => {
                    let [text, defined] = [name, defined].map(|name| &self.names[name].text);
                    Err(refusal(
                        at,
                        format!("{text} uses the definition of {defined} in a way that is not read: write it out"),
                    ))
                }
                None => self.global(name, at),
            },
            Form::Indexed { word, groups } => {
                let has_values = groups
                    .iter()
                    .flat_map(|group| &group.1)
                    .any(|index| matches!(index, Index::Name(index) if self.has_value(*index)));
                let is_part = self.globals.value(name).is_none()
                    && (self.has_value(word) || self.names[word].text.ends_with('_'));
                if !has_values && !is_part && self.locals.value(word).is_none() {
                    return self.global(name, at);
                }
                let mut value = self.head(word, at)?;
                for (brackets, indices) in groups.iter() {
                    let indices = indices.iter().map(|index| self.value_of_index(index, at)).collect::<Reading<_>>()?;
                    value = self.apply(value, *brackets, indices, at)?;
                }
                Ok(value)
            }
        }
    }

    pub(super) fn value_of_index(&mut self, index: &Index, at: usize) -> Reading<Located> {
        let value = match index {
            Index::Integer(integer) => {
                integer.try_into().map_or_else(|_| Value::Scalar(number(integer.clone())), Value::Integer)
            }
            Index::Name(name) => self.look_up(*name, at)?,
        };
        Ok((value, at))
    }

    /// The value of `x_i`, if x or i has one and the dialect reads subscripts.
    fn subscripted(&mut self, name: NameId, at: usize) -> Reading<Option<Value>> {
        let own = &self.names[name];
        let Some((word, index)) = own.text.split_once('_').filter(|_| self.globals.value(name).is_none()) else {
            return Ok(None);
        };
        let [known_word, known_index] = [word, index].map(|part| self.names.find_text(part));
        let is_meant =
            |part: Option<NameId>| part.is_some_and(|part| self.has_value(part) || self.names[part].ring.is_some());
        if !is_meant(known_word) && !is_meant(known_index) {
            return Ok(None);
        }
        if !self.dialects.has(Feature::Subscripts) {
            let is_bound = known_index.is_some_and(|index| self.locals.value(index).is_some()) && !own.is_declared;
            return if is_bound {
                Err(refusal(at, format!("{} is one name, whatever {index} is: write {word}[{index}]", own.text)))
            } else {
                Ok(None)
            };
        }
        let word = word.to_owned();
        let index = match (index.parse(), known_index) {
            (Ok(integer), _) => Value::Integer(integer),
            (_, Some(index)) => self.look_up(index, at)?,
            _ => return Err(foreign(at, "this subscript is not read")),
        };
        self.subscript(&word, vec![(index, at)], at).map(Some)
    }

    /// Where a subscript is a number, `x_01` is `x_1`. They have been read as two names.
    pub(super) fn check_subscripts(&self) -> Reading<()> {
        match self.names.with_equal_subscripts() {
            Some([name, other]) if self.dialects.has(Feature::Subscripts) => {
                Err(foreign(name.at, format!("{} and {} are one name here: write it one way", name.text, other.text)))
            }
            _ => Ok(()),
        }
    }

    /// The meaning that the statements so far give to a name.
    pub(super) fn global(&mut self, name: NameId, at: usize) -> Reading<Value> {
        if self.globals[name].is_redefined && self.dialects.has(Feature::LateRedefinitions) {
            let text = &self.names[name].text;
            return Err(self
                .doubt(at, format!("{text} is defined twice, and may still have its first value: use another name")));
        }
        let has_cells = self.globals.cells.contains_key(&name);
        match &mut self.globals[name].meaning {
            Meaning::Variable => {}
            Meaning::Defined(value) => {
                // A scalar becomes a node at its first use, so that all uses share it.
                if let Value::Scalar(scalar) = value {
                    *scalar = self.graph.named(scalar.clone());
                }
                let value = value.clone();
                self.note_use(name, &value);
                return self.rebound(value, at);
            }
            Meaning::Unseen if has_cells => return self.assembled(name, at),
            Meaning::Unseen => match self.built_in(name, at)? {
                Some(value) => return Ok(value),
                None => self.make_variable(name, at)?,
            },
        }
        let hidden = &self.locals.bindings[..self.locals.first_visible];
        if hidden.iter().any(|binding| binding.name == name && binding.scope != Scope::Lexical) {
            return Err(self.doubtful_binding(name, at));
        }
        Ok(Value::Scalar(symbol(name)))
    }

    pub(super) fn note_use(&mut self, name: NameId, value: &Value) {
        self.globals.uses.has_definitions = true;
        if matches!(value, Value::Array(..) | Value::Group(..)) && self.globals.uses.arrays.last() != Some(&name) {
            self.globals.uses.arrays.push(name);
        }
        self.globals[name].is_used = true;
        self.globals[name].is_used_after_colon |= self.globals.uses.is_after_colon;
    }

    /// The value that the dialect itself gives to a name.
    fn built_in(&mut self, name: NameId, at: usize) -> Reading<Option<Value>> {
        let own = &self.names[name];
        if own.ring.is_some() || own.is_array {
            return Err(refusal(
                at,
                format!("{} stands for a ring, or for many variables, and is no number", own.text),
            ));
        }
        let is_built_in =
            |role| matches!(role, Role::Previous | Role::AnyIdentity | Role::ImaginaryUnit | Role::Unsupported(_));
        let role = (own.is_known && !own.is_declared)
            .then(|| self.dialects.role(&own.text, DialectSet::EVERY, Others::Dissent, is_built_in));
        match role.flatten().map(|known| known.meaning) {
            Some(Role::AnyIdentity) => Ok(Some(Value::Uniform(number(1)))),
            Some(Role::ImaginaryUnit) => Ok(Some(Value::Scalar(self.constant(Constant::I, at)))),
            None if own.text == "I" && !own.is_declared && self.request.extension.contains(&Constant::I) => {
                Ok(Some(Value::Scalar(self.constant(Constant::I, at))))
            }
            Some(Role::Unsupported(cause)) => Err(refusal(
                at,
                format!("{}. If it is a variable, declare it or name it in --vars", cause.explain(&own.text)),
            )),
            Some(_) => {
                // Before anything else it is more likely another dialect's comment.
                let is_first = self.tree.statements.first().is_some_and(|first| first.at() == at);
                let fault = if is_first { foreign } else { refusal };
                let previous =
                    self.globals.previous.clone().ok_or_else(|| fault(at, Cause::History.explain(&own.text)))?;
                self.globals.uses.has_previous = true;
                self.rebound(previous, at).map(Some)
            }
            None => Ok(None),
        }
    }

    fn make_variable(&mut self, name: NameId, at: usize) -> Reading<()> {
        let own = &self.names[name];
        let without_patterns = DialectSet::EVERY.without(DialectSet::having(Feature::Patterns));
        if own.text.contains('_') && !own.is_declared && !self.dialects.narrow(without_patterns) {
            return Err(foreign(at, format!("{} is a pattern here, and no name", own.text)));
        }
        let word = own.text.split('(').next().unwrap_or_default();
        if word.ends_with('_') && self.dialects.has(Feature::BuiltInUnderscores) {
            return Err(self.doubt(at, Cause::Operation.explain(word)));
        }
        if let Form::Indexed { word, groups } = &own.form {
            self.check_indexed(*word, groups[0].0 == Brackets::Round, !own.form.mentions().is_empty(), at)?;
            self.globals[*word].is_head = true;
        }
        for mention in own.form.mentions() {
            self.globals[mention].is_index = true;
        }
        self.globals[name].meaning = Meaning::Variable;
        Ok(())
    }

    /// Refuses a word with indices that is more likely a call, or warns of it.
    fn check_indexed(&self, word: NameId, is_round: bool, has_names: bool, at: usize) -> Reading<()> {
        let word = &self.names[word];
        let text = &word.text;
        if word.is_declared || text.ends_with('_') {
            return Ok(());
        }
        let is_capitalised = text.starts_with(char::is_uppercase);
        let needed = if is_short(text) { Feature::RoundIndices } else { Feature::LongRoundIndices };
        if is_round && !self.dialects.narrow(DialectSet::having(needed)) {
            return Err(foreign(at, unknown_function(at, text, true).message));
        }
        if !is_round
            && is_capitalised
            && (!is_short(text) && has_names || text.len() > 2 && self.dialects.has(Feature::SquareCalls))
        {
            return Err(unknown_function(at, text, false));
        }
        if (is_called_letter(text) || !is_short(text))
            && (is_round || (is_capitalised && text.len() > 1) || word.is_known)
        {
            self.notes.warn(format!("{text} with numbers in brackets is read as a variable, not as a call"));
        }
        Ok(())
    }

    /// The matrix whose entries were assigned one by one. All must be there.
    fn assembled(&mut self, name: NameId, at: usize) -> Reading<Value> {
        let cells = &self.globals.cells[&name];
        let (rows, columns) =
            cells.keys().fold((0, 0), |(rows, columns), &(row, column)| (row.max(rows), column.max(columns)));
        let entry = |(&(row, column), value): (&(usize, usize), _)| {
            Some(Entry { row: row.checked_sub(1)?, column: column.checked_sub(1)?, value: Clone::clone(value) })
        };
        let entries: Option<Vec<_>> = cells.iter().map(entry).collect();
        let entries = entries.ok_or_else(|| refusal(at, "entries that are assigned one by one must count from 1"))?;
        if entries.len() < rows.saturating_mul(columns) {
            let listed = format!("only {} entries of a {rows} by {columns} matrix are listed", entries.len());
            return Err(refusal(at, format!("{listed}: is the text cut short?")));
        }
        self.globals.uses.has_definitions = true;
        Ok(Value::array(ArrayKind::Matrix, placed(rows, columns, entries, at)?))
    }
}
