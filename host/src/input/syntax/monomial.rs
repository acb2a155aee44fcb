//! Singular's short form, in which `3x2y` is 3 x^2 y.

use dashu_ratio::RBig;

use super::names::NameId;
use super::parser::Parser;
use super::scalar::Gathering;
use super::token::{Kind, Token};
use super::tree::NodeKind;
use crate::input::fault::{Reading, exponent_too_large, foreign, refusal};
use crate::input::language::description::Feature;

const DOUBT: &str = "this may be Singular's short form, with digits for exponents: \
    give the names by --vars or a ring line, or write * and ^";

/// Letters, each with the digits of its exponent.
type Letters<'t> = Vec<(NameId, &'t str)>;

impl<'t> Parser<'t> {
    /// The letters and exponents of a word, if all those letters are listed.
    pub fn short_form(&self, word: &'t str) -> Option<Letters<'t>> {
        if !self.has_letters {
            return None;
        }
        let mut letters = Vec::new();
        let mut rest = word;
        while !rest.is_empty() {
            let (letter, after) = rest.split_at_checked(1)?;
            let letter = self.names.find(letter).filter(|&id| self.names[id].is_letter)?;
            let (digits, after) = after.split_at(after.bytes().take_while(u8::is_ascii_digit).count());
            letters.push((letter, if digits.is_empty() { "1" } else { digits }));
            rest = after;
        }
        Some(letters)
    }

    /// Parses the current word as a monomial if it is one, and says whether it was.
    pub fn short_word(&mut self, gathering: &mut Gathering, is_glued: bool) -> Reading<bool> {
        let word = self.spelling(&self.token);
        // Singular never prints `x1`, so without a ring line that is a name.
        let is_printed =
            |letters: &Letters| !matches!(letters[..], [(_, digits)] if digits.trim_start_matches('0') == "1");
        let letters = self.short_form(word).filter(|letters| is_printed(letters) || self.has(Feature::Monomials));
        let Some(letters) = letters else {
            let has_digits = word.contains(|c: char| c.is_ascii_digit()) && !word.contains('_');
            if is_glued && has_digits && self.has(Feature::ListedMonomials) {
                self.veto(refusal(self.token.start, DOUBT));
            }
            return Ok(false);
        };
        let is_token = self.has(Feature::Monomials);
        if !is_token && !self.has(Feature::ListedMonomials) {
            return Ok(false);
        }
        let token = self.advance();
        if !is_token && (self.token.is('^') || self.token.kind == Kind::Superscript || gathering.frame.is_dividing) {
            let message = "it is not clear how much of this short form is meant: write * and ^, and parentheses";
            self.veto(refusal(token.start, message));
        }
        self.monomial(gathering, RBig::ONE, &letters, token.start).map(|()| true)
    }

    /// The rest of a token such as `1/3x2`, after its first digits.
    pub fn monomial_after(&mut self, gathering: &mut Gathering, digits: &Token) -> Reading<()> {
        let mut coefficient = self.value_of(digits, 0)?;
        if self.continues_fraction() {
            self.advance();
            let below = self.advance();
            let divisor = Some(self.value_of(&below, 0)?).filter(|divisor| !divisor.is_zero());
            coefficient /= divisor.ok_or_else(|| refusal(below.start, "this divides by zero"))?;
        }
        let mut letters = Vec::new();
        if self.token.kind == Kind::Word && !self.token.after_space {
            let token = self.advance();
            let word = self.spelling(&token);
            let alone = (word.len() == 1 && !self.is_defined(&token)).then(|| vec![(self.intern(&token), "1")]);
            letters = self.short_form(word).or(alone).ok_or_else(|| foreign(token.start, DOUBT))?;
        }
        self.monomial(gathering, coefficient, &letters, digits.start)
    }

    fn monomial(
        &mut self,
        gathering: &mut Gathering,
        coefficient: RBig,
        letters: &[(NameId, &str)],
        at: usize,
    ) -> Reading<()> {
        self.flush_term(gathering);
        let start = self.tree.powers.len() as u32;
        for &(letter, digits) in letters {
            self.tree.powers.push((letter, digits.parse().map_err(|_| exponent_too_large(at))?));
        }
        let len = u16::try_from(letters.len()).map_err(|_| exponent_too_large(at))?;
        match i64::try_from(coefficient.numerator()) {
            Ok(word) if coefficient.is_int() && len > 0 => {
                self.emit(at, NodeKind::Term { coefficient: word, start, len })
            }
            _ => {
                self.emit(at, NodeKind::Number(Box::new(coefficient)));
                self.emit(at, NodeKind::Term { coefficient: 1, start, len });
                self.emit(at, NodeKind::Product(2));
            }
        }
        self.finish_factor(gathering, at)
    }
}
