//! Eliminating over a number field.
//!
//! With its numbers as further unknowns, the conditions are the norms of the true ones. Of their factors over the field,
//! those that belong to conjugate equations are dropped again.

use std::sync::Arc;

use super::fibres::Fibres;
use super::{Roots, over_q, positions, with_nonzero};
use crate::answer::{Elimination, Fraction};
use crate::error::{Error, Failure};
use crate::field::NumberField;
use crate::field::constant::Constant;
use crate::formula::expansion::Terms;
use crate::formula::graph::Graph;
use crate::formula::list::List;
use crate::formula::polynomial_system::{Divisions, PolynomialSystem};
use crate::formula::scalar::{difference, number, product, symbol};
use crate::job::Job;
use crate::job::dice::Dice;
use crate::job::names::fresh;
use crate::job::options::Options;
use crate::poly::Polynomial;
use crate::tasks::algebraic::{formal, refined, refuse_late_meanings};

pub(super) fn eliminate(
    system: &List,
    unknowns: &[&str],
    roots: Roots,
    options: &Options,
) -> Result<Elimination, Error> {
    refuse_late_meanings(&system.variables, options)?;
    let both = roots.nonzero.map(|nonzero| with_nonzero(system, nonzero)).transpose()?;
    let list = both.as_ref().unwrap_or(system);
    let numbers = NumberField::of(&list.variables)?;
    let occurs = list.graph.variables_in(&list.entries, list.variables.len());
    let has_numbers = numbers.constants.iter().any(|(variable, _)| occurs[*variable]);
    if has_numbers && (roots.complete || options.absolute) {
        return Err(Error::Input("--complete and --absolute take only equations without algebraic numbers".into()));
    }
    let relations = relations(&list.variables, &numbers);
    let constants: Vec<_> =
        relations.variables.iter().filter(|name| Constant::of_variable(name).is_some()).cloned().collect();
    let with_relations = has_numbers.then(|| system.followed_by(&relations));
    let mut answer =
        norms(with_relations.as_ref().unwrap_or(system), &constants, has_numbers, unknowns, roots, options)?;
    let ordinary = answer.conditions.variables.len();
    let mut variables = answer.conditions.variables.clone();
    variables.retain(|name| list.variables.contains(name));
    for factor in answer.conditions.factors.iter_mut().filter(|_| variables.len() < ordinary) {
        let kept = |variable: &usize| list.variables.contains(&answer.conditions.variables[*variable]);
        let places: Vec<_> = (0..ordinary).map(|variable| (0..variable).filter(kept).count()).collect();
        factor.polynomial = placed(&factor.polynomial, &places, ordinary);
    }
    variables.extend(constants);
    let was_confirmed = answer.unconfirmed.is_empty();
    answer.conditions = refined(&variables, vec![Fraction::from(answer.conditions)], options)?.remove(0).numerator;
    answer.unconfirmed = (0..answer.conditions.factors.len()).filter(|_| !was_confirmed).collect();
    if has_numbers {
        let list = list.followed_by(&List::of_values(relations.variables.clone(), Graph::default(), Vec::new()));
        let unknowns = positions(&list, unknowns)?;
        decide(
            &PolynomialSystem::new(&list, system.entries.len(), &unknowns, Divisions::ByUnknowns, options.max_memory)?,
            &mut answer,
            options,
        )?;
    }
    Ok(answer)
}

/// The equations of the generators, and those that give each constant in them.
fn relations(variables: &[String], numbers: &NumberField) -> List {
    let mut names = indexmap::IndexSet::<_>::from_iter(variables.iter().cloned());
    let generators: Vec<_> =
        numbers.generators.iter().map(|generator| names.insert_full(generator.variable()).0).collect();
    let minimal = |(generator, &variable): (&Constant, &usize)| {
        Arc::new(Terms::from(&Polynomial::univariate(variable, &generator.minimal())).to_expression())
    };
    let mut equations: Vec<_> = numbers.generators.iter().zip(&generators).map(minimal).collect();
    for (variable, (rational, exponents)) in
        numbers.constants.iter().filter(|(variable, _)| !generators.contains(variable))
    {
        let powers =
            generators.iter().zip(exponents).map(|(&generator, &exponent)| (symbol(generator as u32), exponent));
        equations.push(difference(
            &symbol(*variable as u32),
            &product(&powers.chain([(number(rational.clone()), 1)]).collect::<Vec<_>>()),
        ));
    }
    List::of_values(names.into_iter().collect(), Graph::default(), equations)
}

/// The conditions over Q, where the `constants` have ordinary names.
fn norms(
    system: &List,
    constants: &[String],
    are_unknowns: bool,
    unknowns: &[&str],
    roots: Roots,
    options: &Options,
) -> Result<Elimination, Error> {
    let plain: Vec<_> = (0..constants.len()).map(|index| fresh(&format!("number{index}"), &system.variables)).collect();
    let renamed = |list: &List| {
        let name =
            |name: &String| constants.iter().position(|own| own == name).map_or(name, |index| &plain[index]).clone();
        List::of_values(list.variables.iter().map(name).collect(), list.graph.clone(), list.entries.clone())
    };
    let unknowns: Vec<_> =
        unknowns.iter().copied().chain(plain.iter().map(String::as_str).filter(|_| are_unknowns)).collect();
    over_q(
        &renamed(system),
        &unknowns,
        Roots { nonzero: roots.nonzero.map(renamed).as_ref(), ..roots },
        &formal(options),
    )
}

/// Keeps the factors at whose general zeros the system itself has a root.
fn decide(system: &PolynomialSystem, answer: &mut Elimination, options: &Options) -> Result<(), Error> {
    let job = Job::new(&system.variables[..system.parameters], options)?;
    let mut dice = NumberField::of(job.variables)?.confine(job.dice_to_verify(&mut Dice::new(job.seed))?);
    let fibres = Fibres::new(system, &[], &system.nonzero);
    let conditions = &mut answer.conditions;
    let places: Vec<_> =
        conditions.variables.iter().map(|name| job.variables.iter().position(|own| own == name).unwrap_or(0)).collect();
    answer.unconfirmed.clear();
    for factor in std::mem::take(&mut conditions.factors) {
        let placed = placed(&factor.polynomial, &places, job.variables.len());
        match job.run(|| fibres.has_root_on(&job, &placed, &mut dice).map_err(Failure::into_error))? {
            Some(false) => answer.dropped += 1,
            is_true => {
                answer.unconfirmed.extend(is_true.is_none().then_some(conditions.factors.len()));
                conditions.factors.push(factor);
            }
        }
    }
    Ok(())
}

/// A polynomial with each variable moved to its place among so many.
fn placed(polynomial: &Polynomial, places: &[usize], len: usize) -> Polynomial {
    polynomial.map_exponents(len.max(places.len()), |exponents| {
        let before = exponents.to_vec();
        exponents.fill(0);
        places.iter().zip(before).for_each(|(&place, exponent)| exponents[place] += exponent);
    })
}
