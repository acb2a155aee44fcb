//! Reading one expression. Parentheses go on a stack of our own, so depth costs no recursion.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::lexer::{self, Kind, SUPERSCRIPTS, Token};
use super::source::Source;
use super::variables::Variables;
use crate::Error;
use crate::blackbox::{Expression, Op};

const MAX_DEPTH: usize = 1_000_000;
/// The bits of a number, as it is written or as a power or divisor works out: 315,000 digits.
pub(super) const MAX_NUMBER_BITS: usize = 1 << 20;
/// Long sums are added up in groups, so that evaluating them needs little room.
const SUM_GROUP: u32 = 64;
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

/// A sum in progress, and the product that it is in the middle of.
#[derive(Default)]
struct Frame {
    summands: u32,
    factors: u32,
    negative: bool,
    /// The next operand divides.
    dividing: bool,
    /// Where its parenthesis is, and where its operations and powers begin.
    opening: [usize; 3],
}

/// The expression so far. Plain factors gather in one term until something else follows.
struct Builder {
    expression: Expression,
    frame: Frame,
    coefficient: i64,
    powers: u32,
}

impl Builder {
    fn push_factor(&mut self, op: Op) {
        self.expression.ops.push(op);
        self.frame.factors += 1;
    }

    fn push_number(&mut self, number: RBig) {
        let small = number.is_int().then(|| i64::try_from(number.numerator()).ok()?.checked_mul(self.coefficient));
        match small.flatten().filter(|&product| product != i64::MIN) {
            Some(product) => self.coefficient = product,
            None => self.push_factor(Op::Number(Box::new(number))),
        }
    }

    fn flush_term(&mut self, force: bool) {
        let coefficient = if std::mem::take(&mut self.frame.negative) { -self.coefficient } else { self.coefficient };
        if force || coefficient != 1 || self.powers > 0 {
            self.push_factor(Op::Term { coefficient, len: self.powers });
        }
        (self.coefficient, self.powers) = (1, 0);
    }

    fn end_product(&mut self, ends_sum: bool) {
        self.flush_term(self.frame.factors == 0);
        let (frame, ops) = (&mut self.frame, &mut self.expression.ops);
        ops.extend((frame.factors > 1).then_some(Op::Product(frame.factors)));
        (frame.factors, frame.summands) = (0, frame.summands + 1);
        if frame.summands == SUM_GROUP || (ends_sum && frame.summands > 1) {
            ops.push(Op::Sum(std::mem::replace(&mut frame.summands, 1)));
        }
    }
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

    /// A number or a name, with its exponent.
    fn operand(&mut self, builder: &mut Builder, glued: bool) -> Result<(), Error> {
        let token = self.token;
        if !matches!(token.kind, Kind::Number | Kind::Name) {
            return Err(self.unexpected("a number, a name or ("));
        }
        self.advance()?;
        let exponent = self.exponent()?;
        if token.kind == Kind::Number {
            let number = self.number(&token)?;
            if exponent == 1 && !builder.frame.dividing {
                builder.push_number(number);
                return Ok(());
            }
            let power = Expression { ops: vec![Op::Number(Box::new(number)), Op::Power(exponent)], powers: Vec::new() };
            return self.push_constant(builder, &power, token.start);
        }
        let fail = |message: &str| self.source.error(token.start, message);
        if builder.frame.dividing {
            return Err(fail("dividing by a variable gives no polynomial: clear the denominators first"));
        }
        if self.token.is("[") && !self.token.after_space {
            return Err(fail(
                "this is a function call, or an index that is no whole number: replace it by a plain name",
            ));
        }
        let doubtful = glued
            && token.text.contains(|c: char| c.is_ascii_digit())
            && token.text.chars().all(|c| c.is_ascii_alphanumeric());
        let mut push = |variable, exponent| {
            builder.expression.powers.push((variable, exponent));
            builder.powers += 1;
        };
        if let Some(variable) = self.variables.find(token.text).filter(|_| !doubtful) {
            push(variable, exponent);
        } else if let Some(powers) =
            self.variables.short_form(token.text).filter(|powers| exponent == 1 || powers == &[(token.text, "1")])
        {
            for (letter, digits) in powers {
                let own: u32 = digits.parse().map_err(|_| self.exponent_too_large(token.start))?;
                push(self.variables.number(letter).map_err(|message| fail(&message))?, own * exponent);
            }
        } else if doubtful && !self.variables.is_listed(token.text) {
            return Err(fail(
                "this may be Singular's short form, with digits for exponents: give the names by --vars or a ring line, or write * and ^",
            ));
        } else {
            push(self.variables.number(token.text).map_err(|message| fail(&message))?, exponent);
        }
        Ok(())
    }

