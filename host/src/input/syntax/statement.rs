//! Statements: declarations, definitions and values.

use super::names::NameId;
use super::parser::{Parser, StatementSoFar};
use super::scalar::Context;
use super::token::{Kind, Token};
use super::transcript::Transcript;
use super::tree::{NodeKind, Sign, Signature, Statement, StatementKind};
use crate::input::dialects::candidates::{DialectSet, Others};
use crate::input::fault::{Reading, foreign, refusal};
use crate::input::formats::layout::refuse_drawing;
use crate::input::language::description::{Feature, LineEnds, Mark, Role, Scope, Type};
use crate::input::language::function::{Function, Rows};
use crate::input::request::Purpose;

/// The left side of a definition.
struct Head {
    declared_type: Option<Type>,
    word: Token,
    /// Where its indices or parameters end.
    end: usize,
    parameters: Option<(Vec<Token>, Scope)>,
    sign: Token,
}

impl<'t> Parser<'t> {
    pub fn statements(&mut self) -> Reading<()> {
        let mut transcript = Transcript::default();
        let mut follows_declaration = false;
        loop {
            self.pass_ends_and_answers(&mut transcript);
            if self.token.kind == Kind::End {
                return Ok(());
            }
            let is_declaration = self.declaration(&mut transcript)?;
            if !is_declaration {
                transcript.is_after_definition = self.statement(follows_declaration)? != StatementKind::Value;
            }
            follows_declaration = is_declaration;
            if !self.token.after_line && !self.token.ends_item() && !self.is_at_end_mark() || self.token.is_any(",)]}")
            {
                return Err(self.unexpected("an operator, or the end"));
            }
        }
    }

    /// `name=value`, from the caller. A fault there has no place in the text.
    pub fn given_definition(&mut self, text: &'t str) -> Reading<()> {
        self.start(text, self.dialects());
        let first_node = self.tree.nodes.len();
        let head = self.head().ok_or_else(|| self.unexpected("a name and ="))?;
        let name = self.definition(&head)?;
        if self.token.kind != Kind::End {
            return Err(self.unexpected("an operator, or the end"));
        }
        for node in &mut self.tree.nodes[first_node..] {
            node.at = 0;
        }
        self.push_statement(StatementKind::Given(name), 0, first_node);
        Ok(())
    }

    pub fn is_at_end_mark(&self) -> bool {
        self.token.is_any(";:$") && self.operator() == Some(Mark::End)
    }

    /// Whether no statement of the text has a mark at its end.
    pub fn has_lines_alone(&self) -> bool {
        !*self.has_end_marks.get_or_init(|| self.text().contains(';'))
    }

    fn statement(&mut self, follows_declaration: bool) -> Reading<StatementKind> {
        let first = self.token;
        let first_node = self.tree.nodes.len();
        self.statement = StatementSoFar::default();
        let is_first = !self.tree.statements.last().is_some_and(Statement::is_written);
        if first.is('+') && !is_first && self.dialects().ask(|dialect| dialect.line_ends == LineEnds::EndStatements) {
            return Err(self.reject("a line end ends the statement here: end the line above with this sign"));
        }
        if first.kind == Kind::Number {
            refuse_drawing(self.text(), first.start)?;
        }
        self.skip_prefix();
        let kind = match self.head() {
            Some(head) => {
                let sign = match self.spelling(&head.sign) {
                    "=" if head.declared_type.is_none() => Sign::Equals,
                    ":=" => Sign::ColonEquals,
                    _ => Sign::Other,
                };
                StatementKind::Definition { name: self.definition(&head)?, sign }
            }
            None if is_first && self.table()? => StatementKind::Value,
            None => self.expression(Context::Statement).map(|()| StatementKind::Value)?,
        };
        let statement = self.push_statement(kind, first.start, first_node);
        statement.starts_line = first.after_line;
        statement.is_prompted = first.after_prompt;
        statement.follows_declaration = follows_declaration;
        Ok(kind)
    }

