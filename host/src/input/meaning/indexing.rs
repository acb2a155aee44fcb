//! A value with brackets after it: a call, a part of a list, or a variable with indices.

use std::rc::Rc;

use super::Interpreter;
use super::conversions::misplaced;
use super::scope::Meaning;
use super::value::{ArrayKind, GroupKind, Located, Value};
use crate::formula::sparse::{Entry, SparseMatrix};
use crate::input::fault::{Reading, foreign, refusal, unknown_function};
use crate::input::language::description::Feature;
use crate::input::syntax::names::{Brackets, Form, Index, NameId};

impl Interpreter<'_> {
    pub(super) fn apply(
        &mut self,
        head: Value,
        brackets: Brackets,
        arguments: Vec<Located>,
        at: usize,
    ) -> Reading<Value> {
        let word = if let Value::Name(word) = head { Some(word) } else { self.as_variable(&head) };
        match (word, &head) {
            (Some(word), _) if brackets != Brackets::Double => self.indexed_variable(word, brackets, arguments, at),
            (_, Value::Function(_)) => self.apply_function(&(head, at), arguments),
            (_, Value::Integer(_) | Value::Scalar(_)) if brackets == Brackets::Round => Err(refusal(
                at,
                "this uses the definition of a scalar as a function: for a product write *, and to substitute, subs",
            )),
            _ => {
                self.check_brackets_of_part(brackets, at)?;
                self.part((head, at), &arguments)
            }
        }
    }

    fn check_brackets_of_part(&self, brackets: Brackets, at: usize) -> Reading<()> {
        let is_part = match brackets {
            Brackets::Round => self.dialects.has(Feature::RoundParts),
            Brackets::Square => !self.dialects.has(Feature::SquareCalls),
            _ => true,
        };
        if is_part { Ok(()) } else { Err(foreign(at, "these brackets take no part of a list here")) }
    }

    fn indexed_variable(
        &mut self,
        word: NameId,
        brackets: Brackets,
        indices: Vec<Located>,
        at: usize,
    ) -> Reading<Value> {
        let text = &self.names[word].text;
        if let Some(stem) =
            text.strip_suffix('_').filter(|_| brackets == Brackets::Round && self.dialects.has(Feature::Subscripts))
        {
            let stem = stem.to_owned();
            return self.subscript(&stem, indices, at);
        }
        let is_round = brackets == Brackets::Round;
        let index = |(index, _): &Located| match self.as_variable(index) {
            Some(variable) => (!is_round).then_some(Index::Name(variable)),
            None => self.as_index(index),
        };
        let Some(indices) = indices.iter().map(index).collect::<Option<Vec<_>>>().filter(|indices| !indices.is_empty())
        else {
            let fault = unknown_function(at, text, is_round);
            // One letter may be a function of another dialect.
            return Err(if self.names[word].is_known { foreign(at, fault.message) } else { fault });
        };
        let text = format!("{text}{}", self.spelled(brackets, &indices));
        let name = self.made_name(&text, at);
        if matches!(self.names[name].form, Form::Plain) {
            self.names[name].form = Form::Indexed { word, groups: Rc::new([(brackets, indices)]) };
        }
        self.global(name, at)
    }

    /// Some indices in their brackets.
    pub(super) fn spelled(&self, brackets: Brackets, indices: &[Index]) -> String {
        let mut text = String::from(if brackets == Brackets::Round { '(' } else { '[' });
        for index in indices {
            match index {
                Index::Integer(integer) => match i64::try_from(integer) {
                    Ok(short) => text.push_str(itoa::Buffer::new().format(short)),
                    Err(_) => text.push_str(&integer.to_string()),
                },
                Index::Name(name) => text.push_str(&self.names[*name].text),
            }
            text.push(',');
        }
        text.pop();
        text.push(if brackets == Brackets::Round { ')' } else { ']' });
        text
    }

    /// `word_1` or `word_(1,2)`: a part, or a variable.
    pub(super) fn subscript(&mut self, word: &str, indices: Vec<Located>, at: usize) -> Reading<Value> {
        let stem = self.made_name(word, at);
        if self.has_value(stem) || self.names[stem].ring.is_some() {
            let whole = self.look_up(stem, at)?;
            return self.part((whole, at), &indices);
        }
        let integers = indices.iter().map(|index| self.integer(index)).collect::<Reading<Vec<_>>>()?;
        let text = match integers[..] {
            [index] if index >= 0 => format!("{word}_{index}"),
            _ => {
                let indices: Vec<_> = integers.into_iter().map(|integer| Index::Integer(integer.into())).collect();
                format!("{word}_{}", self.spelled(Brackets::Round, &indices))
            }
        };
        let name = self.made_name(&text, at);
        self.global(name, at)
    }

    fn part(&mut self, whole: Located, indices: &[Located]) -> Reading<Value> {
        let Some((index, others)) = indices.split_first() else { return Ok(whole.0) };
        let item = match &whole.0 {
            Value::Array(ArrayKind::Rows, rows) if others.is_empty() => {
                self.row_of(rows, self.position(index, rows.rows)?, ArrayKind::List)
            }
            Value::Array(ArrayKind::Matrix, matrix)
                if others.is_empty() && self.dialects.has(Feature::RowParts) && matrix.columns > 1 =>
            {
                self.row_of(matrix, self.position(index, matrix.rows)?, ArrayKind::Vector)
            }
            Value::Array(_, array) => {
                let (row, column) = self.place(array, indices, whole.1)?;
                return Ok(Value::Scalar(self.graph.shortened(array.get(row, column))));
            }
            Value::Group(GroupKind::List | GroupKind::Sequence, group) => {
                group.items[self.position(index, group.items.len())?].clone()
            }
            Value::Inverse(_) | Value::Range(_) => {
                let kind = if matches!(whole.0, Value::Range(_)) { ArrayKind::List } else { ArrayKind::Matrix };
                let entries = self.matrix(&whole)?;
                return self.part((Value::Array(kind, entries), whole.1), indices);
            }
            _ => return Err(misplaced(&whole, "a list or a matrix")),
        };
        self.part((item, whole.1), others)
    }

    /// The row and the column that some indices name.
    fn place(&self, array: &SparseMatrix, indices: &[Located], at: usize) -> Reading<(usize, usize)> {
        match indices {
            [row, column] => Ok((self.position(row, array.rows)?, self.position(column, array.columns)?)),
            [column] if array.rows == 1 => Ok((0, self.position(column, array.columns)?)),
            [row] if array.columns == 1 => Ok((self.position(row, array.rows)?, 0)),
            _ => Err(refusal(at, format!("an entry of this {} matrix takes two indices", array.shape()))),
        }
    }

    fn position(&self, index: &Located, len: usize) -> Reading<usize> {
        let first = self.dialects.ask(|dialect| dialect.first_index);
        let written = self.integer(index)?;
        let position =
            usize::try_from(written).ok().and_then(|index| index.checked_sub(first)).filter(|&position| position < len);
        let range = || format!("from {first} to {}", (first + len) as i64 - 1);
        position.ok_or_else(|| {
            refusal(index.1, format!("the index {written} is not {}. --from says where indices start", range()))
        })
    }

    /// `A[1,2] = value`, where A is an array.
    pub(super) fn assign_entry(
        &mut self,
        array: NameId,
        groups: &[(Brackets, Vec<Index>)],
        value: &Located,
    ) -> Reading<()> {
        let at = value.1;
        let global = &self.globals[array];
        if global.may_be_shared || global.is_captured {
            return Err(refusal(
                at,
                "this changes a list that another name or a function has too: systems disagree on what those then see",
            ));
        }
        self.check_brackets_of_part(groups[0].0, at)?;
        let written = groups.iter().flat_map(|group| &group.1);
        let indices = written.map(|index| self.value_of_index(index, at)).collect::<Reading<Vec<_>>>()?;
        let (row, column) = match self.globals.value(array) {
            Some(Value::Array(kind, entries)) if kind.is_flat() || indices.len() == 2 => {
                self.place(entries, &indices, at)?
            }
            _ => {
                return Err(refusal(
                    at,
                    "this changes a part of a value, and only one entry of a matrix or a list can be",
                ));
            }
        };
        let value = self.scalar(value)?;
        if let Meaning::Defined(Value::Array(_, matrix)) = &mut self.globals[array].meaning {
            let entries = &mut Rc::make_mut(matrix).entries;
            let position = entries.binary_search_by_key(&(row, column), |entry| (entry.row, entry.column));
            let replaced = position.map_or_else(|position| position..position, |position| position..position + 1);
            entries.splice(replaced, (!value.is_zero()).then_some(Entry { row, column, value }));
        }
        Ok(())
    }
}
