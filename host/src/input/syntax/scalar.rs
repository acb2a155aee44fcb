//! Sums, products and parentheses. Parentheses go on a stack of our own, so their depth costs no recursion.

use super::lexer::{Kind, Token};
use super::parser::Parser;
use super::tree::NodeKind;
use crate::input::fault::{Reading, limit, refusal};
use crate::input::vocabulary::{Cause, Role, looks_like_variable};

const MAX_DEPTH: usize = 1_000_000;
/// A long sum is added up in groups, so that working through it needs little room.
const SUM_GROUP: u32 = 1024;

/// Where an expression stands. That decides what a blank, or a line end, between two operands means.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Context {
    /// A line end starts the next statement.
    Statement,
    /// Both multiply.
    Argument,
    /// In a list with commas: a blank multiplies, and a line end is refused.
    Item,
    /// In a list without commas: both start the next entry, by MATLAB's rule.
    BlankSeparated,
}

/// A sum in progress, and the product that it is in the middle of.
#[derive(Default)]
pub(super) struct Frame {
    /// Where its parenthesis is.
    opening: usize,
    /// The finished items, if it turns out to be a tuple.
    items: u32,
    summands: u32,
    pub factors: u32,
    is_negative: bool,
    /// Whether the next operand divides.
    pub is_dividing: bool,
}

/// The expression so far. Plain factors gather in one term, until something else follows.
pub(super) struct Builder {
    pub frame: Frame,
    pub coefficient: i64,
    pub powers: u32,
    /// Where that term starts.
    pub at: usize,
}

/// The operand before an operator, as far as an implicit product must know it.
#[derive(Clone, Copy)]
pub(super) struct Previous {
    /// Its first token; for a group, the closing parenthesis.
    pub token: Token,
    pub was_divisor: bool,
}

