//! Sums, products and parentheses. Parentheses go on a stack of our own, so their depth costs no recursion.

use super::names::Brackets;
use super::parser::Parser;
use super::token::{Kind, Token};
use super::tree::NodeKind;
use crate::input::dialects::candidates::{DialectSet, Others};
use crate::input::fault::{Reading, foreign, limit, refusal};
use crate::input::language::description::{Adjacency, Feature, Level, LineEnds, Mark, Role};
use crate::input::language::function::Function;
use crate::input::language::shared::is_short;
use crate::input::request::Purpose;

const MAX_DEPTH: usize = 1_000_000;
/// A long sum is added up in groups, so that working through it needs little room.
const SUM_GROUP: u32 = 1024;

/// Where an expression stands. That decides what a blank, or a line end, between two operands means.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Context {
    /// A line end may start the next statement.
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
    /// Where its parenthesis is, and its first node.
    opening: usize,
    first_node: usize,
    /// The finished items, if it turns out to be a tuple.
    items: u32,
    summands: u32,
    pub factors: u32,
    /// Whether the term that gathers has a minus sign; and how many the whole product has had.
    is_negative: bool,
    minus_signs: u32,
    /// Whether the next operand divides.
    pub is_dividing: bool,
}

/// The expression so far. Plain factors gather in one term, until something else follows.
pub(super) struct Gathering {
    pub frame: Frame,
    pub coefficient: i64,
    pub powers: u16,
    /// Where that term starts.
    pub at: usize,
    /// Whether this is one operand that is an exponent.
    pub is_exponent: bool,
}

/// The operand before an operator, as far as an implicit product must know it.
#[derive(Clone, Copy)]
struct Previous {
    /// Its first token; for a group, the closing parenthesis.
    token: Token,
    was_divisor: bool,
}

/// What comes after an operand.
enum Next {
    Operand {
        is_glued: bool,
    },
    /// An operator has been read with its right side.
    Operator,
    Nothing,
}

