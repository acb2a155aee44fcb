//! Functions and comprehensions.

use super::names::{Brackets, NameId};
use super::parser::Parser;
use super::scalar::Context;
use super::token::{Kind, Token};
use super::tree::{NodeKind, Signature, SyntaxNode};
use crate::input::dialects::candidates::Others;
use crate::input::fault::{Reading, foreign};
use crate::input::language::description::{Feature, Level, Mark, Scope};
use crate::input::language::function::{Binder, Function, Total};

/// No function has more, so a longer list of names is no list of parameters.
const MAX_PARAMETERS: usize = 64;

impl Parser<'_> {
    /// Parses `(i, j) -> f`, `lambda i, j: f` or `@(i, j) f`, and says whether one was there.
    #[inline]
    pub fn function_literal(&mut self, context: Context) -> Reading<bool> {
        let at = self.token.start;
        let Some((parameters, end)) = self.function_head() else { return Ok(false) };
        self.resume_at(end);
        let parameters = parameters.iter().map(|parameter| self.intern(parameter)).collect();
        let signature = Signature { parameters, scope: Scope::Lexical, label: None };
        self.function_body(at, signature, |parser| parser.expression(context)).map(|()| true)
    }

    /// The parameters of the function that starts here, and where its body starts.
    #[inline]
    pub fn function_head(&self) -> Option<(Vec<Token>, usize)> {
        let may_be_one = self.has_arrows || self.token.is('@') || self.is_at("lambda");
        may_be_one.then(|| self.arrow_head().or_else(|| self.keyword_head()))?
    }

    /// The parameters before an arrow, and where that ends.
    fn arrow_head(&self) -> Option<(Vec<Token>, usize)> {
        let (parameters, arrow) = match self.token.kind {
            Kind::Word => (vec![self.token], self.peek()),
            Kind::Symbol('(' | '{') => {
                let (parameters, closing) = self.names_from(self.peek());
                (parameters, self.after(&Some(closing).filter(|closing| closing.is_any(")}"))?))
            }
            _ => return None,
        };
        let is_arrow =
            arrow.kind == Kind::Pair && self.mark(&arrow, Others::Dissent, |mark| mark == Mark::Arrow).is_some();
        is_arrow.then_some((parameters, arrow.end))
    }

    fn keyword_head(&self) -> Option<(Vec<Token>, usize)> {
        let next = self.peek();
        let (first, closing, feature) = match self.spelling(&self.token) {
            "lambda" if next.kind == Kind::Word => (next, ':', Feature::LambdaKeyword),
            "@" if next.touches('(') => (self.after(&next), ')', Feature::Handles),
            _ => return None,
        };
        let (parameters, last) = self.names_from(first);
        (last.is(closing) && self.requires(feature)).then_some((parameters, last.end))
    }

    /// Names with commas between them, and the token after those.
    pub fn names_from(&self, mut token: Token) -> (Vec<Token>, Token) {
        let mut names = Vec::new();
        while token.kind == Kind::Word && names.len() < MAX_PARAMETERS {
            names.push(token);
            token = self.after(&token);
            if !token.is(',') {
                break;
            }
            token = self.after(&token);
        }
        (names, token)
    }

    /// Parses a body, in which the parameters are defined.
    pub fn function_body(
        &mut self,
        at: usize,
        signature: Signature,
        body: impl FnOnce(&mut Self) -> Reading<()>,
    ) -> Reading<()> {
        let parameters: Vec<NameId> = signature.parameters.clone();
        if (1..parameters.len()).any(|index| parameters[..index].contains(&parameters[index])) {
            return Err(foreign(at, "this function has a parameter twice"));
        }
        let were_defined: Vec<_> =
            parameters.iter().map(|&name| std::mem::replace(&mut self.names[name].is_defined, true)).collect();
        let start = self.tree.nodes.len();
        self.nested(body)?;
        for (name, was_defined) in parameters.into_iter().zip(were_defined) {
            self.names[name].is_defined = was_defined;
        }
        let len = (self.tree.nodes.len() - start) as u32;
        let kind = NodeKind::Function { signature: self.tree.signatures.len() as u32, len };
        self.tree.nodes.insert(start, SyntaxNode { at: at as u32, kind });
        self.tree.signatures.push(signature.into());
        Ok(())
    }

    /// Whether a comprehension goes on here, after its first expression.
    pub fn starts_clauses(&self) -> bool {
        match self.token.kind {
            Kind::Word => self.is_at("for") && self.requires(Feature::Comprehensions),
            Kind::Symbol(':') => {
                self.spelling(&self.after(&self.peek())) == "in" && self.has(Feature::ColonComprehensions)
            }
            _ => false,
        }
    }

    /// The clauses of a comprehension, whose expression begins at the node `start`. They leave one list.
    pub fn clauses(&mut self, start: usize) -> Reading<()> {
        let at = self.token.start;
        self.defer(start);
        let mut count = 1;
        let mut total = Total::List;
        loop {
            match self.spelling(&self.token) {
                "for" if total == Total::List => self.advance(),
                ":" if count == 1 => self.advance(),
                "," if count == 2 && self.has(Feature::MatrixComprehensions) => {
                    total = Total::Matrix;
                    self.advance()
                }
                "if" | "|" if total == Total::List => {
                    self.advance();
                    self.deferred(|parser| parser.expression_from(Context::Argument, Level::Or))?;
                    // A test is told from a range by standing in a list.
                    self.emit(at, NodeKind::List(Brackets::Round, 1));
                    count += 1;
                    continue;
                }
                _ => break,
            };
            self.deferred(Self::clause)?;
            count += 1;
        }
        self.emit(at, NodeKind::Call(Function::Loop(total, Binder::Comprehension), count));
        Ok(())
    }

    /// `k in list`, as an equation.
    pub fn clause(&mut self) -> Reading<()> {
        if self.token.kind != Kind::Word {
            return Err(self.unexpected("a name"));
        }
        let variable = self.advance();
        if !self.accept('=') {
            self.expect_word("in")?;
        }
        let name = self.intern(&variable);
        self.emit_name(name, variable.start);
        self.expression_from(Context::Argument, Level::Or)?;
        self.emit(variable.start, NodeKind::Call(Function::Equation, 2));
        Ok(())
    }
}