    pub fn push_statement(&mut self, kind: StatementKind, at: usize, first_node: usize) -> &mut Statement {
        let statement = Statement {
            span: at..self.passed.max(at),
            kind,
            nodes: first_node..self.tree.nodes.len(),
            signed_line: self.statement.signed_line.take(),
            is_unterminated: self.token.after_line || !self.token.is_any(";:$"),
            starts_line: false,
            is_prompted: false,
            follows_declaration: false,
        };
        self.tree.statements.push(statement);
        let last = self.tree.statements.len() - 1;
        &mut self.tree.statements[last]
    }

    /// Passes a word such as `time` or `factor` before a whole statement.
    fn skip_prefix(&mut self) {
        let word = self.prefixed_word();
        let next = self.after(&word);
        let is_spaced =
            next.after_space && !next.after_line && matches!(next.kind, Kind::Word | Kind::Number | Kind::Symbol('('));
        let is_among =
            |dialects, wanted| self.role_among(&word, dialects, Others::Dissent, |role| role == wanted).is_some();
        let is_call =
            || !next.is('(') && is_among(DialectSet::having(Feature::BareArguments), Role::Call(Function::Same));
        if word.kind == Kind::Word && is_spaced && (is_among(DialectSet::EVERY, Role::Prefix) || is_call()) {
            self.resume_at(word.end);
        }
    }

    /// The left side, if the statement is a definition.
    fn head(&self) -> Option<Head> {
        let first = Some(self.token).filter(|token| token.kind == Kind::Word)?;
        let is_typed = self.peek().is_next_word();
        let word = if is_typed { self.peek() } else { first };
        let indices = self.indices_after(&word).len();
        let parameters = self.parameters_after(&word);
        let end = parameters.as_ref().map_or(word.end + indices, |(_, closing)| closing.end);
        let sign = self.lexer.token(end);
        // In other dialects a colon ends a statement, or makes a range.
        let is_sign = sign.is('=')
            || self.spelling(&sign) == ":="
            || (sign.is(':') && !self.after(&sign).is_any(";:") && self.after(&sign).kind != Kind::End);
        if !is_sign || (sign.after_line && self.dialects().ask(|dialect| dialect.line_ends == LineEnds::EndStatements))
        {
            return None;
        }
        let declared_type = if is_typed { Some(self.declared_type(&first)?) } else { None };
        let parameters = match parameters {
            Some((names, closing)) => self.parameter_scope(&word, &names, &closing, &sign).map(|scope| (names, scope)),
            None => None,
        };
        if parameters.is_none() && end != word.end + indices {
            return None;
        }
        let is_called = indices > 0 && !self.is_defined(&word) && self.is_function_word(&word);
        let others = if sign.is('=') { Others::AreDropped } else { Others::Dissent };
        let defines = !is_called && self.mark(&sign, others, |mark| mark == Mark::Define).is_some();
        defines.then_some(Head { declared_type, word, end, parameters, sign })
    }

    fn declared_type(&self, word: &Token) -> Option<Type> {
        // `L C = 1` is an equation of a circuit.
        let may_be_factor = word.end == word.start + 1 && self.request.purpose == Purpose::Equations;
        let others = if may_be_factor { Others::Dissent } else { Others::AreDropped };
        let Role::Type(declared) = self.role(word, others, |role| matches!(role, Role::Type(_)))? else { return None };
        Some(declared)
    }

    /// The names in `(x, y)` or `[x_, y_]` after a word, and the closing bracket.
    fn parameters_after(&self, word: &Token) -> Option<(Vec<Token>, Token)> {
        let opening = Some(self.after(word)).filter(|next| next.touches('(') || next.touches('['))?;
        let (names, closing) = self.names_from(self.after(&opening));
        (!names.is_empty() && closing.is(if opening.is('(') { ')' } else { ']' })).then_some((names, closing))
    }

    /// The scope of the parameters, if a head with these brackets defines a function.
    fn parameter_scope(&self, word: &Token, names: &[Token], closing: &Token, sign: &Token) -> Option<Scope> {
        let is_delayed = self.spelling(sign) == ":=";
        let has_patterns = names.iter().all(|name| pattern_name(self.spelling(name)).is_some());
        if closing.is(']') && has_patterns && self.requires(Feature::Patterns) {
            return Some(if is_delayed { Scope::Lexical } else { Scope::Symbolic });
        }
        let is_function = match closing.is(')') {
            true => !self.dialects().has(Feature::SquareCalls) && (is_delayed || !self.is_function_word(word)),
            false => is_delayed && self.has(Feature::ArrayFunctions),
        };
        (is_function && !sign.is(':')).then(|| self.dialects().ask(|dialect| dialect.parameters))?
    }

