//! The descriptions turned round: for a word, a mark or a feature, the dialects that have it.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::ALL;
use crate::input::language::description::{Dialect, Feature, Mark, Role};

/// A bit for each of [`ALL`].
pub(super) type Bits = u32;

/// For each spelling, its meanings and the dialects that give it each.
type Meanings<T> = FxHashMap<&'static str, Vec<(T, Bits)>>;

pub(super) static WORDS: LazyLock<Meanings<Role>> = LazyLock::new(|| meanings(|dialect| dialect.words));
/// Those that end in a number, without it.
pub(super) static NUMBERED_WORDS: LazyLock<Meanings<Role>> =
    LazyLock::new(|| WORDS.iter().filter_map(|(word, roles)| Some((word.strip_suffix('#')?, roles.clone()))).collect());
pub(super) static MARKS: LazyLock<Meanings<Mark>> = LazyLock::new(|| meanings(|dialect| dialect.marks));

fn meanings<T: Copy + PartialEq>(rows: fn(&Dialect) -> &'static [(T, &'static str)]) -> Meanings<T> {
    let mut all = Meanings::<T>::default();
    for (position, dialect) in ALL.iter().enumerate() {
        for &(meaning, spellings) in rows(dialect) {
            for spelling in spellings.split(' ') {
                let known = all.entry(spelling).or_default();
                match known.iter_mut().find(|(other, _)| *other == meaning) {
                    Some((_, dialects)) => *dialects |= 1 << position,
                    None => known.push((meaning, 1 << position)),
                }
            }
        }
    }
    all
}

#[inline]
pub(super) const fn having(feature: Feature) -> Bits {
    const TABLE: [Bits; 1 << u8::BITS] = {
        let mut table = [0; 1 << u8::BITS];
        let mut position = 0;
        while position < ALL.len() {
            let mut index = 0;
            while index < ALL[position].features.len() {
                table[ALL[position].features[index] as usize] |= 1 << position;
                index += 1;
            }
            position += 1;
        }
        table
    };
    TABLE[feature as usize]
}
