//! The functions of numbers that rules use, and binomial coefficients.

use dashu_base::{Abs, Gcd, Sign};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::Interpreter;
use super::stack::fitting;
use super::value::{GroupKind, Located, Value};
use crate::formula::scalar;
use crate::input::fault::{Located as _, Reading, foreign, refusal};
use crate::input::language::function::{Comparison, Whole};
use crate::input::language::shared::Cause;

/// The largest n of a factorial, and k of a binomial coefficient.
const MAX_FACTORS: i64 = 60_000;

impl Interpreter<'_> {
    pub(super) fn compare(&self, comparison: Comparison, left: &Located, right: &Located) -> Reading<Value> {
        let ordering = match (self.as_number(&left.0), self.as_number(&right.0)) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ => {
                return Err(foreign(
                    left.1,
                    "this is a test, and only numbers are compared: for an equation, subtract one side",
                ));
            }
        };
        Ok(Value::Truth(comparison.holds(ordering)))
    }

    /// With `--atoms` the call at `at` is a variable, and otherwise it is refused.
    fn atom_or(&mut self, at: usize, refused: String) -> Reading<Value> {
        match self.tree.atoms.get(&at) {
            Some(&atom) => self.look_up(atom, at),
            None => Err(refusal(at, refused)),
        }
    }

    pub(super) fn whole(&mut self, function: Whole, mut arguments: Vec<Located>, at: usize) -> Reading<Value> {
        match (function, &arguments[..]) {
            (Whole::Indicator, [test]) => return Ok(Value::Integer(self.truth(test)?.into())),
            (Whole::Min | Whole::Max, [list]) => arguments = self.one_or_more(list)?,
            _ => {}
        }
        let Some(numbers) = arguments.iter().map(|(argument, _)| self.as_number(argument)).collect::<Option<Vec<_>>>()
        else {
            return match function {
                Whole::Modulo | Whole::Remainder => Err(refusal(at, Cause::FiniteField.explain("this remainder"))),
                Whole::Quotient | Whole::NaturalQuotient => Err(refusal(
                    at,
                    "this quotient drops its remainder, and is computed only for integers: for division write /",
                )),
                _ => self.atom_or(
                    at,
                    "this function is computed only for numbers. --atoms takes each call for an independent variable"
                        .into(),
                ),
            };
        };
        let value = match (function, &numbers[..]) {
            (Whole::Abs, [number]) => number.clone().abs(),
            (Whole::Min, [first, ..]) => numbers.iter().min().unwrap_or(first).clone(),
            (Whole::Max, [first, ..]) => numbers.iter().max().unwrap_or(first).clone(),
            (Whole::Floor, [number]) => number.floor().into(),
            (Whole::Ceiling, [number]) => number.ceil().into(),
            (Whole::Delta, [a, b]) => u8::from(a == b).into(),
            (Whole::Factorial, [_]) => {
                (1..=self.count_of_factors(&arguments[0])?).map(UBig::from).product::<UBig>().into()
            }
            (Whole::Modulo | Whole::Quotient | Whole::Remainder | Whole::NaturalQuotient, [a, b]) => {
                divided(function, a, b, at)?
            }
            _ => return Err(foreign(at, "this function has the wrong number of arguments")),
        };
        let is_exact = arguments.iter().any(|(argument, _)| matches!(argument, Value::Scalar(_)));
        Ok(if is_exact { Value::Scalar(scalar::number(value)) } else { Value::whole(value) })
    }

    fn count_of_factors(&self, count: &Located) -> Reading<u32> {
        let outside = || refusal(count.1, format!("this must be a whole number from 0 to the limit of {MAX_FACTORS}"));
        self.as_integer(&count.0)
            .filter(|count| (0..=MAX_FACTORS).contains(count))
            .map(|count| count as u32)
            .ok_or_else(outside)
    }

    pub(super) fn binomial(&mut self, upper: &Located, lower: &Located, at: usize) -> Reading<Value> {
        let Some(mut k) = self.as_integer(&lower.0) else {
            return self.atom_or(at, "the function binomial is computed only for an integer below".into());
        };
        let number = self.as_number(&upper.0);
        match self.as_integer(&upper.0) {
            Some(n @ 0..) if k >= 0 => k = k.min(n - k),
            Some(..0) if k < 0 => {
                return Err(refusal(at, "systems disagree on a binomial coefficient of two negative numbers"));
            }
            _ => {}
        }
        if k < 0 {
            return Ok(Value::Integer(0));
        }
        let k = self.count_of_factors(&(Value::Integer(k), lower.1))?;
        let Some(number) = number else {
            let upper = self.scalar(upper)?;
            return self.graph.binomial(&upper, k as usize).map(Value::Scalar).at(at);
        };
        self.graph.spend(k as usize).at(at)?;
        let next =
            |product: RBig, taken: u32| fitting(product * (&number - RBig::from(taken)) / RBig::from(taken + 1), at);
        Ok(Value::Scalar(scalar::number((0..k).try_fold(RBig::ONE, next)?)))
    }

    /// That of integers, or else the question for one.
    pub(super) fn gcd(&mut self, mut arguments: Vec<Located>, at: usize) -> Reading<Value> {
        if let [list] = &arguments[..] {
            arguments = self.one_or_more(list)?;
        }
        let integers =
            arguments.iter().map(|(argument, _)| Some(self.as_number(argument).filter(RBig::is_int)?.into_parts().0));
        if let Some(integers) = integers.collect::<Option<Vec<IBig>>>() {
            let nonzero = integers.iter().filter(|integer| !integer.is_zero());
            return Ok(Value::whole(nonzero.fold(UBig::ZERO, |gcd, integer| gcd.gcd(integer)).into()));
        }
        let mut operands = Vec::new();
        for argument in &arguments {
            match argument.0.items_of(GroupKind::Gcd) {
                Some(inner) => operands.extend_from_slice(inner),
                None => operands.push(Value::Scalar(self.scalar(argument)?)),
            }
        }
        self.graph.spend(operands.len()).at(at)?;
        Ok(Value::group(GroupKind::Gcd, operands))
    }
}

fn divided(function: Whole, a: &RBig, b: &RBig, at: usize) -> Reading<RBig> {
    let may_be_negative = matches!(function, Whole::Modulo | Whole::Quotient);
    if !a.is_int() || !b.is_int() || b <= &RBig::ZERO || (a.sign() == Sign::Negative && !may_be_negative) {
        return Err(refusal(
            at,
            "systems disagree on this quotient or remainder: divide an integer that is not negative by a positive one",
        ));
    }
    let quotient = RBig::from((a / b).floor());
    Ok(if matches!(function, Whole::Quotient | Whole::NaturalQuotient) { quotient } else { a - quotient * b })
}