    /// Whether `word(…) = …` is an equation with a call at its left.
    fn is_function_word(&self, word: &Token) -> bool {
        let is_round = self.after(word).is('(') && word.end > word.start + 1;
        is_round && self.role(word, Others::Dissent, |role| matches!(role, Role::Call(_))).is_some()
    }

    /// Whether `=` writes equations in this dialect.
    pub fn is_equation_mark(&self, sign: &Token) -> bool {
        self.mark(sign, Others::Dissent, |mark| matches!(mark, Mark::Infix(..))).is_some()
    }

    fn definition(&mut self, head: &Head) -> Reading<NameId> {
        let at = head.word.start;
        if let Some(Role::Switch(cause)) =
            self.role(&head.word, Others::Dissent, |role| matches!(role, Role::Switch(_)))
        {
            self.veto(refusal(at, cause.explain(self.spelling(&head.word))));
        }
        self.tree.is_program |= head.declared_type.is_some();
        self.resume_at(head.sign.end);
        let word = self.intern(&head.word);
        let brackets = &self.text()[head.word.end..head.end];
        let mut target = word;
        match (&head.parameters, head.declared_type) {
            (Some((names, scope)), _) => {
                let parameter = |name: &Token| {
                    let spelling = self.spelling(name);
                    self.names.intern(
                        pattern_name(spelling).filter(|_| brackets.starts_with('[')).unwrap_or(spelling),
                        name.start,
                    )
                };
                let parameters = names.iter().map(parameter).collect();
                let label = self.text()[at..head.end].split_whitespace().collect();
                self.names[word].is_defined = true;
                self.function_body(at, Signature { parameters, scope: *scope, label: Some(label) }, |parser| {
                    parser.remembered_body(word)
                })?;
            }
            (None, Some(Type::Matrix)) if !brackets.is_empty() => {
                self.declared_matrix(head.word.end, brackets, true)?
            }
            (None, Some(Type::List)) => self.bare_list()?,
            (None, declared_type) => {
                // A function may call itself.
                let was_defined = self.names[word].is_defined;
                self.names[word].is_defined |= brackets.is_empty() && self.function_head().is_some();
                self.expression(Context::Statement)?;
                self.names[word].is_defined = was_defined;
                if declared_type == Some(Type::Scalar) {
                    self.emit(at, NodeKind::Call(Function::Exact, 1));
                }
                target = if brackets.is_empty() { word } else { self.indexed_name(word, at..head.end) };
            }
        }
        self.names[target].is_defined = true;
        Ok(target)
    }

    /// A body, after the `f[n] =` by which Mathematica remembers its values.
    fn remembered_body(&mut self, function: NameId) -> Reading<()> {
        let after_call = self.lexer.token(self.token.end + self.indices_after(&self.token).len());
        if self.is_at(&self.names[function].text) && after_call.is('=') && self.has(Feature::Patterns) {
            self.resume_at(after_call.end);
        }
        self.expression(Context::Statement)
    }

    /// Singular's `matrix m[2][3]`, perhaps from its first entry on.
    pub fn declared_matrix(&mut self, at: usize, indices: &str, has_entries: bool) -> Reading<()> {
        let sides: Vec<_> = indices.split(['[', ']']).filter_map(|part| part.trim().parse().ok()).collect();
        let [rows, columns] = sides[..] else {
            return Err(foreign(at, "a matrix has two dimensions, written as numbers"));
        };
        self.emit_integer(at, rows);
        self.emit_integer(at, columns);
        if has_entries {
            self.bare_list()?;
        }
        self.emit(at, NodeKind::Call(Function::Matrix(Rows::Listed), 2 + u32::from(has_entries)));
        Ok(())
    }
}

/// The x of `x_` or `x_Integer`.
fn pattern_name(spelling: &str) -> Option<&str> {
    spelling
        .strip_suffix('_')
        .or_else(|| spelling.strip_suffix("_Integer"))
        .filter(|name| !name.is_empty() && !name.contains('_'))
}
