//! Eliminating n unknowns from n + 1 equations, by Dixon's method.
//!
//! If some column of the Dixon matrix is no combination of the others, and its monomial cannot vanish, a common
//! root lowers the rank. Every nonsingular minor of full rank is then a multiple of the resultant (Kapur, Saxena
//! and Yang, 1994). So the equations have no root at the generic zeros of a factor that another minor lacks. They
//! may have one at special zeros, which this method does not find.

use dashu_ratio::RBig;
use rand_core::Rng;

use super::factor::factor_fraction;
use crate::answer::Factorization;
use crate::blackbox::BlackBox;
use crate::error::{Attempt, Error, Failure};
use crate::formula::Formula;
use crate::formula::dixon::Dixon;
use crate::formula::list::List;
use crate::formula::matrix::Matrix;
use crate::integer::number::Number;
use crate::job::Job;
use crate::job::dice::Dice;
use crate::job::names::dependence_fault;
use crate::job::options::Options;
use crate::poly::factor::Factor;
use crate::sample::axes::Axes;
use crate::sample::prober::Prober;

/// The conditions for a common root, and what they cover.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Elimination {
    /// Irreducible polynomials in the parameters, each once, with the unit 1. Among them is each one at whose
    /// generic zeros the equations have a common root. Some may be extraneous, and roots that take
    /// several conditions at once may lie on none of them.
    pub conditions: Factorization,
    /// That holds only for the roots at which none of these unknowns is zero. Mostly there are none.
    pub nonzero: Vec<String>,
    /// How many factors were dropped as extraneous.
    pub dropped: usize,
}

/// The conditions on the other variables under which the entries of `system` have a common root in `unknowns`.
///
/// ```
/// let system = henselbox::Reader::default().equations(b"[x + y = a, x - y = b, x*y = c]")?;
/// let answer = henselbox::eliminate(&system, &["x", "y"], &Default::default())?;
/// assert_eq!(answer.conditions.to_string(), "(a^2 - b^2 - 4*c)");
/// # Ok::<(), henselbox::Error>(())
/// ```
///
/// # Errors
/// Unless there is one more equation than unknowns, and the method's precondition holds; otherwise as [`factor`](crate::factor).
pub fn eliminate(system: &List, unknowns: &[impl AsRef<str>], options: &Options) -> Result<Elimination, Error> {
    let dixon = Dixon::new(system, &positions(system, unknowns)?, options.max_memory, &options.cancel)?;
    if dixon.matrix.entries.entries.is_empty() {
        return Err(Error::Input(
            "the Dixon matrix is zero: the equations are dependent, so the method does not apply".into(),
        ));
    }
    let minor = dixon.matrix.max_minor()?;
    let column = dixon.matrix.independent_columns()?.last().copied().ok_or_else(|| {
        let cause = "every column of the Dixon matrix is a combination of the others";
        Error::Input(format!(
            "the precondition of Dixon's method fails: {cause}. The equations may always have a common root"
        ))
    })?;
    let nonzero = dixon.columns[column].iter().map(|power| system.variables()[power.0 as usize].clone()).collect();

    let first = minor.matrix.determinant()?;
    let mut conditions = factor_fraction(&first, &Options { primitive_only: false, ..options.clone() })?.numerator;
    let found = conditions.factors.len();
    let (rows, columns) = dixon.matrix.shape();
    if rows.max(columns) > minor.rows.len() {
        let second = random_minor(&dixon.matrix, &mut Dice::new(conditions.stats.seed))?;
        let job = Job::new(second.variables(), options)?;
        conditions.factors = job.run(|| dividing(&job, &second, conditions.factors).map_err(Failure::into_error))?;
        conditions.stats.probes += job.meter.probes();
    }
    for factor in &mut conditions.factors {
        factor.multiplicity = 1;
    }
    conditions.unit = Number(RBig::ONE);
    Ok(Elimination { dropped: found - conditions.factors.len(), conditions, nonzero })
}

/// Where the unknowns are among the variables.
fn positions(system: &List, unknowns: &[impl AsRef<str>]) -> Result<Vec<u32>, Error> {
    let occurs = system.graph.variables_in(&system.entries, system.variables.len());
    let mut positions = Vec::new();
    for name in unknowns.iter().map(AsRef::as_ref) {
        let position =
            system.variables.iter().position(|variable| variable == name).filter(|&position| occurs[position]);
        let missing = || {
            Error::Input(format!(
                "the unknown {name} is in no equation: the variables are {}",
                system.variables.join(", ")
            ))
        };
        let position = position.ok_or_else(missing)? as u32;
        if positions.contains(&position) {
            return Err(Error::Input(format!("the unknown {name} is named twice")));
        }
        if let Some(message) = dependence_fault(name, system.variables.iter().map(String::as_str)) {
            return Err(Error::Input(message));
        }
        positions.push(position);
    }
    let [count, equations] = [positions.len(), system.entries.len()];
    if equations != count + 1 {
        return Err(Error::Input(format!(
            "eliminating {count} unknowns takes {} equations, and there are {equations}",
            count + 1
        )));
    }
    Ok(positions)
}

fn random_minor(matrix: &Matrix, dice: &mut Dice) -> Result<Formula, Error> {
    let mut permutation = |len: usize| {
        let mut order: Vec<_> = (0..len).collect();
        order.sort_by_cached_key(|_| dice.rng.next_u64());
        order
    };
    let entries = matrix.entries.permuted(&permutation(matrix.shape().0), &permutation(matrix.shape().1));
    Matrix { entries, ..matrix.clone() }.max_minor()?.matrix.determinant()
}

/// The factors that also divide `minor`. Its values along the axes show that, and nothing is lifted.
fn dividing(job: &Job, minor: &Formula, factors: Vec<Factor>) -> Attempt<Vec<Factor>> {
    let prober = Prober::new(job, minor);
    let mut axes = Axes::discover(&prober, &mut Dice::new(job.seed))?;
    let mut kept = Vec::new();
    for factor in factors {
        if axes.remove(&mut factor.polynomial.clone().into())? > 0 {
            kept.push(factor);
        }
    }
    Ok(kept)
}
