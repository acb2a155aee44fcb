//! Statements that give no value: imports, commands, and the declarations of variables and rings.

use super::lexer::{Kind, Token};
use super::parser::Parser;
use crate::input::fault::{Reading, refusal};
use crate::input::vocabulary::{Function, Role, is_module};
use crate::job::names::indices_len;

/// Julia's macros that declare variables.
const VARIABLE_MACROS: [&str; 5] = ["variables", "syms", "vars", "var", "polyvar"];
/// What ends a module of FORM, after a dot.
const MODULE_ENDS: [&str; 2] = ["end", "sort"];

impl Parser<'_> {
    /// Passes the statement if it is a declaration, and says whether it was.
    pub fn declaration(&mut self) -> Reading<bool> {
        let first = self.token;
        let second = self.peek();
        let word = self.spelling(&first);
        let is_alone = second.is_terminator() || second.after_line;
        let is_followed_by_word = second.kind == Kind::Word && !second.after_line;
        let is_call = second.is_any("([") && !second.after_line && indices_len(&self.text[first.end..]) == 0;
        let has_statements = !self.tree.statements.is_empty();
        match self.role(&first) {
            _ if first.is('.') && MODULE_ENDS.contains(&self.spelling(&second)) => self.resume_at(second.end),
            _ if first.is('@') && VARIABLE_MACROS.contains(&self.spelling(&second)) => self.names_after(second)?,
            _ if word == "ring" && is_followed_by_word => self.singular_ring()?,
            _ if word == "matrix" && is_followed_by_word => return Ok(self.empty_matrix()),
            Some(Role::Keyword) if is_followed_by_word || second.is('"') => self.names_after(first)?,
            Some(Role::Symbols) if is_followed_by_word => self.names_after(first)?,
            Some(Role::Reset) if has_statements && (is_alone || is_call || is_followed_by_word) => {
                return Err(self.refuse(format!("{word} forgets what stands above it: keep only what follows")));
            }
            Some(Role::Reset) if is_followed_by_word => self.names_after(first)?,
            Some(Role::Command | Role::Reset) if is_call || (word == "option" && second.is('(')) => {
                self.advance();
                self.skip_brackets()?;
            }
            Some(Role::Reset) if is_alone => drop(self.advance()),
            Some(Role::Command) if is_alone && (has_statements || word == "clc") => drop(self.advance()),
            Some(Role::Call(Function::Unchanged)) if is_alone && has_statements => drop(self.advance()),
            Some(Role::Setting) if second.is_any("=:") && self.is_setting(&second) => {
                self.token = self.after(&self.after(&second));
            }
            Some(Role::Refused(cause)) if word == "qring" || (word == "Modulus" && second.kind == Kind::Number) => {
                return Err(self.refuse(cause.explain(word)));
            }
            _ => return self.ring_declaration(),
        }
        Ok(true)
    }

    /// Whether one number or truth value follows the sign of an assignment, and ends the statement.
    fn is_setting(&self, sign: &Token) -> bool {
        let value = self.after(sign);
        (value.kind == Kind::Number || ["true", "false"].contains(&self.spelling(&value)))
            && self.after(&value).is_any(";$")
    }

    /// Singular's `matrix m[2][2];`, whose entries are assigned one by one.
    fn empty_matrix(&mut self) -> bool {
        let name = self.peek();
        let indices = &self.text[name.end..][..indices_len(&self.text[name.end..])];
        let end = super::lexer::token(self.text, name.end + indices.len());
        let sides: Vec<_> = indices.split(['[', ']']).filter_map(|part| part.trim().parse().ok()).collect();
        let (&[rows, columns], true) = (&sides[..], end.is(';')) else { return false };
        let id = self.tree.names.intern(self.spelling(&name), name.start);
        self.tree.names[id].declared_shape = Some((rows, columns));
        self.token = end;
        true
    }

    /// Passes a keyword and the names that it declares or loads.
    fn names_after(&mut self, keyword: Token) -> Reading<()> {
        let is_import = ["from", "import", "using"].contains(&self.spelling(&keyword));
        let mut previous = keyword;
        let mut depth = 0;
        self.resume_at(keyword.end);
        while !self.token.is_any(";$") && self.token.kind != Kind::End {
            if self.token.after_line && depth == 0 && !previous.is(',') {
                break;
            }
            match self.token.kind {
                Kind::Word if self.spelling(&previous) == "as" => {
                    let alias = self.tree.names.intern(self.spelling(&self.token), self.token.start);
                    self.tree.names[alias].is_module = true;
                }
                Kind::Word if !is_import => self.declare_variable(self.token)?,
                Kind::Word | Kind::Number | Kind::Symbol(',' | '.' | '"') => {}
                Kind::Symbol('*' | '(' | ')' | ':') if is_import => depth += self.token.nesting(),
                Kind::Symbol('[') if !self.token.after_space => self.token = self.skip_brackets()?,
                _ => return Err(self.refuse("this declares more than plain variables, and is not read")),
            }
            previous = self.advance();
        }
        Ok(())
    }

    /// A declaration would undo a definition, which is not done here.
    pub fn declare_variable(&self, name: Token) -> Reading<()> {
        if self.is_defined(&name) {
            let message = format!("{} is declared after it was defined: keep one of the two", self.spelling(&name));
            return Err(refusal(name.start, message));
        }
        Ok(())
    }

    pub fn is_module(&self, word: &Token) -> bool {
        let names = &self.tree.names;
        let spelling = self.spelling(word);
        is_module(spelling) || names.find(spelling).is_some_and(|id| names[id].is_module)
    }
}
