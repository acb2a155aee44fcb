//! What a pass notices on its way: what shows the dialect, what it skips, and what is doubtful.

use std::cell::RefCell;
use std::ops::Range;

const MAX_EVIDENCE: usize = 6;
const MAX_WARNINGS: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Skip {
    Comment,
    Harmless,
    Declaration,
    PrintedAnswer,
    RepeatedValue,
    EarlierQuestion,
}

impl Skip {
    pub fn reason(self) -> &'static str {
        match self {
            Self::Comment => "a comment",
            Self::Harmless => "a statement that changes no value",
            Self::Declaration => "a declaration",
            Self::PrintedAnswer => "a printed answer, as it has no prompt",
            Self::RepeatedValue => "a printed answer, as it has the value of the statement before",
            Self::EarlierQuestion => "a value that the last statement does not use",
        }
    }
}

/// Ranges are in the text that the pass reads. The lexer adds to the notes as it looks ahead, so it may repeat itself.
#[derive(Default)]
pub(super) struct Notes {
    pub evidence: RefCell<Vec<(usize, String)>>,
    pub skipped: RefCell<Vec<(Range<usize>, Skip)>>,
    pub warnings: RefCell<Vec<String>>,
}

impl Notes {
    pub fn evidence(&self, at: usize, spelling: &str) {
        let mut evidence = self.evidence.borrow_mut();
        if evidence.len() < MAX_EVIDENCE && evidence.iter().all(|(_, known)| known != spelling) {
            evidence.push((at, spelling.to_owned()));
        }
    }

    pub fn skip(&self, range: Range<usize>, skip: Skip) {
        let mut skipped = self.skipped.borrow_mut();
        if skipped.iter().rev().take(4).all(|(known, _)| *known != range) {
            skipped.push((range, skip));
        }
    }

    pub fn warn(&self, warning: String) {
        let mut warnings = self.warnings.borrow_mut();
        if warnings.len() < MAX_WARNINGS && !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }
}