impl Parser<'_> {
    pub fn gathering(&self) -> Gathering {
        Gathering { frame: Frame::default(), coefficient: 1, powers: 0, at: self.token.start, is_exponent: false }
    }

    /// A sum of products.
    pub fn scalar(&mut self, context: Context) -> Reading<()> {
        let mut gathering = self.gathering();
        let mut outer = Vec::new();
        let mut next = Next::Operand { is_glued: false };
        let mut previous = Previous { token: self.token, was_divisor: false };
        loop {
            match next {
                Next::Nothing => break,
                Next::Operator => {}
                Next::Operand { is_glued } => {
                    self.signs_and_parentheses(&mut gathering, &mut outer)?;
                    previous = Previous { token: self.token, was_divisor: gathering.frame.is_dividing };
                    self.operand(&mut gathering, is_glued, if outer.is_empty() { context } else { Context::Argument })?;
                }
            }
            while self.token.is(')')
                && let Some(frame) = outer.pop()
            {
                previous = Previous { token: self.token, was_divisor: frame.is_dividing };
                self.close_parenthesis(&mut gathering, frame)?;
            }
            next = self.after_operand(&mut gathering, previous, outer.is_empty().then_some(context))?;
        }
        self.end_product(&mut gathering, true);
        Ok(())
    }

    /// Within parentheses there is no `context`.
    #[inline]
    fn after_operand(
        &mut self,
        gathering: &mut Gathering,
        previous: Previous,
        context: Option<Context>,
    ) -> Reading<Next> {
        if context.is_some_and(|context| self.ends_expression(context)) {
            return Ok(Next::Nothing);
        }
        match self.token.kind {
            Kind::Symbol('+' | '-') => self.end_product(gathering, false),
            Kind::Symbol('*' | '/') => gathering.frame.is_dividing = self.advance().is('/'),
            _ if context.is_some() && self.token.ends_item() => return Ok(Next::Nothing),
            _ => return self.after_operand_otherwise(gathering, previous, context),
        }
        Ok(Next::Operand { is_glued: false })
    }

    fn after_operand_otherwise(
        &mut self,
        gathering: &mut Gathering,
        previous: Previous,
        context: Option<Context>,
    ) -> Reading<Next> {
        match (self.operator(), self.token.kind) {
            (Some(Mark::Infix(Level::Product, function)), _) => self.product_operator(gathering, function)?,
            (None, _) if self.token.starts_operand() || self.starts_adjacent_list() => {
                return Ok(Next::Operand {
                    is_glued: self.implicit_product(previous, context == Some(Context::Item))?,
                });
            }
            _ if context.is_some() => return Ok(Next::Nothing),
            (_, Kind::Symbol(',')) => {
                self.end_product(gathering, true);
                gathering.frame = Frame { first_node: self.tree.nodes.len(), summands: 0, ..gathering.frame };
                gathering.frame.items += 1;
                self.advance();
                if !self.token.is(')') {
                    return Ok(Next::Operand { is_glued: false });
                }
                // The tuple has ended with a comma.
                self.emit(self.token.start, NodeKind::Zeros(0));
                gathering.frame.factors = 1;
            }
            (_, Kind::End) => {
                return Err(foreign(
                    gathering.frame.opening,
                    "this parenthesis is never closed: is the text cut short?",
                ));
            }
            _ => {
                self.end_product(gathering, true);
                self.nested(|parser| parser.operators(gathering.frame.first_node, Context::Argument, Level::Pipe))?;
                if !self.token.is_any(",)") {
                    return Err(self.unexpected("an operator or )"));
                }
                gathering.frame = Frame { summands: 0, factors: 1, ..gathering.frame };
            }
        }
        Ok(Next::Operator)
    }

    fn starts_adjacent_list(&self) -> bool {
        self.token.is('{') && self.dialects().ask(|dialect| dialect.adjacency == Adjacency::Always)
    }

    /// An operator such as `%`, whose left side is the product so far, without the sign that subtracts it.
    fn product_operator(&mut self, gathering: &mut Gathering, function: Function) -> Reading<()> {
        let mark = self.advance();
        self.refuse_function_name()?;
        let Frame { summands, minus_signs, .. } = gathering.frame;
        let is_subtracted = summands > 0 && minus_signs == 1;
        if matches!(function, Function::Whole(_)) && minus_signs > 0 && !is_subtracted {
            self.veto(refusal(mark.start, "it is not clear whether the minus sign comes first: add parentheses"));
        }
        gathering.frame.is_negative ^= is_subtracted;
        self.join_factors(gathering);
        self.factor(false)?;
        self.emit(mark.start, NodeKind::Call(function, 2));
        gathering.frame.factors = 1;
        gathering.frame.is_negative = is_subtracted;
        Ok(())
    }

    #[inline]
    fn signs_and_parentheses(&mut self, gathering: &mut Gathering, outer: &mut Vec<Frame>) -> Reading<()> {
        while let Kind::Symbol(symbol @ ('+' | '-' | '(')) = self.token.kind {
            if symbol == '(' {
                if outer.len() == MAX_DEPTH {
                    let message = format!("parentheses nest deeper than the limit of {MAX_DEPTH}");
                    return Err(limit(self.token.start, message));
                }
                self.flush_term(gathering);
                let inner = Frame { opening: self.token.start, first_node: self.tree.nodes.len(), ..Frame::default() };
                outer.push(std::mem::replace(&mut gathering.frame, inner));
            } else {
                self.check_double_sign(symbol)?;
                gathering.frame.is_negative ^= symbol == '-';
                // A sign that is not the first of its product counts twice, so that it never looks subtracted.
                let is_first = gathering.frame.factors == 0 && gathering.powers == 0 && gathering.coefficient == 1;
                gathering.frame.minus_signs +=
                    u32::from(symbol == '-') * if is_first && self.is_binary_sign() { 1 } else { 2 };
            }
            self.advance();
        }
        if gathering.powers == 0 && gathering.coefficient == 1 {
            gathering.at = self.token.start;
        }
        Ok(())
    }

    fn is_binary_sign(&self) -> bool {
        !self.text()[..self.passed].ends_with(['+', '-', '*', '/'])
    }

    /// `x--y` is a decrement in some dialects, and `x -- y` a comment in one.
    #[inline]
    fn check_double_sign(&self, sign: char) -> Reading<()> {
        let rest = &self.text().as_bytes()[self.token.end..];
        if rest.first().is_none_or(|&next| char::from(next) != sign) {
            return Ok(());
        }
        if !self.dialects().narrow(DialectSet::having(Feature::DoubleSigns)) {
            return Err(self.reject(format!("{sign}{sign} is one operator here: put a blank between two signs")));
        }
        let before = self.text()[..self.token.start].trim_end_matches([' ', '\t']);
        let is_apart = rest.get(1).is_none_or(u8::is_ascii_whitespace) || before.is_empty() || before.ends_with('\n');
        if sign == '-' && is_apart && self.has(Feature::DoubtfulDashes) {
            self.dialects().contest();
        }
        Ok(())
    }

    fn close_parenthesis(&mut self, gathering: &mut Gathering, outer: Frame) -> Reading<()> {
        self.end_product(gathering, true);
        let inner = std::mem::replace(&mut gathering.frame, outer);
        if inner.items > 0 {
            self.emit(inner.opening, NodeKind::List(Brackets::Round, inner.items + 1));
        }
        self.advance();
        if self.token.kind == Kind::Word && self.is_at("_") && self.peek().touches('(') && self.has(Feature::Subscripts)
        {
            self.advance();
            let (at, count) = (self.token.start, self.indices(')')?);
            self.emit(at, NodeKind::Apply(Brackets::Double, count));
        }
        self.finish_factor(gathering, inner.opening)
    }

    /// Emits the term that has gathered, unless it is 1.
    pub fn flush_term(&mut self, gathering: &mut Gathering) {
        if gathering.frame.is_negative || gathering.coefficient != 1 || gathering.powers > 0 {
            self.emit_term(gathering);
        }
    }

    #[inline]
    fn emit_term(&mut self, gathering: &mut Gathering) {
        let sign = if std::mem::take(&mut gathering.frame.is_negative) { -1 } else { 1 };
        let len = std::mem::take(&mut gathering.powers);
        let start = (self.tree.powers.len() - usize::from(len)) as u32;
        self.emit(gathering.at, NodeKind::Term { coefficient: sign * gathering.coefficient, start, len });
        gathering.frame.factors += 1;
        gathering.coefficient = 1;
    }

    #[inline]
    fn join_factors(&mut self, gathering: &mut Gathering) {
        if gathering.frame.factors == 0 {
            self.emit_term(gathering);
        } else {
            self.flush_term(gathering);
        }
        if gathering.frame.factors > 1 {
            self.emit(gathering.at, NodeKind::Product(gathering.frame.factors));
        }
    }

    #[inline]
    pub fn end_product(&mut self, gathering: &mut Gathering, ends_sum: bool) {
        self.join_factors(gathering);
        let frame = &mut gathering.frame;
        frame.factors = 0;
        frame.minus_signs = 0;
        frame.summands += 1;
        if frame.summands == SUM_GROUP || (ends_sum && frame.summands > 1) {
            self.emit(gathering.at, NodeKind::Sum(frame.summands));
            frame.summands = 1;
        }
    }

    /// Whether the next token, after a complete operand outside all parentheses, belongs to something else.
    #[inline]
    pub fn ends_expression(&mut self, context: Context) -> bool {
        let token = self.token;
        match context {
            Context::Statement if token.after_line => self.ends_at_line(),
            Context::BlankSeparated if token.after_space => {
                token.after_line
                    || token.starts_operand()
                    || token.is('[')
                    || (token.is_any("+-") && !self.peek().after_space)
            }
            _ => false,
        }
    }

    fn ends_at_line(&mut self) -> bool {
        if self.token.starts_operand() || self.token.is_any("[{") || self.token.ends_item() {
            return true;
        }
        let line_ends = self.dialects().ask(|dialect| dialect.line_ends);
        if line_ends != LineEnds::AreDoubtful || !self.token.is_any("+-") {
            return line_ends == LineEnds::EndStatements;
        }
        let is_system = self.request.purpose == Purpose::Equations && self.has_lines_alone();
        if !is_system && self.statement.has_calls && self.token.is('-') {
            let message = "this line may go on with the one above, or be its printed answer: \
                end that line with the sign, or remove this one";
            self.veto(refusal(self.token.start, message));
        }
        self.statement.signed_line.get_or_insert(self.token.start);
        is_system
    }

    /// Refuses an operand that follows another without an operator, unless only a product can be
    /// meant. It says whether the operand is glued to a number.
    fn implicit_product(&mut self, previous: Previous, refuses_lines: bool) -> Reading<bool> {
        let before = previous.token;
        let token = self.token;
        let is_glued = before.kind == Kind::Number && before.end == token.start;
        let word = self.spelling(&token);
        if !is_glued && self.dialects().agreeing().has_plain() {
            self.check_word_in_product(&before)?;
            self.check_word_in_product(&token)?;
        }
        match self.dialects().ask(|dialect| dialect.adjacency) {
            Adjacency::Always => return Ok(false),
            Adjacency::Unambiguous => {}
            Adjacency::AfterNumber if is_glued && token.kind == Kind::Word => {}
            Adjacency::AfterNumberOrGroup if is_glued => {}
            _ => return Err(self.reject("an operator is missing before this: write *")),
        }
        if is_glued && ["i", "j"].contains(&word) && !self.is_declared(&token) {
            self.warn(format!("{word} after a number is read as a variable, not as the imaginary unit"));
        }
        let complaint = match token.kind {
            _ if token.after_line && refuses_lines => {
                "an operator is missing between two lines: write one polynomial, or separate rows by semicolons"
            }
            Kind::Number => "an operator is missing before this number: write * or ^",
            // Singular's short form writes (1/3)*x^2 as 1/3x2.
            Kind::Word if is_glued && self.short_form(word).is_some() && self.has(Feature::ListedMonomials) => {
                return Ok(true);
            }
            _ if previous.was_divisor => "it is not clear whether this divides too: add parentheses, or write *",
            Kind::Word if is_glued && (word.starts_with('_') || (self.spelling(&before) == "0" && word.len() > 1)) => {
                "this may be part of the number: write its plain decimal digits, or put * before the name"
            }
            _ => return Ok(is_glued),
        };
        self.veto(refusal(token.start, complaint));
        Ok(false)
    }

    /// In plain text a reserved word is no factor, and a long one is doubtful.
    fn check_word_in_product(&mut self, token: &Token) -> Reading<()> {
        let word = self.spelling(token);
        if token.kind != Kind::Word
            || word.len() == 1
            || word.ends_with(|c: char| c.is_ascii_digit())
            || self.is_own(token)
        {
            return Ok(());
        }
        if self.role(token, Others::Dissent, |role| role == Role::Reserved).is_some() {
            return Err(self.reject(format!("\"{word}\" is a word of a sentence: keep only the polynomial")));
        }
        if word.len() > 3 && !is_short(word) && !self.after(token).is_any("([") {
            self.warn(format!("the word {word} is read as a variable, and as a factor of what stands beside it"));
        }
        Ok(())
    }
}
