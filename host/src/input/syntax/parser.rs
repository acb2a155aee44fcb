//! The state of the parser, and its smallest steps. The other files of this folder add the grammar.

use super::Expectations;
use super::lexer::{self, Kind, Token};
use super::names::Names;
use super::tree::{NodeKind, SyntaxNode, Tree};
use crate::input::fault::{Fault, Reading, limit, refusal};
use crate::input::vocabulary::{Cause, Role, role_of};

/// Calls and lists are parsed by recursion, so their depth is bounded. That of parentheses is not.
const MAX_RECURSION: usize = 200;

pub(super) struct Parser<'t> {
    /// It is cut short while one cell of a table is read.
    pub text: &'t str,
    pub token: Token,
    pub tree: Tree<'t>,
    pub expectations: Expectations<'t>,
    /// Whether any single letter is listed as a variable, so that `x2y` may be Singular's short form.
    pub has_listed_letters: bool,
    /// Where a line of the current statement starts with a sign.
    pub signed_line: Option<usize>,
    /// The nonzero entries and the longest side of the lists in the current statement.
    pub entries: usize,
    pub longest_side: usize,
    pub are_lines_equations: bool,
    recursion: usize,
}

impl<'t> Parser<'t> {
    pub fn new(text: &'t str, expectations: Expectations<'t>) -> Self {
        let tree = Tree {
            statements: Vec::new(),
            nodes: Vec::new(),
            powers: Vec::new(),
            names: Names::default(),
            exponent_letters: Default::default(),
            has_atoms: expectations.atoms,
            warnings: Vec::new(),
        };
        let mut parser = Self {
            text,
            token: lexer::token(text, 0),
            tree,
            expectations,
            has_listed_letters: false,
            signed_line: None,
            entries: 0,
            longest_side: 0,
            are_lines_equations: false,
            recursion: 0,
        };
        for name in expectations.listed {
            parser.list_variable(name, 0);
        }
        for name in expectations.symbols {
            let id = parser.tree.names.intern(name, 0);
            parser.tree.names[id].is_listed = true;
        }
        parser.are_lines_equations = expectations.lines_are_equations && !text.contains([';', '$']);
        parser
    }

    pub fn list_variable(&mut self, name: &'t str, at: usize) {
        let id = self.tree.names.intern(name, at);
        self.tree.names[id].is_listed = true;
        self.has_listed_letters |= name.len() == 1;
    }

    /// Moves on, and returns the token passed.
    #[inline]
    pub fn advance(&mut self) -> Token {
        let next = self.peek();
        std::mem::replace(&mut self.token, next)
    }

    /// Goes on at an offset.
    pub fn resume_at(&mut self, offset: usize) {
        self.token = lexer::token(self.text, offset);
    }

    #[inline]
    pub fn peek(&self) -> Token {
        self.after(&self.token)
    }

    #[inline]
    pub fn after(&self, token: &Token) -> Token {
        lexer::token(self.text, token.end)
    }

    /// The tokens from the current one on, without end.
    pub fn upcoming(&self) -> impl Iterator<Item = Token> {
        std::iter::successors(Some(self.token), |token| Some(self.after(token)))
    }

    #[inline]
    pub fn spelling(&self, token: &Token) -> &'t str {
        &self.text[token.start..token.end]
    }

    pub fn is_defined(&self, token: &Token) -> bool {
        self.tree.names.find(self.spelling(token)).is_some_and(|id| self.tree.names[id].is_defined)
    }

    /// The role of a word, unless the text has defined that word itself.
    pub fn role(&self, token: &Token) -> Option<Role> {
        (token.kind == Kind::Word && !self.is_defined(token)).then(|| role_of(self.spelling(token)))?
    }

    /// Passes this symbol, if it is next.
    #[inline]
    pub fn accept(&mut self, symbol: char) -> bool {
        let found = self.token.is(symbol);
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, symbol: char) -> Reading<()> {
        if self.accept(symbol) { Ok(()) } else { Err(self.unexpected(&symbol.to_string())) }
    }

    /// Passes a bracket and all that it encloses, and returns the closing token.
    pub fn skip_brackets(&mut self) -> Reading<Token> {
        let opening = self.advance();
        let mut depth = 1;
        while self.token.kind != Kind::End {
            let token = self.advance();
            depth += token.nesting();
            if depth == 0 {
                return Ok(token);
            }
        }
        Err(refusal(opening.start, "this bracket is never closed: is the text cut short?"))
    }

    #[inline]
    pub fn emit(&mut self, at: usize, kind: NodeKind) {
        self.tree.nodes.push(SyntaxNode { at: at as u32, kind });
    }

    pub fn warn(&mut self, warning: String) {
        const MAX_WARNINGS: usize = 20;
        if self.tree.warnings.len() < MAX_WARNINGS && !self.tree.warnings.contains(&warning) {
            self.tree.warnings.push(warning);
        }
    }

    /// Parses something that may hold more of its kind.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Reading<T>) -> Reading<T> {
        if self.recursion == MAX_RECURSION {
            let message = format!("calls, lists and exponents nest deeper than the limit of {MAX_RECURSION}");
            return Err(limit(self.token.start, message));
        }
        self.recursion += 1;
        let result = parse(self);
        self.recursion -= 1;
        result
    }

    pub fn refuse(&self, message: impl Into<String>) -> Box<Fault> {
        refusal(self.token.start, message)
    }

    /// The refusal of the current token. It names the token's meaning in other systems, if it has one.
    pub fn unexpected(&self, expected: &str) -> Box<Fault> {
        let found: String = self.spelling(&self.token).chars().take(20).collect();
        let next = self.peek();
        self.refuse(match self.token.kind {
            Kind::End => format!("the text ends where {expected} should follow: is it cut short?"),
            Kind::Symbol('√' | '∛') => Cause::Root.explain(&found),
            Kind::Symbol('%') if self.spelling(&next) == "i" => Cause::Extension.explain("%i"),
            Kind::Symbol('%') if next.kind == Kind::Number && self.token.after_space => Cause::FiniteField.explain("%"),
            Kind::Symbol('%') => "% is a constant, a remainder or an earlier result, and no polynomial".into(),
            Kind::Symbol('|') => "bars are an absolute value, or a matrix as Macaulay2 displays it, which loses \
                the exponents' signs: write that out with toString"
                .into(),
            Kind::Symbol('…' | '⋯') => "the dots stand for terms that are left out: paste the whole text".into(),
            Kind::Symbol('⎡' | '⎢' | '⎣' | '┌' | '│') => {
                "a matrix drawn in two dimensions is not read: print it".into()
            }
            Kind::Slashes => {
                "// may be a quotient, a function or a comment: for division write /, for a comment #".into()
            }
            _ => format!("expected {expected}, but found {found:?}"),
        })
    }
}