    /// What follows a closing parenthesis: an exponent, and the division that may be waiting.
    fn close_group(&mut self, builder: &mut Builder, [place, ops, powers]: [usize; 3]) -> Result<(), Error> {
        let (exponent, expression) = (self.exponent()?, &mut builder.expression);
        expression.ops.extend((exponent != 1).then_some(Op::Power(exponent)));
        if expression.powers.len() == powers {
            let constant = Expression { ops: expression.ops.split_off(ops), powers: Vec::new() };
            return self.push_constant(builder, &constant, place);
        }
        if builder.frame.dividing {
            return Err(self
                .source
                .error(place, "dividing by variables gives no polynomial: clear the denominators first"));
        }
        builder.frame.factors += 1;
        Ok(())
    }

    fn push_constant(&self, builder: &mut Builder, constant: &Expression, place: usize) -> Result<(), Error> {
        let mut value = constant.constant(MAX_NUMBER_BITS).ok_or_else(|| self.number_too_large(place))?;
        if std::mem::take(&mut builder.frame.dividing) {
            if value.is_zero() {
                return Err(self.source.error(place, "this divides by zero"));
            }
            value = RBig::ONE / value;
        }
        builder.push_number(value);
        Ok(())
    }

    fn number(&self, token: &Token) -> Result<RBig, Error> {
        if let Ok(small) = token.text.parse::<i64>() {
            return Ok(small.into());
        }
        let (whole, fraction) = token.text.split_once('.').unwrap_or((token.text, ""));
        let digits =
            (token.text.len() <= MAX_NUMBER_BITS * 3 / 10).then(|| [whole, fraction].concat().parse::<IBig>().ok());
        Ok(RBig::from_parts(
            digits.flatten().ok_or_else(|| self.number_too_large(token.start))?,
            UBig::from(10u8).pow(fraction.len()),
        ))
    }

    /// The exponent that follows, or 1.
    #[inline]
    fn exponent(&mut self) -> Result<u32, Error> {
        let place = self.token.start;
        let exponent = if self.token.kind == Kind::Superscript {
            let digit = |c| SUPERSCRIPTS.iter().position(|&other| other == c).unwrap_or(0) as u32;
            self.advance()?.text.chars().try_fold(0u32, |value, c| value.checked_mul(10)?.checked_add(digit(c)))
        } else if self.token.kind == Kind::Symbol('^') {
            self.advance()?;
            let closing = if self.accept("(")? {
                ")"
            } else if self.accept("{")? {
                "}"
            } else {
                ""
            };
            self.accept("+")?;
            if self.token.is("-") {
                return Err(self.error("a negative exponent gives no polynomial: clear the denominators first"));
            }
            let not_whole = |parser: &Self| parser.error("an exponent must be a whole number, written out");
            if self.token.kind != Kind::Number || self.token.text.contains('.') {
                return Err(not_whole(self));
            }
            let digits = self.advance()?.text;
            if !closing.is_empty() && !self.accept(closing)? {
                return Err(not_whole(self));
            }
            digits.parse().ok()
        } else {
            return Ok(1);
        };
        if matches!(self.token.kind, Kind::Symbol('^') | Kind::Superscript) {
            return Err(self.error("systems disagree on a power of a power: add parentheses, as in (x^2)^3"));
        }
        exponent.ok_or_else(|| self.exponent_too_large(place))
    }

    fn exponent_too_large(&self, place: usize) -> Error {
        Error::Limit(
            self.source.describe(place, &format!("this exponent exceeds {}, far past any --max-degree", u32::MAX)),
        )
    }

    fn number_too_large(&self, place: usize) -> Error {
        Error::Limit(self.source.describe(place, &format!("this number exceeds the limit of {MAX_NUMBER_BITS} bits")))
    }
}
