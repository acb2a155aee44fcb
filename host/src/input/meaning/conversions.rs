//! A value as the kind of thing that must stand in some place.

use std::rc::Rc;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::Interpreter;
use super::value::{ArrayKind, GroupKind, Located, Steps, Value};
use crate::formula::expansion::Expander;
use crate::formula::expression::{Op, node_of_symbol};
use crate::formula::linear::algebra::identity;
use crate::formula::scalar::{Scalar, number};
use crate::formula::sparse::{MAX_ENTRIES, MAX_SIDE, SparseMatrix};
use crate::input::fault::{Fault, Located as _, Reading, foreign, refusal, side_too_long};
use crate::input::language::description::Feature;
use crate::input::language::shared::is_constant;
use crate::input::syntax::names::{Index, NameId};

/// The items of a list, and so the turns of one loop.
pub(super) const MAX_ITEMS: usize = MAX_ENTRIES;
/// The products that are spent on showing that a value is a number.
const CONSTANT_WORK: usize = 1000;

/// Gives a new value for each of some scalars.
type Change<'c, I> = dyn FnMut(&mut I, Vec<Scalar>) -> Reading<Vec<Scalar>> + 'c;

/// The fault of a value that is not what is `wanted`.
pub(super) fn misplaced((value, at): &Located, wanted: &str) -> Box<Fault> {
    let is_question = matches!(value, Value::Group(GroupKind::Gcd | GroupKind::Answer, _));
    let message = format!("{wanted} must stand here, and this is {}", value.noun());
    if is_question { refusal(*at, message) } else { foreign(*at, message) }
}

