//! Which two bytes can start a comment, a prompt or a mark, in any dialect. The lexer asks the dialects only then.

use crate::input::dialects::ALL;
use crate::input::language::description::Comment;

/// For each first byte, a bit for each second one. All bytes past ASCII count as its last.
pub(super) struct Pairs([u128; 128]);

pub(super) static COMMENTS: Pairs = Pairs::of(Starts::Comments);
pub(super) static LINE_STARTS: Pairs = Pairs::of(Starts::Lines);
pub(super) static MARKS: Pairs = Pairs::of(Starts::Marks);

enum Starts {
    Comments,
    /// Prompts, and comments in the first column.
    Lines,
    Marks,
}

impl Pairs {
    #[inline]
    pub fn has(&self, bytes: &[u8]) -> bool {
        let second = bytes.get(1).map_or(0, |&byte| byte.min(127));
        bytes.first().is_some_and(|&first| self.0[usize::from(first.min(127))] >> second & 1 == 1)
    }

    const fn of(starts: Starts) -> Self {
        let mut pairs = Self([0; 128]);
        let mut position = 0;
        while position < ALL.len() {
            let dialect = &ALL[position];
            let mut row = 0;
            while row < dialect.comments.len() + dialect.prompts.len() + dialect.marks.len() {
                if row < dialect.comments.len() {
                    let comment = dialect.comments[row];
                    match (&starts, matches!(comment, Comment::FirstColumn(_))) {
                        (Starts::Comments, false) | (Starts::Lines, true) => {
                            pairs.add(comment.opening().as_bytes(), false)
                        }
                        _ => {}
                    }
                }
                match starts {
                    Starts::Lines if row < dialect.prompts.len() => pairs.add(dialect.prompts[row].1.as_bytes(), true),
                    Starts::Marks if row < dialect.marks.len() => pairs.add_marks(dialect.marks[row].1.as_bytes()),
                    _ => {}
                }
                row += 1;
            }
            position += 1;
        }
        pairs
    }

    /// Adds the start of a spelling, in which `#` may stand for a number.
    const fn add(&mut self, spelling: &[u8], has_numbers: bool) {
        const DIGITS: u128 = 0x3ff << b'0';
        self.0[spelling[0] as usize] |= match spelling {
            [_, b'#', ..] if has_numbers => DIGITS,
            [_, second, ..] => 1 << *second,
            _ => u128::MAX,
        };
    }

    /// Adds each mark of two signs.
    const fn add_marks(&mut self, mut spellings: &[u8]) {
        while let [first, rest @ ..] = spellings {
            if first.is_ascii_punctuation() && matches!(rest, [second, ..] if second.is_ascii_punctuation()) {
                self.add(spellings, false);
            }
            spellings = rest;
        }
    }
}
