//! Reading one expression. Parentheses go on a stack of our own, so depth costs no recursion.

use super::builder::{Builder, Frame};
use super::lexer::{self, Kind, Token};
use super::source::Source;
use super::variables::Variables;
use crate::Error;
use crate::blackbox::Expression;

const MAX_DEPTH: usize = 1_000_000;
const FUNCTIONS: [&str; 12] = ["sin", "cos", "tan", "exp", "log", "ln", "sqrt", "abs", "Sin", "Cos", "Exp", "Sqrt"];

/// What ends an expression, besides a separator or a closing bracket.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Until {
    Separator,
    /// A line end or a tab, as in CSV.
    Line,
    /// A space that is not beside an operator, as in a printed matrix.
    Space,
}

pub(super) struct Parser<'a> {
    pub source: &'a Source<'a>,
    pub token: Token<'a>,
    pub variables: Variables,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a Source<'a>, variables: Variables) -> Result<Self, Error> {
        Ok(Self { source, token: lexer::token(source, 0)?, variables })
    }

    /// Moves on, and returns the token passed.
    #[inline]
    pub fn advance(&mut self) -> Result<Token<'a>, Error> {
        let next = self.after(&self.token)?;
        Ok(std::mem::replace(&mut self.token, next))
    }

    #[inline]
    pub fn after(&self, token: &Token) -> Result<Token<'a>, Error> {
        lexer::token(self.source, token.end())
    }

    /// Passes one of these symbols, if it is next.
    pub fn accept(&mut self, symbols: &str) -> Result<bool, Error> {
        let found = self.token.is(symbols);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub fn error(&self, message: impl AsRef<str>) -> Error {
        self.source.error(self.token.start, message)
    }

    pub fn unexpected(&self, expected: &str) -> Error {
        let found: String = self.token.text.chars().take(20).collect();
        match self.token.kind {
            Kind::End => self.error(format!("the text ends where {expected} should follow: is it cut short?")),
            _ => self.error(format!("expected {expected}, but found {found:?}")),
        }
    }

    pub fn scalar(&mut self, until: Until) -> Result<Expression, Error> {
        let mut builder =
            Builder { expression: Expression::default(), frame: Frame::default(), coefficient: 1, powers: 0 };
        let (mut outer, mut glued) = (Vec::new(), false);
        loop {
            while let Kind::Symbol(symbol @ ('+' | '-' | '(')) = self.token.kind {
                builder.frame.negative ^= symbol == '-';
                if symbol == '(' {
                    if outer.len() == MAX_DEPTH {
                        return Err(Error::Limit(self.source.describe(
                            self.token.start,
                            &format!("parentheses nest deeper than the limit of {MAX_DEPTH}"),
                        )));
                    }
                    builder.flush_term(false);
                    let opening = [self.token.start, builder.expression.ops.len(), builder.expression.powers.len()];
                    outer.push(std::mem::replace(&mut builder.frame, Frame { opening, ..Frame::default() }));
                }
                self.advance()?;
            }
            let (mut last, mut divided) = (self.token, builder.frame.dividing);
            self.operand(&mut builder, glued)?;
            while self.token.is(")")
                && let Some(frame) = outer.pop()
            {
                builder.end_product(true);
                divided = frame.dividing;
                let opening = std::mem::replace(&mut builder.frame, frame).opening;
                last = self.advance()?;
                self.close_group(&mut builder, opening)?;
            }
            glued = false;
            if outer.is_empty() && self.ends(until)? {
                break;
            }
            match self.token.kind {
                Kind::Symbol('+' | '-') => builder.end_product(false),
                Kind::Symbol('*' | '/') => builder.frame.dividing = self.advance()?.is("/"),
                _ if self.token.starts_operand() => {
                    glued = self.check_implicit_product(&last, divided, outer.is_empty())?
                }
                _ if outer.is_empty() => break,
                Kind::End => {
                    return Err(self
                        .source
                        .error(builder.frame.opening[0], "this parenthesis is never closed: is the text cut short?"));
                }
                _ => return Err(self.unexpected("an operator or )")),
            }
        }
        builder.end_product(true);
        Ok(builder.expression)
    }

    /// Whether the next token starts another entry, after a complete one.
    pub fn ends(&self, until: Until) -> Result<bool, Error> {
        let apart = match until {
            Until::Separator => false,
            Until::Line if self.token.after_line => return Ok(true),
            Until::Line => self.token.after_tab,
            Until::Space => self.token.after_space,
        };
        Ok(apart && (self.token.starts_operand() || (self.token.is("+-") && !self.after(&self.token)?.after_space)))
    }

    /// Refuses an operand that follows `last` without an operator, unless only a product can be
    /// meant. It says whether the operand touches a number.
    fn check_implicit_product(&self, last: &Token, divided: bool, outermost: bool) -> Result<bool, Error> {
        let (token, touching) = (&self.token, !self.token.after_space);
        let exponent = token
            .text
            .strip_prefix(['e', 'E'])
            .map(|rest| if rest.is_empty() { &self.source.text()[token.end()..] } else { rest });
        let is_float =
            exponent.is_some_and(|rest| rest.trim_start_matches(['+', '-']).starts_with(|c: char| c.is_ascii_digit()));
        let complaint = match (last.kind, token.kind) {
            _ if token.after_line && outermost => {
                "an operator is missing between two lines: write one polynomial, or separate matrix entries by commas"
            }
            (_, Kind::Number) => "an operator is missing before this number: write * or ^",
            // Singular's short form writes (1/3)*x^2 as 1/3x2.
            (Kind::Number, Kind::Name) if touching && self.variables.short_form(token.text).is_some() => {
                return Ok(true);
            }
            _ if divided => "it is not clear whether this divides too: add parentheses, or write *",
            (Kind::Number, Kind::Name) if touching && is_float => {
                "exponent notation is not read: write the number out, as in 3*10^5, or put * before the name"
            }
            (Kind::Name, Kind::Symbol(_)) if FUNCTIONS.contains(&last.text) => {
                "a function is no polynomial: replace it by a variable"
            }
            (Kind::Name, Kind::Symbol(_)) if touching && last.end() == token.start => {
                "this reads as a function call: for a product, write * before the parenthesis"
            }
            _ => return Ok(touching && last.kind == Kind::Number),
        };
        Err(self.error(complaint))
    }
}
