//! The operators that bind more loosely than a sum: ranges, comparisons, choices, rules and pipes.

use super::parser::Parser;
use super::scalar::Context;
use super::token::Kind;
use super::tree::NodeKind;
use crate::input::dialects::candidates::Others;
use crate::input::fault::{Reading, refusal};
use crate::input::language::description::{Feature, Level, Mark, Role};
use crate::input::language::function::Function;
use crate::input::language::shared::{Cause, unsupported};

impl Level {
    /// The loosest level that the right side of an operator of this one may have.
    fn tighter(self) -> Self {
        match self {
            Self::Pipe => Self::Replace,
            Self::Replace => Self::Rule,
            Self::Rule => Self::Choice,
            Self::Choice => Self::Or,
            Self::Or => Self::And,
            Self::And => Self::Comparison,
            Self::Comparison => Self::Range,
            _ => Self::Product,
        }
    }
}

impl Parser<'_> {
    #[inline]
    pub fn expression(&mut self, context: Context) -> Reading<()> {
        if self.function_literal(context)? { Ok(()) } else { self.expression_from(context, Level::Pipe) }
    }

    /// An expression whose operators bind at least as tightly as `least`.
    #[inline]
    pub fn expression_from(&mut self, context: Context, least: Level) -> Reading<()> {
        let start = self.tree.nodes.len();
        self.scalar(context)?;
        if self.token.ends_item() { Ok(()) } else { self.operators(start, context, least) }
    }

    /// The operators after an operand, whose nodes begin at `start`.
    pub fn operators(&mut self, start: usize, context: Context, least: Level) -> Reading<()> {
        let mut has_compared = false;
        while !self.token.ends_item() && !self.ends_expression(context) {
            let at = self.token.start;
            match self.operator() {
                Some(Mark::Infix(level, function)) if (least..Level::Product).contains(&level) => {
                    if level == Level::Comparison && std::mem::replace(&mut has_compared, true) {
                        return Err(self.reject("this is a chain of equations or comparisons: write them one by one"));
                    }
                    self.advance();
                    self.nested(|parser| parser.expression_from(context, level.tighter()))?;
                    self.emit(at, NodeKind::Call(function, 2));
                }
                Some(Mark::Pipe) if least == Level::Pipe => self.pipe()?,
                Some(Mark::Question) if least <= Level::Choice => {
                    self.nested(|parser| parser.question(start, context))?
                }
                Some(Mark::Keyword) if least <= Level::Choice && self.is_at("if") && self.has(Feature::TrailingIf) => {
                    self.nested(|parser| parser.trailing_if(start, context))?;
                }
                Some(Mark::Unsupported(cause)) => {
                    let word = self.advance();
                    self.veto(refusal(at, cause.explain(self.spelling(&word))));
                    self.nested(|parser| parser.scalar(context))?;
                    self.emit(at, NodeKind::Product(2));
                }
                _ => break,
            }
        }
        Ok(())
    }

    /// `// F` or `|> f` after a value. Anything but a name that ends there may be another dialect's comment.
    fn pipe(&mut self) -> Reading<()> {
        let mark = self.advance();
        let name = self.token;
        let next = self.peek();
        if name.kind == Kind::Word && next.starts_operand() && !next.after_line {
            return Err(self.unexpected("one function"));
        }
        let is_alone = name.kind == Kind::Word && !next.touches('[') && !next.touches('(');
        let role = is_alone.then(|| self.role(&name, Others::Dissent, |role| matches!(role, Role::Call(_))));
        let word = self.spelling(&name);
        match role.flatten() {
            Some(Role::Call(function)) => self.emit(name.start, NodeKind::Call(function, 1)),
            _ if name.kind == Kind::Word || name.is_any("(#") => {
                let cause = unsupported(word).unwrap_or(Cause::Operation).explain(word);
                let message =
                    format!("{} may be a quotient, a function or a comment, and {cause}", self.spelling(&mark));
                self.veto(refusal(mark.start, message.clone()));
                if !is_alone {
                    return Err(refusal(mark.start, message));
                }
            }
            _ => return Err(self.unexpected("a function")),
        }
        self.advance();
        Ok(())
    }

    /// `? a : b` after a test.
    fn question(&mut self, start: usize, context: Context) -> Reading<()> {
        let at = self.advance().start;
        self.defer(start);
        self.deferred(|parser| parser.expression_from(context, Level::Product))?;
        self.expect(':')?;
        self.deferred(|parser| parser.expression_from(context, Level::Choice))?;
        self.emit(at, NodeKind::Call(Function::If, 3));
        Ok(())
    }

    /// `if test else b` after a value.
    fn trailing_if(&mut self, start: usize, context: Context) -> Reading<()> {
        let at = self.advance().start;
        self.defer(start);
        let value_len = self.tree.nodes.len() - start;
        self.deferred(|parser| parser.expression_from(context, Level::Or))?;
        self.tree.nodes[start..].rotate_left(value_len);
        self.expect_word("else")?;
        self.deferred(|parser| parser.expression_from(context, Level::Choice))?;
        self.emit(at, NodeKind::Call(Function::If, 3));
        Ok(())
    }

    /// `test then a else b`, after the `if` at `at`.
    pub fn leading_if(&mut self, at: usize, context: Context) -> Reading<()> {
        for keyword in ["then", "else"] {
            self.deferred(|parser| parser.expression_from(Context::Argument, Level::Or))?;
            self.expect_word(keyword)?;
        }
        self.deferred(|parser| parser.expression_from(context, Level::Or))?;
        self.emit(at, NodeKind::Call(Function::If, 3));
        Ok(())
    }

    /// Parses one operand that is not to be evaluated where it stands.
    pub fn deferred(&mut self, parse: impl FnOnce(&mut Self) -> Reading<()>) -> Reading<()> {
        let start = self.tree.nodes.len();
        parse(self)?;
        self.defer(start);
        Ok(())
    }
}