impl Interpreter<'_> {
    pub(super) fn scalar(&mut self, located: &Located) -> Reading<Scalar> {
        match &located.0 {
            Value::Array(ArrayKind::Vector | ArrayKind::Matrix, array) if array.rows * array.columns == 1 => {
                Ok(array.get(0, 0))
            }
            Value::Inverse(matrix) if matrix.rows == 1 => self.graph.reciprocal(matrix.get(0, 0)).at(located.1),
            value => {
                value.as_scalar().or_else(|| self.truth_as_number(value)).ok_or_else(|| misplaced(located, "a scalar"))
            }
        }
    }

    /// 1 or 0 for a test, in the dialects that count so.
    pub(super) fn truth_as_number(&self, value: &Value) -> Option<Scalar> {
        let truth = self.as_truth(value)?;
        self.dialects.has(Feature::TruthIsNumber).then(|| number(u8::from(truth)))
    }

    fn as_truth(&self, value: &Value) -> Option<bool> {
        match value {
            Value::Truth(truth) => Some(*truth),
            _ => {
                let [left, right] = value.items_of(GroupKind::Equation)? else { return None };
                Some(self.as_number(left)? == self.as_number(right)?)
            }
        }
    }

    pub(super) fn truth(&self, located: &Located) -> Reading<bool> {
        let by_number = || self.as_number(&located.0).filter(|_| self.dialects.has(Feature::TruthIsNumber));
        let truth = self.as_truth(&located.0).or_else(|| by_number().map(|number| !number.is_zero()));
        truth.ok_or_else(|| foreign(located.1, "a test must compare numbers"))
    }

    pub(super) fn as_number(&self, value: &Value) -> Option<RBig> {
        match value {
            Value::Integer(integer) => Some((*integer).into()),
            Value::Scalar(scalar) if scalar.as_symbol().is_some_and(|symbol| node_of_symbol(symbol).is_none()) => None,
            Value::Scalar(scalar) => scalar
                .as_number()
                .or_else(|| Expander::new(&self.graph, CONSTANT_WORK).expand(scalar)?.to_expression().as_number()),
            _ => None,
        }
    }

    pub(super) fn number(&self, located: &Located) -> Reading<RBig> {
        self.as_number(&located.0)
            .ok_or_else(|| foreign(located.1, "a number must stand here: for a name, see --define"))
    }

    #[inline]
    pub(super) fn as_integer(&self, value: &Value) -> Option<i64> {
        plain_integer(value).or_else(|| self.computed_integer(value)?.try_into().ok())
    }

    /// An integer of any size, as the index of a name.
    pub(super) fn as_index(&self, value: &Value) -> Option<Index> {
        let integer = plain_integer(value).map(IBig::from).or_else(|| self.computed_integer(value));
        integer.map(Index::Integer)
    }

    fn computed_integer(&self, value: &Value) -> Option<IBig> {
        let (numerator, _) = self.as_number(value).filter(RBig::is_int)?.into_parts();
        Some(numerator)
    }

    pub(super) fn integer(&self, located: &Located) -> Reading<i64> {
        let wanted = "an integer of at most 63 bits must stand here: for a name, see --define";
        self.as_integer(&located.0).ok_or_else(|| foreign(located.1, wanted))
    }

    /// A number of rows or columns.
    pub(super) fn side(&self, located: &Located) -> Reading<usize> {
        match usize::try_from(self.integer(located)?) {
            Ok(side @ 1..=MAX_SIDE) => Ok(side),
            Ok(0) | Err(_) => Err(refusal(located.1, "this matrix has no entries")),
            Ok(_) => Err(side_too_long(located.1)),
        }
    }

    pub(super) fn as_variable(&self, value: &Value) -> Option<NameId> {
        let Value::Scalar(scalar) = value else { return None };
        scalar.as_symbol().filter(|&symbol| node_of_symbol(symbol).is_none())
    }

    pub(super) fn variable(&self, (value, at): &Located) -> Reading<NameId> {
        let is_free = |name: &NameId| self.names[*name].is_declared || !is_constant(&self.names[*name].text);
        self.as_variable(value)
            .filter(|name| is_free(name) && !self.is_constant(*name))
            .ok_or_else(|| foreign(*at, "a variable must stand here"))
    }

    /// The items of a list, a vector or a range.
    pub(super) fn items(&mut self, located: &Located) -> Reading<Vec<Located>> {
        let at = located.1;
        let items: Vec<Value> = match &located.0 {
            Value::Array(ArrayKind::Rows, rows) => {
                (0..rows.rows).map(|row| self.row_of(rows, row, ArrayKind::List)).collect()
            }
            Value::Array(_, array) if array.rows.min(array.columns) <= 1 => {
                let flat = array.reshaped(1, array.rows * array.columns);
                (0..flat.columns).map(|column| Value::Scalar(flat.get(0, column))).collect()
            }
            Value::Group(GroupKind::List | GroupKind::Sequence, group) => group.items.clone(),
            Value::Range(steps) => {
                (0..steps_len(*steps, at)? as i64).map(|turn| Value::Integer(steps.first + turn * steps.step)).collect()
            }
            _ => return Err(misplaced(located, "a list")),
        };
        self.graph.spend(items.len()).at(at)?;
        Ok(items.into_iter().map(|item| (item, at)).collect())
    }

    /// The same, where a scalar is one item.
    pub(super) fn one_or_more(&mut self, located: &Located) -> Reading<Vec<Located>> {
        if located.0.is_scalar() { Ok(vec![located.clone()]) } else { self.items(located) }
    }

    /// The entries of a matrix, or of any list that has the shape of one.
    pub(super) fn matrix(&mut self, located: &Located) -> Reading<Rc<SparseMatrix>> {
        let at = located.1;
        match &located.0 {
            Value::Array(_, array) if array.columns == 0 => Err(refusal(at, "this list is empty")),
            Value::Array(_, array) => Ok(array.clone()),
            Value::Inverse(matrix) => self.graph.solution(matrix, &identity(matrix.rows)).map(Rc::new).at(at),
            Value::Range(_) => {
                let items = self.items(located)?;
                let list = self.list(items, at)?;
                self.matrix(&(list, at))
            }
            Value::Group(GroupKind::List, group) => match &group.items[..] {
                [only] if !only.is_scalar() => self.matrix(&(only.clone(), at)),
                rows => self.stacked_rows(rows.iter().map(|row| (row.clone(), at)).collect(), at).map(Rc::new),
            },
            _ => Err(misplaced(located, "a matrix")),
        }
    }

    /// The same value with each scalar in it changed. Zero must stay zero.
    pub(super) fn map_scalars(&mut self, located: &Located, change: &mut Change<Self>) -> Reading<Value> {
        let at = located.1;
        match &located.0 {
            Value::Array(kind, array) => {
                let mut changed = change(self, array.values().cloned().collect())?.into_iter();
                Ok(Value::array(*kind, array.map(|old| changed.next().unwrap_or_else(|| old.clone()))))
            }
            Value::Inverse(_) => {
                let entries = self.matrix(located)?;
                self.map_scalars(&(Value::Array(ArrayKind::Matrix, entries), at), change)
            }
            Value::Group(kind @ (GroupKind::List | GroupKind::Equation | GroupKind::Set), group) => {
                let items = group.items.iter().map(|item| self.map_scalars(&(item.clone(), at), change));
                Ok(Value::group(*kind, items.collect::<Reading<_>>()?))
            }
            _ => {
                let scalar = self.scalar(located)?;
                Ok(Value::Scalar(change(self, vec![scalar])?.remove(0)))
            }
        }
    }
}

/// The integers in a range, if they are within the limit.
pub(super) fn steps_len(steps: Steps, at: usize) -> Reading<usize> {
    let len = steps.signed_len().max(0);
    let too_long = || refusal(at, format!("this range has {len} items, over the limit of {MAX_ITEMS}"));
    usize::try_from(len).ok().filter(|&len| len <= MAX_ITEMS).ok_or_else(too_long)
}

/// The value, if it is held as one machine word.
fn plain_integer(value: &Value) -> Option<i64> {
    match value {
        Value::Integer(integer) => Some(*integer),
        Value::Scalar(scalar) if let [Op::Term { coefficient, len: 0 }] = scalar.ops[..] => Some(coefficient),
        _ => None,
    }
}