impl Parser<'_> {
    /// An expression, or an equation between two.
    pub fn equation(&mut self, context: Context) -> Reading<()> {
        self.scalar(context)?;
        if self.token.is('=') || self.token.kind == Kind::Equals {
            let sign = self.advance();
            self.scalar(context)?;
            self.emit(sign.start, NodeKind::Equation);
        }
        while self.token.kind == Kind::Slashes {
            self.postfix_function()?;
        }
        Ok(())
    }

    pub fn scalar(&mut self, context: Context) -> Reading<()> {
        let mut builder = Builder { frame: Frame::default(), coefficient: 1, powers: 0, at: self.token.start };
        let mut outer = Vec::new();
        let mut is_glued = false;
        loop {
            self.signs_and_parentheses(&mut builder, &mut outer)?;
            let mut previous = Previous { token: self.token, was_divisor: builder.frame.is_dividing };
            let operand_context = if outer.is_empty() { context } else { Context::Argument };
            self.operand(&mut builder, is_glued, operand_context)?;
            while self.token.is(')')
                && let Some(frame) = outer.pop()
            {
                previous = Previous { token: self.token, was_divisor: frame.is_dividing };
                self.close_parenthesis(&mut builder, frame)?;
            }
            is_glued = false;
            if outer.is_empty() && self.ends_expression(context) {
                break;
            }
            match self.token.kind {
                Kind::Symbol('+' | '-') => self.end_product(&mut builder, false),
                Kind::Symbol('*' | '/') => builder.frame.is_dividing = self.advance().is('/'),
                _ if self.token.starts_operand() => {
                    is_glued = self.implicit_product(previous, outer.is_empty() && context == Context::Item)?;
                }
                _ if outer.is_empty() => break,
                Kind::Symbol(',') => {
                    self.end_product(&mut builder, true);
                    builder.frame.summands = 0;
                    builder.frame.items += 1;
                    self.advance();
                }
                Kind::End => {
                    let message = "this parenthesis is never closed: is the text cut short?";
                    return Err(refusal(builder.frame.opening, message));
                }
                _ => return Err(self.unexpected("an operator or )")),
            }
        }
        self.end_product(&mut builder, true);
        Ok(())
    }

    #[inline]
    fn signs_and_parentheses(&mut self, builder: &mut Builder, outer: &mut Vec<Frame>) -> Reading<()> {
        while let Kind::Symbol(symbol @ ('+' | '-' | '(')) = self.token.kind {
            builder.frame.is_negative ^= symbol == '-';
            if symbol == '(' {
                if outer.len() == MAX_DEPTH {
                    let message = format!("parentheses nest deeper than the limit of {MAX_DEPTH}");
                    return Err(limit(self.token.start, message));
                }
                self.flush_term(builder);
                let inner = Frame { opening: self.token.start, ..Frame::default() };
                outer.push(std::mem::replace(&mut builder.frame, inner));
            }
            self.advance();
        }
        if builder.powers == 0 && builder.coefficient == 1 {
            builder.at = self.token.start;
        }
        Ok(())
    }

    fn close_parenthesis(&mut self, builder: &mut Builder, outer: Frame) -> Reading<()> {
        self.end_product(builder, true);
        let inner = std::mem::replace(&mut builder.frame, outer);
        if inner.items > 0 {
            self.emit(inner.opening, NodeKind::List(inner.items + 1));
        }
        self.advance();
        self.finish_factor(builder, inner.opening)
    }

    /// Emits the term that has gathered, unless it is 1.
    pub fn flush_term(&mut self, builder: &mut Builder) {
        if builder.frame.is_negative || builder.coefficient != 1 || builder.powers > 0 {
            self.emit_term(builder);
        }
    }

    #[inline]
    fn emit_term(&mut self, builder: &mut Builder) {
        let sign = if std::mem::take(&mut builder.frame.is_negative) { -1 } else { 1 };
        self.emit(builder.at, NodeKind::Term { coefficient: sign * builder.coefficient, len: builder.powers });
        builder.frame.factors += 1;
        builder.coefficient = 1;
        builder.powers = 0;
    }

    #[inline]
    pub fn end_product(&mut self, builder: &mut Builder, ends_sum: bool) {
        if builder.frame.factors == 0 {
            self.emit_term(builder);
        } else {
            self.flush_term(builder);
        }
        let frame = &mut builder.frame;
        if frame.factors > 1 {
            self.emit(builder.at, NodeKind::Product(frame.factors));
        }
        frame.factors = 0;
        frame.summands += 1;
        if frame.summands == SUM_GROUP || (ends_sum && frame.summands > 1) {
            self.emit(builder.at, NodeKind::Sum(frame.summands));
            frame.summands = 1;
        }
    }

    /// Whether the next token, after a complete operand outside all parentheses, belongs to something else.
    #[inline]
    fn ends_expression(&mut self, context: Context) -> bool {
        let token = self.token;
        match context {
            Context::Statement if token.after_line && self.are_lines_equations => true,
            Context::Statement if token.after_line => {
                if token.is_any("+-") {
                    self.signed_line.get_or_insert(token.start);
                }
                token.starts_operand()
            }
            Context::BlankSeparated if token.after_space => {
                token.after_line || token.starts_operand() || (token.is_any("+-") && !self.peek().after_space)
            }
            _ => false,
        }
    }

    /// Refuses an operand that follows another without an operator, unless only a product can be
    /// meant. It says whether the operand is glued to a number.
    fn implicit_product(&mut self, previous: Previous, refuses_lines: bool) -> Reading<bool> {
        let before = previous.token;
        let token = self.token;
        let is_glued = before.kind == Kind::Number && before.end == token.start;
        let word = self.spelling(&token);
        for neighbour in [before, token].into_iter().filter(|neighbour| neighbour.kind == Kind::Word) {
            self.check_word_in_product(&neighbour, is_glued)?;
        }
        let complaint = match token.kind {
            _ if token.after_line && refuses_lines => {
                "an operator is missing between two lines: write one polynomial, or separate rows by semicolons"
            }
            Kind::Number => "an operator is missing before this number: write * or ^",
            // Singular's short form writes (1/3)*x^2 as 1/3x2.
            Kind::Word if is_glued && self.short_form(word).is_some() => return Ok(true),
            _ if previous.was_divisor => "it is not clear whether this divides too: add parentheses, or write *",
            Kind::Word if is_glued && (word.starts_with('_') || (self.spelling(&before) == "0" && word.len() > 1)) => {
                "this may be part of the number: write its plain decimal digits, or put * before the name"
            }
            _ => return Ok(is_glued),
        };
        Err(self.refuse(complaint))
    }

    /// A word of a sentence, or an operator such as `mod`, is no factor.
    fn check_word_in_product(&mut self, token: &Token, is_glued: bool) -> Reading<()> {
        let word = self.spelling(token);
        let is_listed = self.tree.names.find(word).is_some_and(|id| self.tree.names[id].is_listed);
        if is_glued && ["i", "j"].contains(&word) && !is_listed {
            self.warn(format!("{word} after a number is read as a variable, not as the imaginary unit"));
        }
        if word.len() == 1 || is_listed || self.is_defined(token) {
            return Ok(());
        }
        match self.role(token) {
            Some(Role::Refused(cause @ Cause::FiniteField)) => Err(refusal(token.start, cause.explain(word))),
            Some(Role::Prose | Role::Keyword) if !is_glued => {
                Err(refusal(token.start, format!("\"{word}\" is a word of a sentence: keep only the polynomial")))
            }
            None if !is_glued && word.len() > 3 && !looks_like_variable(word) => {
                self.warn(format!("the word {word} is read as a variable, and as a factor of what stands beside it"));
                Ok(())
            }
            _ => Ok(()),
        }
    }
}
