//! The names of the unknowns, and their order: each is solved in terms of later ones.

use std::cmp::Reverse;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::error::Error;

pub(crate) struct Unknowns(IndexSet<String, FxBuildHasher>);

impl Unknowns {
    pub fn new(names: impl IntoIterator<Item = String>) -> Self {
        Self(names.into_iter().collect())
    }

    /// Those that a list names among the `variables` of a text. A word stands for all variables that it begins, as
    /// `G` does for `G[1,0]`. Any other name is an unknown even if the text lacks it.
    pub fn among(variables: &[String], listed: &[String]) -> Result<Self, Error> {
        let mut families = FxHashMap::<&str, Vec<&String>>::default();
        for name in variables {
            families.entry(family(name)).or_default().push(name);
        }
        let mut names = IndexSet::default();
        for name in listed.iter().map(|name| without_blanks(name)) {
            let mut members = families.get(name.as_str()).cloned().unwrap_or_else(|| vec![&name]);
            members.sort_by_cached_key(|member| precedence(member));
            if let Some(repeated) = members.into_iter().find(|&member| !names.insert(member.clone())) {
                return Err(Error::Input(format!("the unknown {repeated} is named twice")));
            }
        }
        Ok(Self(names))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn name(&self, position: usize) -> &String {
        &self.0[position]
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.0.get_index_of(name)
    }

    /// The positions of those that a list names, each once and in its order, and the names that are no unknowns.
    pub fn find<'a>(&self, listed: &'a [String]) -> (Vec<usize>, Vec<&'a String>) {
        let mut families = FxHashMap::<&str, Vec<usize>>::default();
        for (position, name) in self.0.iter().enumerate() {
            families.entry(family(name)).or_default().push(position);
        }
        let mut found = IndexSet::<usize, FxBuildHasher>::default();
        let mut missing = Vec::new();
        for name in listed {
            let spelling = without_blanks(name);
            match (self.position(&spelling), families.get(spelling.as_str())) {
                (Some(position), _) => found.extend([position]),
                (_, Some(members)) => found.extend(members),
                _ => missing.push(name),
            }
        }
        (found.into_iter().collect(), missing)
    }

    /// The words that have indexed unknowns.
    pub fn families(&self) -> FxHashSet<&str> {
        self.0.iter().filter(|name| family(name) != *name).map(|name| family(name)).collect()
    }
}

/// The word before the indices.
pub(crate) fn family(name: &str) -> &str {
    &name[..name.find(['[', '(']).unwrap_or(name.len())]
}

fn without_blanks(name: &str) -> String {
    name.split_whitespace().collect()
}

/// Laporta's order, in which the hardest integral comes first. An integer alone is its own weight.
pub(crate) fn precedence(name: &str) -> impl Ord + use<> {
    let parts = name[family(name).len()..].split(['[', ']', '(', ')', ',']);
    let indices: Vec<i64> = parts.filter_map(|index| index.parse().ok()).collect();
    let positive = || (0..indices.len()).rev().filter(|&place| indices[place] > 0);
    let size = |is_counted: fn(&&i64) -> bool| {
        indices.iter().filter(is_counted).map(|&index| i128::from(index).abs()).sum::<i128>()
    };
    let weight = name.bytes().all(|byte| byte.is_ascii_digit()).then(|| (name.len(), name.to_owned()));
    let sector: Vec<_> = positive().collect();
    let rank = (weight, sector.len(), sector, size(|_| true), size(|&&index| index < 0));
    (Reverse((rank, indices)), name.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn harder_integrals_and_larger_weights_come_first() {
        let integrals =
            ["G[1,1,1]", "G[0,1,1]", "G[5,0,1]", "G[1,1,-2]", "G[2,1,-1]", "G[3,1,0]", "G[1,1,0]", "G[9,0,0]"];
        for names in [&integrals[..], &["100", "16", "9", "0"]] {
            assert!(names.is_sorted_by_key(|name| precedence(name)), "{names:?}");
        }
    }
}
