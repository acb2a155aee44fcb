//! Statements: declarations, definitions and values.

use super::lexer::{Kind, Token};
use super::names::NameId;
use super::parser::Parser;
use super::scalar::Context;
use super::tree::{NodeKind, Statement};
use crate::input::fault::{Reading, refusal};
use crate::input::vocabulary::{Function, Role, role_of};
use crate::job::names::indices_len;

/// The left side of a definition.
struct Head {
    /// The word, and where its indices or parameters end.
    word: Token,
    end: usize,
    /// Singular's `matrix` or `ideal`, whose entries follow without brackets.
    declared_type: Option<Token>,
    /// The token after `=`.
    value: Token,
    may_be_equation: bool,
}

impl Parser<'_> {
    pub fn statements(&mut self) -> Reading<()> {
        loop {
            while self.token.is_any(";:$") {
                self.advance();
            }
            if self.token.kind == Kind::End {
                return Ok(());
            }
            if !self.declaration()? {
                self.statement()?;
            }
            if !self.token.is_terminator() && !self.token.after_line {
                return Err(self.unexpected("an operator, or the end"));
            }
        }
    }

    fn statement(&mut self) -> Reading<()> {
        let at = self.token.start;
        let first_node = self.tree.nodes.len();
        self.signed_line = None;
        self.entries = 0;
        self.longest_side = 0;
        let head = self.head();
        let may_be_equation = head.as_ref().is_some_and(|head| head.may_be_equation);
        let target = match head {
            Some(head) => Some(self.definition(&head)?),
            None if self.tree.statements.is_empty() && self.table()? => None,
            None => self.value().map(|()| None)?,
        };
        self.tree.statements.push(Statement {
            at,
            target,
            may_be_equation,
            nodes: first_node..self.tree.nodes.len(),
            signed_line: self.signed_line,
            is_unterminated: !self.token.is_any(";:$"),
        });
        Ok(())
    }

    /// An expression, a matrix or an equation. A word such as `factor` may stand before it.
    fn value(&mut self) -> Reading<()> {
        let next = self.peek();
        let is_command = self.role(&self.token) == Some(Role::Call(Function::Unchanged));
        if is_command && matches!(next.kind, Kind::Word | Kind::Number) && !next.after_line {
            self.advance();
        }
        self.equation(Context::Statement)
    }

    /// The left side, if the statement is a definition.
    fn head(&self) -> Option<Head> {
        let next = self.peek();
        let is_type = matches!(self.role(&self.token), Some(Role::Type | Role::Call(Function::Matrix)));
        let declared_type = (is_type && next.kind == Kind::Word && !next.after_line).then_some(self.token);
        let word = Some(if declared_type.is_some() { next } else { self.token }).filter(|w| w.kind == Kind::Word)?;
        let end = word.end + indices_len(&self.text[word.end..]).max(self.parameters_len(&word));
        let sign = super::lexer::token(self.text, end);
        let value = self.after(&sign);
        // A colon is Maxima's assignment, or Maple's terminator.
        let is_colon = sign.is(':') && !value.is_terminator() && !(value.touches('-') && self.is_module(&word));
        let assigns = sign.is('=') || sign.kind == Kind::Assign || is_colon;
        assigns.then_some(Head {
            word,
            end,
            declared_type,
            value,
            may_be_equation: sign.is('=') && declared_type.is_none(),
        })
    }

    /// The length of `(x, y)` or `[x_, y_]` after the name of a function that is being defined.
    fn parameters_len(&self, word: &Token) -> usize {
        let rest = &self.text[word.end..];
        let Some(inside) = rest.strip_prefix(['(', '[']).filter(|_| self.role(word).is_none()) else { return 0 };
        let after = inside.trim_start_matches(|c: char| c.is_alphanumeric() || "_, ".contains(c));
        if after.starts_with([')', ']']) { rest.len() - after.len() + 1 } else { 0 }
    }

    fn definition(&mut self, head: &Head) -> Reading<NameId> {
        let word = self.spelling(&head.word);
        let declared_type = head.declared_type.map(|token| self.spelling(&token));
        let indices = &self.text[head.word.end..head.end];
        self.token = head.value;
        let target = match declared_type {
            Some("matrix") if !indices.is_empty() => {
                self.declared_matrix(head.word.end, indices)?;
                self.tree.names.intern(word, head.word.start)
            }
            Some("ideal") => {
                self.bare_list()?;
                self.tree.names.intern(word, head.word.start)
            }
            _ => {
                self.value()?;
                self.target(head)
            }
        };
        // These assignments change the ring of all that follows.
        if let ("modulus" | "minpoly", Some(Role::Refused(cause))) = (word, role_of(word)) {
            return Err(refusal(head.word.start, cause.explain(word)));
        }
        self.tree.names[target].is_defined = true;
        Ok(target)
    }

    /// The name that a head defines. That of a function is its call, as `f(x, y)`.
    fn target(&mut self, head: &Head) -> NameId {
        if head.end == head.word.end {
            return self.tree.names.intern(self.spelling(&head.word), head.word.start);
        }
        let word = self.tree.names.intern(self.spelling(&head.word), head.word.start);
        self.tree.names[word].is_function |= self.text[head.word.end..head.end].contains(char::is_alphabetic);
        self.indexed_name(word, head.word.start..head.end)
    }

    /// Singular's `matrix m[2][3] = a, b, …`, from its first entry on.
    fn declared_matrix(&mut self, at: usize, indices: &str) -> Reading<()> {
        let sides: Vec<_> = indices.split(['[', ']']).filter_map(|part| part.trim().parse().ok()).collect();
        let [rows, columns] = sides[..] else { return Err(refusal(at, "a matrix has two dimensions")) };
        for coefficient in [rows, columns] {
            self.emit(at, NodeKind::Term { coefficient, len: 0 });
        }
        self.bare_list()?;
        self.emit(at, NodeKind::Call(Function::Matrix, 3));
        Ok(())
    }
}
