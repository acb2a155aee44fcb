//! Statements that give no value: imports, commands, and the declarations of variables.

use super::names::NameId;
use super::parser::Parser;
use super::token::{Kind, Token};
use super::transcript::Transcript;
use super::tree::{Sign, Statement, StatementKind};
use crate::input::dialects::candidates::{Others, is_word};
use crate::input::fault::{Reading, refusal};
use crate::input::language::description::{Role, Type};
use crate::input::notes::Skip;

/// The types of Julia whose values commute.
const NUMBER_TYPES: [&str; 6] = ["Real", "Number", "Integer", "Int", "Complex", "Rational"];

impl Parser<'_> {
    /// Passes the statement if it is a declaration, and says whether it was.
    pub fn declaration(&mut self, transcript: &mut Transcript) -> Reading<bool> {
        let first = self.prefixed_word();
        let role = self.statement_role(&first);
        let skip = match role {
            Some(role) => self.keyword_statement(&first, role)?,
            None if self.ring_declaration()? => Skip::Declaration,
            None => return Ok(false),
        };
        self.tree.is_program = true;
        transcript.is_after_definition = role == Some(Role::Import);
        self.lexer.notes.skip(first.start..self.passed, skip);
        Ok(true)
    }

    /// The role of the first word, if what follows it suits that role.
    fn statement_role(&self, first: &Token) -> Option<Role> {
        let word = Some(self.spelling(first)).filter(|word| first.kind == Kind::Word && is_word(word))?;
        let second = self.after(first);
        let is_assigned = second.is('=')
            || self.spelling(&second) == ":="
            || (second.is(':') && !self.after(&second).may_end_statement());
        let is_alone = second.may_end_statement() && !is_assigned;
        let is_call = second.is_any("([") && !second.after_line && !self.has_numbers_after(first);
        let has_words =
            second.is_next_word() || (!second.after_line && (second.is('"') || second.kind == Kind::Number));
        let suits = |role| match role {
            Role::Import | Role::Declare | Role::RingStatement => second.is_next_word(),
            Role::Command | Role::Stop => is_alone || is_call,
            Role::Directive => {
                has_words || (is_alone && !self.tree.statements.is_empty()) || (second.is('+') && word.starts_with('P'))
            }
            Role::Reset => is_alone || is_call || has_words,
            Role::Setting => is_assigned && self.is_setting(&second),
            Role::Switch(_) => has_words,
            Role::MinimalPolynomial => second.is('='),
            Role::Type(Type::Matrix) => second.is_next_word() && self.after_indices(&second).is(';'),
            _ => false,
        };
        // Alone, or as one letter, the word may well be a variable.
        let may_be_variable =
            word.len() == 1 || (is_alone && self.tree.statements.is_empty() && second.kind == Kind::End);
        self.role(first, if may_be_variable { Others::Dissent } else { Others::AreDropped }, suits)
    }

    fn after_indices(&self, word: &Token) -> Token {
        self.lexer.token(word.end + self.indices_after(word).len())
    }

    /// Whether one number or truth value follows the sign of an assignment, and ends the statement.
    fn is_setting(&self, sign: &Token) -> bool {
        let value = self.after(sign);
        (value.kind == Kind::Number || ["true", "false"].contains(&self.spelling(&value)))
            && self.after(&value).is_any(";$")
    }

    fn keyword_statement(&mut self, keyword: &Token, role: Role) -> Reading<Skip> {
        let word = self.spelling(keyword);
        self.resume_at(keyword.end);
        match role {
            Role::Declare => return self.declared_names().map(|()| Skip::Declaration),
            Role::RingStatement => return self.ring_statement(keyword).map(|()| Skip::Declaration),
            Role::MinimalPolynomial => return self.minimal_polynomial(keyword).map(|()| Skip::Declaration),
            Role::Type(_) => return self.empty_matrix().map(|()| Skip::Declaration),
            Role::Import => self.import(word == "from")?,
            Role::Switch(cause) => return Err(refusal(keyword.start, cause.explain(word))),
            Role::Reset if self.tree.statements.iter().any(Statement::is_written) => {
                return Err(refusal(
                    keyword.start,
                    format!("{word} forgets what stands above it: keep only what follows"),
                ));
            }
            Role::Setting => self.resume_at(self.peek().end),
            _ if self.token.is_any("([") && !self.token.after_line => drop(self.skip_brackets()?),
            _ => self.skip_words()?,
        }
        if role == Role::Stop {
            self.refuse_more(word)?;
        }
        Ok(Skip::Harmless)
    }

    fn is_at_line_end(&self) -> bool {
        self.token.after_line || self.token.is_any(";$") || self.token.kind == Kind::End
    }

    /// Passes the rest of a directive.
    fn skip_words(&mut self) -> Reading<()> {
        while !self.is_at_line_end() && !self.is_at_end_mark() {
            match self.token.kind {
                Kind::Symbol('"') => drop(self.string()?),
                Kind::Word | Kind::Number | Kind::Symbol(',' | '.' | ':' | '+') => drop(self.advance()),
                _ => return Err(self.unexpected("a word")),
            }
        }
        Ok(())
    }

    fn refuse_more(&self, stop: &str) -> Reading<()> {
        let next = self.upcoming().find(|token| !token.is_any(";:$")).unwrap_or(self.token);
        if next.kind == Kind::End || self.lexer.is_transcript.get() && !next.after_prompt {
            return Ok(());
        }
        Err(refusal(next.start, format!("nothing after {stop} is run: remove this, or that")))
    }

    /// `import sympy as s`, or `from sympy import *`. What any other module holds is not known.
    fn import(&mut self, takes_names: bool) -> Reading<()> {
        if !self.is_module(&self.token) {
            return Err(self.reject("this module may define anything, and is not read"));
        }
        let mut depth = 0;
        while depth > 0 || !self.is_at_line_end() {
            let token = self.advance();
            depth += token.nesting();
            match (token.kind, self.spelling(&token)) {
                (_, "as") if takes_names => {
                    return Err(refusal(token.start, "a name that is imported as another is not read"));
                }
                (_, "as") => {
                    let alias = self.intern(&self.token.clone());
                    self.names[alias].is_module = true;
                }
                (Kind::Word | Kind::Symbol(',' | '.' | '*' | '(' | ')'), _) => {}
                _ => return Err(refusal(token.start, "this import is not read")),
            }
        }
        Ok(())
    }

    /// The names after `syms`, `Symbols` or `@variables`.
    fn declared_names(&mut self) -> Reading<()> {
        let mut is_open = true;
        while self.token.kind != Kind::End && !self.token.is(';') && (is_open || !self.token.after_line) {
            let token = self.advance();
            is_open = token.is(',');
            match (token.kind, self.spelling(&token)) {
                (Kind::Word, _) if self.token.touches('[') => {
                    let name = self.declare(&token)?;
                    self.names[name].is_array = true;
                    self.skip_brackets()?;
                }
                (Kind::Word, _) => drop(self.declare(&token)?),
                (_, ":") if self.token.touches(':') && NUMBER_TYPES.contains(&self.spelling(&self.peek())) => {
                    self.resume_at(self.peek().end);
                }
                (_, "," | "." | "..") => {}
                _ => {
                    return Err(refusal(
                        token.start,
                        "this declares more than plain variables, such as matrices or functions",
                    ));
                }
            }
        }
        Ok(())
    }

    /// Singular's `matrix m[2][2];`, whose entries are assigned one by one.
    fn empty_matrix(&mut self) -> Reading<()> {
        let word = self.token;
        let indices = self.indices_after(&word);
        let first_node = self.tree.nodes.len();
        self.declared_matrix(word.end, indices, false)?;
        self.resume_at(word.end + indices.len());
        let name = self.intern(&word);
        self.names[name].is_defined = true;
        self.push_statement(StatementKind::Definition { name, sign: Sign::Other }, word.start, first_node);
        Ok(())
    }

    /// Makes a word a variable. That would undo a definition, which is not done here.
    pub fn declare(&mut self, word: &Token) -> Reading<NameId> {
        let name = self.intern(word);
        self.declare_name(name, word.start).map(|()| name)
    }

    pub fn declare_name(&mut self, name: NameId, at: usize) -> Reading<()> {
        let name = &mut self.names[name];
        if name.is_defined {
            return Err(refusal(at, format!("{} is declared after it was defined: keep one of the two", name.text)));
        }
        if name.is_generator {
            return Err(refusal(
                at,
                format!("{} is an algebraic number above, and is declared anew: keep one ring", name.text),
            ));
        }
        name.is_declared = true;
        name.ring = None;
        Ok(())
    }
}
