//! Algebraic numbers: roots of rationals, the imaginary unit, and the generators that a ring line names.

use dashu_base::Sign;
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::Interpreter;
use super::value::{GroupKind, Located, Value};
use crate::error::Failure;
use crate::field::constant::Constant;
use crate::field::radicals::Radical;
use crate::field::{MAX_DEGREE, too_large};
use crate::formula::Formula;
use crate::formula::scalar::{Scalar, number, scaled, symbol};
use crate::input::extension::{minimal_polynomial, named};
use crate::input::fault::{Located as _, Reading, exponent_too_large, foreign, refusal};
use crate::input::language::function::{Adjoined, RootIndex};
use crate::input::syntax::names::NameId;
use crate::job::dice::Dice;
use crate::zx::{self, Zx};

/// The most that a root is raised to, and the highest order of a root of unity whose field may be within the limit.
const MAX_POWER: i64 = 10_000;
const MAX_ORDER: i64 = 240;

impl Interpreter<'_> {
    /// Makes the caller's numbers variables of the value, whether or not the text has them.
    pub(super) fn adjoin_given(&mut self) {
        for constant in self.request.extension {
            let value = self.constant(constant.clone(), 0);
            self.vanished.push(value);
        }
    }

    /// The variable that stands for a number.
    pub(super) fn constant(&mut self, constant: Constant, at: usize) -> Scalar {
        let name = match &constant {
            Constant::Named { name, .. } => self.made_name(name, at),
            _ => self.made_name(&constant.variable(), at),
        };
        if !self.is_constant(name) {
            self.constants.push((name as usize, constant));
        }
        symbol(name)
    }

    pub(super) fn is_constant(&self, name: NameId) -> bool {
        self.constants.iter().any(|(own, _)| *own == name as usize)
    }

    pub(super) fn root(&mut self, index: RootIndex, arguments: &[Located], at: usize) -> Reading<Value> {
        let (radicand, index) = match (index, arguments) {
            (RootIndex::Fixed(index), [radicand]) => (radicand, index.into()),
            (RootIndex::Given, [radicand, index]) => (radicand, self.integer(index)?),
            _ => return Err(foreign(at, "this root has the wrong number of arguments")),
        };
        if index <= 0 {
            return Err(refusal(at, "the index of a root must be positive"));
        }
        self.fractional_power(&radicand.0, &(RBig::ONE / RBig::from(index)), at)
    }

    pub(super) fn fractional_power(&mut self, base: &Value, exponent: &RBig, at: usize) -> Reading<Value> {
        let Some(base) = self.as_number(base) else {
            return Err(refusal(
                at,
                "this is a root of a variable, or of more than a rational, and so no polynomial. For an algebraic \
                 number, give its minimal polynomial to --extension",
            ));
        };
        if *exponent.denominator() > MAX_DEGREE.into() {
            return Err(too_large()).at(at);
        }
        if exponent.floor().max(-exponent.floor()) > MAX_POWER.into() {
            return Err(exponent_too_large(at));
        }
        match base.sign() {
            _ if base.is_zero() && exponent.sign() == Sign::Negative => Err(refusal(at, "this divides by zero")),
            _ if base.is_zero() => Ok(Value::Scalar(number(0))),
            Sign::Negative if *exponent.denominator() > 2u8.into() => Err(refusal(
                at,
                "systems disagree on this root of a negative number: give its minimal polynomial to --extension",
            )),
            _ => {
                let radical = Radical::new(&base, exponent).at(at)?;
                let irrational = radical.constant().map_or_else(|| number(1), |constant| self.constant(constant, at));
                Ok(Value::Scalar(scaled(radical.rational_part(), &irrational)))
            }
        }
    }

    /// Makes a variable the generator of a field.
    pub(super) fn adjoin(&mut self, form: Adjoined, arguments: &[Located], at: usize) -> Reading<Value> {
        let [generator, argument] = arguments else {
            return Err(refusal(at, "this field is read only with one argument"));
        };
        let name = self.variable(generator)?;
        let minimal = match form {
            Adjoined::Root => {
                let polynomial = self.scalar(argument)?;
                let variables = self.graph.variables_reached(std::slice::from_ref(&polynomial));
                let variable = variables.first().copied().filter(|&own| !self.is_constant(own)).unwrap_or(name);
                let names: Vec<_> = self.names.all.iter().map(|name| name.text.clone()).collect();
                minimal_polynomial(&Formula::new(&names.into(), &self.graph, polynomial), variable as usize).at(at)?
            }
            Adjoined::SquareRoot => vec![-IBig::from(self.integer(argument)?), IBig::ZERO, IBig::ONE],
            Adjoined::RootOfUnity => match self.integer(argument)? {
                order @ 1..=MAX_ORDER => cyclotomic(order as usize).map_err(Failure::into_error).at(at)?,
                _ => return Err(too_large()).at(at),
            },
        };
        let constant = named(&self.names[name].text, minimal).at(at)?;
        self.constants.push((name as usize, constant));
        self.vanished.push(symbol(name));
        Ok(generator.0.clone())
    }

    /// Adjoins what an option lists, and says whether each was one number that can be written down.
    pub(super) fn adjoin_listed(&mut self, list: &Located) -> Reading<bool> {
        let items =
            list.0.items_of(GroupKind::Set).map(|items| items.iter().map(|item| (item.clone(), list.1)).collect());
        for (item, _) in items.map_or_else(|| self.one_or_more(list), Ok)? {
            let is_generator =
                |own: &Scalar| own.ops.len() == 1 && matches!(own.powers[..], [(name, 1)] if self.is_constant(name));
            let Some(generator) = item.as_scalar().filter(is_generator) else { return Ok(false) };
            self.vanished.push(generator);
        }
        Ok(true)
    }
}

/// The factor of x^n - 1 that no lower power has.
fn cyclotomic(order: usize) -> Result<Zx, Failure> {
    let factors = |order: usize| {
        let binomial: Zx = (0..=order).map(|power| (i8::from(power == order) - i8::from(power == 0)).into()).collect();
        zx::factor(&binomial, &mut Dice::new(0).rng, &Default::default())
    };
    let mut own = factors(order)?;
    for divisor in (1..order).filter(|&divisor| order.is_multiple_of(divisor)) {
        let lower = factors(divisor)?;
        own.retain(|factor| !lower.contains(factor));
    }
    Ok(own.concat())
}
