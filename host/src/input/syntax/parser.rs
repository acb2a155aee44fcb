//! The state of the parser, and its smallest steps. The other files of this folder add the grammar.

use std::cell::OnceCell;

use super::lexer::Lexer;
use super::names::{Name, NameId, Names};
use super::token::{Kind, Token};
use super::tree::{NodeKind, SyntaxNode, Tree};
use crate::input::dialects::candidates::{Candidates, DialectSet, Known, Others, is_mark, knowing};
use crate::input::fault::{Fault, FaultKind, Reading, foreign, limit};
use crate::input::language::description::{Feature, Mark, Role};
use crate::input::language::shared::Cause;
use crate::input::notes::Notes;
use crate::input::request::Request;
use crate::job::names::indices_len;
use crate::system::threads::with_room;

/// Calls and lists are parsed by recursion, so their depth is bounded. That of parentheses is not.
const MAX_RECURSION: usize = 200;

pub(super) struct Parser<'t> {
    pub lexer: Lexer<'t>,
    pub token: Token,
    /// Where the token before it ends.
    pub passed: usize,
    pub tree: Tree,
    pub names: Names<'t>,
    pub request: &'t Request<'t>,
    /// Whether any single letter is listed as a variable, so that `x2y` may be a monomial.
    pub has_letters: bool,
    /// Whether the text has `->` anywhere. Only then is the start of each expression searched for parameters.
    pub has_arrows: bool,
    /// Whether this is within quotes, where the text is plain.
    pub is_quoted: bool,
    /// Whether a variable has been made without a name. A second might be the same one.
    pub has_unnamed_variable: bool,
    /// Whether the text has a semicolon anywhere.
    pub has_end_marks: OnceCell<bool>,
    pub statement: StatementSoFar,
    /// The first thing that the dialect has and that is not read. It counts if all the rest is that dialect too.
    veto: Option<Box<Fault>>,
    recursion: usize,
}

#[derive(Default)]
pub(super) struct StatementSoFar {
    /// Where a line of it starts with a sign.
    pub signed_line: Option<usize>,
    pub has_calls: bool,
    /// The nonzero entries and the longest side of its lists.
    pub entries: usize,
    pub longest_side: usize,
}

impl<'t> Parser<'t> {
    pub fn new(request: &'t Request<'t>, dialects: &'t Candidates, notes: &'t Notes) -> Self {
        let lexer = Lexer { text: "", dialects, notes, is_transcript: false.into() };
        let mut parser = Self {
            token: lexer.token(0),
            passed: 0,
            lexer,
            tree: Tree::default(),
            names: Names::default(),
            request,
            has_letters: false,
            has_arrows: false,
            is_quoted: false,
            has_unnamed_variable: false,
            has_end_marks: OnceCell::new(),
            statement: StatementSoFar::default(),
            veto: None,
            recursion: 0,
        };
        for name in request.listed.unwrap_or_default() {
            parser.list_variable(name, 0);
        }
        for name in request.symbols {
            let id = parser.names.intern(name, 0);
            parser.names[id].is_declared = true;
        }
        parser
    }

    /// Goes to the start of a text.
    pub fn start(&mut self, text: &'t str, dialects: &'t Candidates) {
        self.lexer.text = text;
        self.lexer.dialects = dialects;
        self.has_arrows = memchr::memchr_iter(b'>', text.as_bytes()).any(|at| text[..at].ends_with('-'))
            || memchr::memmem::find(text.as_bytes(), "→".as_bytes()).is_some();
        self.resume_at(0);
    }

    /// A veto names the real cause, even of a later fault.
    pub fn finish(mut self, outcome: Reading<()>) -> Reading<(Tree, Names<'t>)> {
        self.tree.is_program |= self.lexer.is_transcript.get();
        let is_ditto = |name: &Name| name.is_known && !knowing(&name.text, |role| role == Role::Previous).is_empty();
        self.tree.has_ditto = self.names.all.iter().any(is_ditto);
        match (self.veto, outcome) {
            (Some(veto), Err(fault)) if fault.kind != FaultKind::Limit => {
                Err(Box::new(Fault { kind: fault.kind, ..*veto }))
            }
            (Some(fault), Ok(())) | (_, Err(fault)) => Err(fault),
            (None, Ok(())) => Ok((self.tree, self.names)),
        }
    }

    pub fn veto(&mut self, fault: Box<Fault>) {
        self.veto.get_or_insert(fault);
    }

    pub fn list_variable(&mut self, name: &'t str, at: usize) -> NameId {
        let id = self.names.intern(name, at);
        self.names[id].is_declared = true;
        self.names[id].is_letter = name.len() == 1;
        self.has_letters |= name.len() == 1;
        id
    }

