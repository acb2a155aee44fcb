//! The dialects that one pass reads a text by.
//!
//! A pass asks all of them at once. Those that answer as the first does stay with it; the others *dissent*, and get a
//! pass of their own. A dialect that has no use at all for some word or mark is dropped.

use std::cell::Cell;

use super::ALL;
use super::index::{self, Bits, MARKS, NUMBERED_WORDS, WORDS};
use crate::input::language::description::{Dialect, Feature, Mark, Role};
use crate::input::language::shared::is_among;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::input) struct DialectSet(Bits);

impl DialectSet {
    pub const EVERY: Self = Self((1 << ALL.len()) - 1);
    pub const PLAIN: Self = Self(1);

    pub fn of(is_wanted: impl Fn(&Dialect) -> bool) -> Self {
        Self(ALL.iter().enumerate().map(|(position, dialect)| Bits::from(is_wanted(dialect)) << position).sum())
    }

    pub fn named(name: &str) -> Self {
        Self::of(|dialect| dialect.name == name)
    }

    pub fn with_extension(extension: &str) -> Self {
        Self::of(|dialect| !extension.is_empty() && is_among(dialect.extensions, extension))
    }

    pub fn having(feature: Feature) -> Self {
        Self(index::having(feature))
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn has_plain(self) -> bool {
        self.0 & Self::PLAIN.0 != 0
    }

    pub fn iter(self) -> impl Iterator<Item = &'static Dialect> {
        ALL.iter().enumerate().filter(move |(position, _)| self.0 >> position & 1 == 1).map(|(_, dialect)| dialect)
    }
}

/// What becomes of the dialects that give a spelling none of the wanted meanings.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::input) enum Others {
    /// They may read it in another way.
    Dissent,
    /// They cannot. So it is evidence, if any candidate knows it.
    AreDropped,
}

/// A meaning, and whether plain text lacks it.
#[derive(Clone, Copy)]
pub(in crate::input) struct Known<T> {
    pub meaning: T,
    pub is_evidence: bool,
}

pub(in crate::input) struct Candidates {
    /// Never empty.
    agreeing: Cell<Bits>,
    dissenting: Cell<Bits>,
    /// Whether plain text has read something that would show a system, if that system could read the rest.
    is_contested: Cell<bool>,
}

impl Candidates {
    pub fn new(set: DialectSet) -> Self {
        Self { agreeing: set.0.into(), dissenting: 0.into(), is_contested: false.into() }
    }

    pub fn agreeing(&self) -> DialectSet {
        DialectSet(self.agreeing.get())
    }

    pub fn dissenting(&self) -> DialectSet {
        DialectSet(self.dissenting.get())
    }

    pub fn contest(&self) {
        self.is_contested.set(true);
    }

    pub fn is_contested(&self) -> bool {
        self.is_contested.get()
    }

    /// Whether the first candidate is among `these`. The ones on the other side dissent.
    #[inline]
    fn split(&self, these: Bits) -> bool {
        let agreeing = self.agreeing.get();
        let is_among = these >> agreeing.trailing_zeros() & 1 == 1;
        let staying = agreeing & if is_among { these } else { !these };
        self.dissenting.set(self.dissenting.get() | agreeing ^ staying);
        self.agreeing.set(staying);
        is_among
    }

    /// Drops all but `these`, unless none would be left.
    #[inline]
    pub fn narrow(&self, these: DialectSet) -> bool {
        let staying = self.agreeing.get() & these.0;
        if staying != 0 {
            self.agreeing.set(staying);
        }
        staying != 0
    }

    #[inline]
    pub fn has(&self, feature: Feature) -> bool {
        self.split(index::having(feature))
    }

    #[inline]
    pub fn ask<T: PartialEq>(&self, question: impl Fn(&'static Dialect) -> T) -> T {
        let agreeing = self.agreeing.get();
        let answer = question(&ALL[agreeing.trailing_zeros() as usize]);
        let mut others = agreeing & (agreeing - 1);
        let mut differing = 0;
        while others != 0 {
            let position = others.trailing_zeros();
            differing |= Bits::from(question(&ALL[position as usize]) != answer) << position;
            others &= others - 1;
        }
        self.split(!differing);
        answer
    }

    /// The role of a word that is `wanted`, in the dialects `among` the candidates.
    pub fn role(
        &self,
        word: &str,
        among: DialectSet,
        others: Others,
        is_wanted: impl Fn(Role) -> bool,
    ) -> Option<Known<Role>> {
        self.meaning(roles(word), among, others, is_wanted)
    }

    pub fn mark(&self, spelling: &str, others: Others, is_wanted: impl Fn(Mark) -> bool) -> Option<Known<Mark>> {
        self.meaning(MARKS.get(spelling)?, DialectSet::EVERY, others, is_wanted)
    }

    fn meaning<T: Copy>(
        &self,
        meanings: &[(T, Bits)],
        among: DialectSet,
        others: Others,
        is_wanted: impl Fn(T) -> bool,
    ) -> Option<Known<T>> {
        let wanted = || {
            meanings.iter().filter(|(meaning, _)| is_wanted(*meaning)).map(|&(meaning, bits)| (meaning, bits & among.0))
        };
        if others == Others::AreDropped {
            self.narrow(DialectSet(wanted().fold(0, |all, (_, bits)| all | bits)));
        }
        let (meaning, bits) = wanted().find(|&(_, bits)| self.split(bits))?;
        Some(Known { meaning, is_evidence: !DialectSet(bits).has_plain() })
    }
}

/// The dialects in which a word has a role that is `wanted`.
pub(in crate::input) fn knowing(word: &str, is_wanted: impl Fn(Role) -> bool) -> DialectSet {
    DialectSet(roles(word).iter().filter(|(role, _)| is_wanted(*role)).fold(0, |all, (_, bits)| all | bits))
}

/// Whether any dialect has a role for this word.
pub(in crate::input) fn is_word(word: &str) -> bool {
    !roles(word).is_empty()
}

/// Whether any dialect has this operator.
pub(in crate::input) fn is_mark(spelling: &str) -> bool {
    MARKS.contains_key(spelling)
}

fn roles(word: &str) -> &'static [(Role, Bits)] {
    let letters = word.trim_end_matches(|c: char| c.is_ascii_digit());
    let numbered = || (letters.len() < word.len()).then(|| NUMBERED_WORDS.get(letters))?;
    WORDS.get(word).or_else(numbered).map_or(&[], Vec::as_slice)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_dialect_gives_a_word_two_functions() {
        for (word, roles) in WORDS.iter() {
            let mut calling = 0;
            for (_, bits) in roles.iter().filter(|(role, _)| matches!(role, Role::Call(_))) {
                assert_eq!(calling & bits, 0, "{word}");
                calling |= bits;
            }
        }
    }

    #[test]
    fn each_dialect_has_its_own_name() {
        assert!(ALL.iter().all(|dialect| DialectSet::named(dialect.name).iter().count() == 1));
    }
}
