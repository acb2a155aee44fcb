//! What each name stands for: by the statements so far, and within a function or a loop.

use rustc_hash::FxHashMap;

use super::value::{Binding, Value};
use crate::formula::scalar::Scalar;
use crate::input::syntax::names::NameId;

#[derive(Clone, Default)]
pub(super) enum Meaning {
    #[default]
    Unseen,
    Variable,
    Defined(Value),
}

#[derive(Clone, Default)]
pub(super) struct Global {
    pub meaning: Meaning,
    /// Whether its definition has been used, and by one with `:=`.
    pub is_used: bool,
    pub is_used_after_colon: bool,
    pub is_redefined: bool,
    /// Whether the body of a function has it.
    pub is_captured: bool,
    /// Whether a variable has it as an index, or as the word before its indices.
    pub is_index: bool,
    pub is_head: bool,
    /// Whether another name may stand for the same matrix, so that changing an entry may change both.
    pub may_be_shared: bool,
}

pub(super) struct Globals {
    /// By name.
    all: Vec<Global>,
    /// The entries that have been assigned one by one, as `m[1,2] = a`, by the name of a matrix that has no value.
    pub cells: FxHashMap<NameId, FxHashMap<(usize, usize), Scalar>>,
    /// The values of named functions.
    pub remembered: FxHashMap<(NameId, Vec<Scalar>), Value>,
    /// The value of the statement before, if this one may refer to it.
    pub previous: Option<Value>,
    pub uses: Uses,
}

/// What the current statement has used.
#[derive(Default)]
pub(super) struct Uses {
    pub has_definitions: bool,
    pub has_previous: bool,
    pub arrays: Vec<NameId>,
    /// Whether it is a definition with `:=`.
    pub is_after_colon: bool,
}

impl Globals {
    pub fn new(names: usize) -> Self {
        Self {
            all: vec![Global::default(); names],
            cells: FxHashMap::default(),
            remembered: FxHashMap::default(),
            previous: None,
            uses: Uses::default(),
        }
    }

    /// Makes room for a name that interpreting has made.
    pub fn include(&mut self, name: NameId) {
        self.all.resize(self.all.len().max(name as usize + 1), Global::default());
    }

    #[inline]
    pub fn is_variable(&self, name: NameId) -> bool {
        matches!(self[name].meaning, Meaning::Variable)
    }

    pub fn value(&self, name: NameId) -> Option<&Value> {
        if let Meaning::Defined(value) = &self[name].meaning { Some(value) } else { None }
    }
}

impl std::ops::Index<NameId> for Globals {
    type Output = Global;

    #[inline]
    fn index(&self, name: NameId) -> &Global {
        &self.all[name as usize]
    }
}

impl std::ops::IndexMut<NameId> for Globals {
    fn index_mut(&mut self, name: NameId) -> &mut Global {
        &mut self.all[name as usize]
    }
}

#[derive(Default)]
pub(super) struct Locals {
    pub bindings: Vec<Binding>,
    /// The bindings before this one belong to the callers of the current function.
    pub first_visible: usize,
    /// The calls in progress, and the product of the lengths of the loops in progress, less one.
    pub calls: usize,
    pub further_turns: usize,
}

impl Locals {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.bindings.is_empty()
    }

    #[inline]
    pub fn value(&self, name: NameId) -> Option<&Value> {
        self.bindings[self.first_visible..]
            .iter()
            .rev()
            .find(|binding| binding.name == name)
            .map(|binding| &binding.value)
    }

    pub fn captured(&self) -> Vec<Binding> {
        self.bindings[self.first_visible..].to_vec()
    }
}