    #[inline]
    pub fn text(&self) -> &'t str {
        self.lexer.text
    }

    #[inline]
    pub fn dialects(&self) -> &'t Candidates {
        self.lexer.dialects
    }

    /// Moves on, and returns the token passed.
    #[inline]
    pub fn advance(&mut self) -> Token {
        let next = self.peek();
        self.passed = self.token.end;
        std::mem::replace(&mut self.token, next)
    }

    /// Goes on at an offset.
    pub fn resume_at(&mut self, offset: usize) {
        self.passed = offset;
        self.token = self.lexer.token(offset);
    }

    #[inline]
    pub fn peek(&self) -> Token {
        self.after(&self.token)
    }

    #[inline]
    pub fn after(&self, token: &Token) -> Token {
        self.lexer.token(token.end)
    }

    /// The tokens from the current one on, without end.
    pub fn upcoming(&self) -> impl Iterator<Item = Token> {
        let mut last: Option<Token> = None;
        std::iter::repeat_with(move || *last.insert(last.map_or(self.token, |last| self.after(&last))))
    }

    #[inline]
    pub fn spelling(&self, token: &Token) -> &'t str {
        &self.lexer.text[token.start..token.end]
    }

    pub fn is_at(&self, spelling: &str) -> bool {
        self.spelling(&self.token) == spelling
    }

    /// What is known of a word, if it has been met.
    pub fn name_of(&self, token: &Token) -> Option<&Name> {
        self.names.find(self.spelling(token)).map(|id| &self.names[id])
    }

    pub fn intern(&mut self, token: &Token) -> NameId {
        self.names.intern(self.spelling(token), token.start)
    }

    pub fn is_defined(&self, token: &Token) -> bool {
        self.name_of(token).is_some_and(|name| name.is_defined)
    }

    /// Whether the text or the caller has given a word a meaning of its own.
    pub fn is_own(&self, token: &Token) -> bool {
        self.name_of(token).is_some_and(|name| name.is_defined || name.is_declared)
    }

    pub fn is_declared(&self, token: &Token) -> bool {
        self.name_of(token).is_some_and(|name| name.is_declared)
    }

    /// The brackets after a word, if they hold only integers and names.
    pub fn indices_after(&self, word: &Token) -> &'t str {
        let rest = &self.text()[word.end..];
        &rest[..indices_len(rest)]
    }

    /// Whether those indices are there, and are all integers.
    pub fn has_numbers_after(&self, word: &Token) -> bool {
        let indices = self.indices_after(word);
        !indices.is_empty() && !indices.contains(char::is_alphabetic)
    }

    /// The current token, with the word that is glued to it if it is one of `% @ .`.
    pub fn prefixed_word(&self) -> Token {
        let next = self.token.is_any("%@.").then(|| self.peek());
        match next.filter(|next| next.kind == Kind::Word && !next.after_space) {
            Some(next) => Token { kind: Kind::Word, end: next.end, ..self.token },
            None => self.token,
        }
    }

    /// Whether the dialect has a feature, which the current token then shows.
    #[inline]
    pub fn has(&self, feature: Feature) -> bool {
        let found = self.dialects().has(feature);
        if found && !DialectSet::having(feature).has_plain() {
            self.note_evidence(&self.token);
        }
        found
    }

    /// The same, where no other dialect could read the current token.
    pub fn requires(&self, feature: Feature) -> bool {
        self.dialects().narrow(DialectSet::having(feature)) && self.has(feature)
    }

    #[inline(never)]
    fn note_evidence(&self, token: &Token) {
        if !token.is_any("([") {
            self.lexer.notes.evidence(token.start, self.spelling(token));
        }
    }

    fn noted<T>(&self, token: &Token, known: Option<Known<T>>) -> Option<T> {
        let known = known?;
        if known.is_evidence {
            self.note_evidence(token);
        }
        Some(known.meaning)
    }

    /// The role of a word, unless the text has given it a meaning of its own.
    pub fn role(&self, word: &Token, others: Others, is_wanted: impl Fn(Role) -> bool) -> Option<Role> {
        self.role_among(word, DialectSet::EVERY, others, is_wanted)
    }

    pub fn role_among(
        &self,
        word: &Token,
        among: DialectSet,
        others: Others,
        is_wanted: impl Fn(Role) -> bool,
    ) -> Option<Role> {
        (word.kind == Kind::Word && !self.is_own(word)).then(|| self.any_role(word, among, others, is_wanted))?
    }

    /// The same, where the text's own names cannot stand.
    pub fn any_role(
        &self,
        word: &Token,
        among: DialectSet,
        others: Others,
        is_wanted: impl Fn(Role) -> bool,
    ) -> Option<Role> {
        self.noted(word, self.dialects().role(self.spelling(word), among, others, is_wanted))
    }

    pub fn mark(&self, token: &Token, others: Others, is_wanted: impl Fn(Mark) -> bool) -> Option<Mark> {
        let spelling = Some(self.spelling(token)).filter(|&spelling| spelling != "→").unwrap_or("->");
        self.noted(token, self.dialects().mark(spelling, others, is_wanted))
    }

    /// What the current token does after an operand. A word may also be a name, in the dialects that lack it.
    pub fn operator(&self) -> Option<Mark> {
        let is_operator = |mark| !matches!(mark, Mark::Define | Mark::Arrow);
        match self.token.kind {
            Kind::Word if self.text().as_bytes()[self.token.end - 1].is_ascii_digit() => None,
            Kind::Word if !is_mark(self.spelling(&self.token)) => None,
            Kind::Word if self.is_own(&self.token) => None,
            Kind::Word => self.mark(&self.token, Others::Dissent, is_operator),
            Kind::Symbol('"' | '\'') if self.is_quoted => None,
            Kind::Symbol(_) | Kind::Pair => self.mark(&self.token, Others::AreDropped, is_operator),
            _ => None,
        }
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

    pub fn expect_word(&mut self, word: &str) -> Reading<()> {
        if !self.is_at(word) {
            return Err(self.unexpected(word));
        }
        self.advance();
        Ok(())
    }

    /// Passes a bracket and all that it encloses, and returns the closing token.
    pub fn skip_brackets(&mut self) -> Reading<Token> {
        let opening = self.advance();
        let mut depth = 1;
        while self.token.kind != Kind::End {
            if self.token.is('"') {
                self.string()?;
                continue;
            }
            let token = self.advance();
            depth += token.nesting();
            if depth == 0 {
                return Ok(token);
            }
        }
        Err(foreign(opening.start, "this bracket is never closed: is the text cut short?"))
    }

    /// Passes some text in quotes, and returns it.
    pub fn string(&mut self) -> Reading<&'t str> {
        let quote = self.token;
        let rest = &self.text()[quote.end..];
        let len = rest.find(self.spelling(&quote)).ok_or_else(|| foreign(quote.start, "this quote is never closed"))?;
        self.resume_at(quote.end + len + 1);
        Ok(&rest[..len])
    }

    #[inline]
    pub fn emit(&mut self, at: usize, kind: NodeKind) {
        self.tree.nodes.push(SyntaxNode { at: at as u32, kind });
    }

    pub fn emit_integer(&mut self, at: usize, coefficient: i64) {
        self.emit(at, NodeKind::Term { coefficient, start: 0, len: 0 });
    }

    pub fn emit_name(&mut self, name: NameId, at: usize) {
        self.emit(at, NodeKind::Term { coefficient: 1, start: self.tree.powers.len() as u32, len: 1 });
        self.tree.powers.push((name, 1));
    }

    /// Makes the nodes from `start` on one operand that is not evaluated.
    pub fn defer(&mut self, start: usize) {
        let len = (self.tree.nodes.len() - start) as u32;
        self.tree.nodes.insert(start, SyntaxNode { at: self.tree.nodes[start].at, kind: NodeKind::Deferred { len } });
    }

    pub fn warn(&self, warning: String) {
        self.lexer.notes.warn(warning);
    }

    /// Parses something that may hold more of its kind.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Reading<T>) -> Reading<T> {
        if self.recursion == MAX_RECURSION {
            let message = format!("calls, lists and exponents nest deeper than the limit of {MAX_RECURSION}");
            return Err(limit(self.token.start, message));
        }
        self.recursion += 1;
        let result = with_room(|| parse(self));
        self.recursion -= 1;
        result
    }

    /// The current token is not of this dialect.
    pub fn reject(&self, message: impl Into<String>) -> Box<Fault> {
        foreign(self.token.start, message)
    }

    /// The same, with the token's meaning in other systems, if it has one.
    pub fn unexpected(&self, expected: &str) -> Box<Fault> {
        let found: String = self.spelling(&self.token).chars().take(20).collect();
        self.reject(match self.token.kind {
            Kind::End | Kind::Label => format!("the text ends where {expected} should follow: is it cut short?"),
            Kind::Unclosed => return foreign(self.token.end, format!("the comment after {found} has no closing mark")),
            Kind::Symbol('√' | '∛') => Cause::Root.explain(&found),
            Kind::Symbol('|') => "bars are an absolute value, or a matrix as Macaulay2 displays it, which loses \
                the exponents' signs: write that out with toString"
                .into(),
            Kind::Symbol('…' | '⋯') => "the dots stand for terms that are left out: paste the whole text".into(),
            _ if self.text()[self.token.start..].starts_with("...") => {
                "the dots stand for terms that are left out: paste the whole text".into()
            }
            Kind::Symbol('⎡' | '⎢' | '⎣' | '┌' | '│') => {
                "a matrix drawn in two dimensions is not read: print it".into()
            }
            Kind::Symbol('#') => {
                "this is a pure function or a directive of FORM, and no polynomial: paste its result".into()
            }
            _ => format!("expected {expected}, but found {found:?}"),
        })
    }
}
