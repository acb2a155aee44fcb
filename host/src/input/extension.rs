//! The numbers that a caller adjoins.

use super::Reader;
use crate::error::Error;
use crate::field::constant::Constant;
use crate::field::{MAX_DEGREE, too_large};
use crate::formula::Formula;
use crate::job::names::continues_name;
use crate::poly::Polynomial;
use crate::zx::{self, Zx};

/// Each text is `I`, a root of a number, or a minimal polynomial.
pub(crate) fn constants(texts: &[String]) -> Result<Vec<Constant>, Error> {
    let mut constants = Vec::<Constant>::new();
    for text in texts {
        let in_option = |error: Error| Error::Input(format!("in --extension {text}, {error}"));
        let Some(new) = constant(text).map_err(in_option)?.filter(|new| !constants.contains(new)) else { continue };
        if new.replaces().is_some() && constants.iter().any(|known| known.replaces() == new.replaces()) {
            return Err(in_option(Error::Input(format!("{new} has been given another meaning"))));
        }
        constants.push(new);
    }
    Ok(constants)
}

/// There is none for a rational.
fn constant(text: &str) -> Result<Option<Constant>, Error> {
    let formula =
        Reader { dialect: Some("plain".into()), ..Reader::default() }.matrix(text.as_bytes())?.determinant()?;
    let unclear = || Error::Input("write I, sqrt(n), root(n,k), or the minimal polynomial of one name".into());
    let [name] = formula.names() else { return if formula.names().is_empty() { Ok(None) } else { Err(unclear()) } };
    let minimal = coefficients(&formula.multiplied_out().ok_or_else(unclear)?, 0)?;
    match Constant::of_variable(name).or_else(|| (name == "I" && minimal.len() == 2).then_some(Constant::I)) {
        Some(constant) if minimal.len() == 2 => Ok(Some(constant)),
        None if minimal.len() > 2 || (minimal.len() == 2 && !minimal[0].is_zero()) => named(name, minimal).map(Some),
        _ => Err(unclear()),
    }
}

/// The polynomial in one variable that a formula is a multiple of.
pub(super) fn minimal_polynomial(formula: &Formula, variable: usize) -> Result<Zx, Error> {
    let polynomial =
        formula.multiplied_out().filter(|polynomial| polynomial.monomials.bounds().map(|(own, _)| own).eq([variable]));
    coefficients(
        &polynomial
            .ok_or_else(|| Error::Input("a minimal polynomial has one variable, and rational coefficients".into()))?,
        variable,
    )
}

fn coefficients(polynomial: &Polynomial, variable: usize) -> Result<Zx, Error> {
    let degree = polynomial.degree(variable) as usize;
    if degree > MAX_DEGREE {
        return Err(too_large());
    }
    let mut dense = vec![0.into(); degree + 1];
    let power = polynomial.monomials.exponent_of(variable);
    polynomial.coefficients.iter().enumerate().for_each(|(term, coefficient)| dense[power(term)] = coefficient);
    Ok(dense)
}

pub(super) fn named(name: &str, minimal: Zx) -> Result<Constant, Error> {
    let minimal = zx::primitive(minimal);
    if !name.chars().all(continues_name) {
        return Err(Error::Input(format!("{name} cannot name an algebraic number: leave out its brackets")));
    }
    let is_unit = name == "I" && minimal == Constant::I.minimal();
    Ok(if is_unit { Constant::I } else { Constant::Named { name: name.into(), minimal } })
}

/// Some variables, with the `constants` in place of those that they replace, or else after all.
pub(crate) fn adjoin(variables: &[String], constants: &[Constant]) -> Result<Vec<String>, Error> {
    let mut names = variables.to_vec();
    for constant in constants.iter().filter(|constant| !variables.contains(&constant.variable())) {
        match names.iter_mut().find(|name| Some(name.as_str()) == constant.replaces()) {
            Some(name) => *name = constant.variable(),
            None => names.push(constant.variable()),
        }
    }
    let spelled: Vec<_> = Constant::among(&names).iter().map(|(_, constant)| constant.to_string()).collect();
    let is_ambiguous = |&(index, name): &(usize, &String)| names.contains(name) || spelled[..index].contains(name);
    match spelled.iter().enumerate().find(is_ambiguous) {
        Some((_, name)) => {
            Err(Error::Input(format!("{name} is an algebraic number, and also has another meaning here: rename one")))
        }
        None => Ok(names),
    }
}
