//! The names that a text uses.

use rustc_hash::FxHashMap;

use crate::Error;
use crate::blackbox::names::{self, MAX_VARIABLES};

/// Names that are constants in most algebra systems.
const CONSTANTS: [&str; 4] = ["I", "Pi", "pi", "π"];

#[derive(Default)]
pub(super) struct Variables {
    /// The caller's list, which then fixes the order too.
    given: Option<Vec<String>>,
    /// The names of a ring line.
    declared: Vec<String>,
    numbers: FxHashMap<String, u32>,
}

impl Variables {
    pub fn new(list: Option<&str>) -> Result<Self, Error> {
        let given = list.map(names::split_names);
        if let Some(reason) = given.as_deref().and_then(names::fault) {
            return Err(Error::Input(format!("in --vars, {reason}")));
        }
        let numbers = given.iter().flatten().map(|name| name.replace(' ', "")).zip(0..).collect();
        Ok(Self { given, numbers, declared: Vec::new() })
    }

    pub fn declare(&mut self, name: &str) {
        self.declared.push(name.to_owned());
    }

    /// The number of a name that has been seen.
    #[inline]
    pub fn find(&self, name: &str) -> Option<u32> {
        self.numbers.get(name).copied()
    }

    pub fn is_listed(&self, name: &str) -> bool {
        self.given.as_ref().unwrap_or(&self.declared).iter().any(|listed| listed == name)
    }

    /// The letters and exponents of Singular's short form `x2y`, if a list has all those letters.
    pub fn short_form<'t>(&self, word: &'t str) -> Option<Vec<(&'t str, &'t str)>> {
        let (mut rest, mut powers) = (word, Vec::new());
        while !rest.is_empty() {
            let (letter, after) = rest.split_at_checked(1).filter(|(letter, _)| self.is_listed(letter))?;
            let digits;
            (digits, rest) = after.split_at(after.bytes().take_while(u8::is_ascii_digit).count());
            powers.push((letter, if digits.is_empty() { "1" } else { digits }));
        }
        (!self.is_listed(word) || word.len() == 1).then_some(powers)
    }

    /// The number of a name, which is new unless the caller's list rules that out.
    pub fn number(&mut self, name: &str) -> Result<u32, String> {
        let (name, count) = (name.replace(' ', ""), self.numbers.len());
        match self.find(&name) {
            Some(number) => Ok(number),
            None if self.given.is_some() => Err(format!("{name} is not in --vars: add it there")),
            None if count == MAX_VARIABLES => {
                Err(format!("there are more variables than the limit of {MAX_VARIABLES}"))
            }
            None => Ok(*self.numbers.entry(name).or_insert(count as u32)),
        }
    }

    /// The names in order, and the position there of each number.
    pub fn finish(self) -> Result<(Vec<String>, Vec<u32>), Error> {
        let mut numbered: Vec<_> = self.numbers.into_iter().collect();
        numbered.sort_by(|a, b| if self.given.is_some() { a.1.cmp(&b.1) } else { names::natural_order(&a.0, &b.0) });
        let mut positions = vec![0; numbered.len().max(self.given.as_ref().map_or(0, Vec::len))];
        (0..).zip(&numbered).for_each(|(position, &(_, number))| positions[number as usize] = position);
        let names: Vec<_> = numbered.into_iter().map(|(name, _)| name).collect();
        names::fault(&names).map_or(Ok((names, positions)), |reason| Err(Error::Input(reason)))
    }
}

pub(super) fn warnings(names: &[String]) -> Vec<String> {
    let constants = names.iter().filter(|name| CONSTANTS.contains(&name.as_str()));
    constants.map(|name| format!("{name} is read as a variable, not as a constant")).collect()
}
