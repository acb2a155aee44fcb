//! Boxes made of other boxes.

use super::evaluator::{DECLINED, Evaluator, LastField, count_points, each_point};
use super::{BlackBox, output_count};
use crate::error::Error;

/// A product or a quotient of boxes, or a box under other names.
///
/// ```
/// use henselbox::{Combined, Formula};
///
/// let (a, b): (Formula, Formula) = ("x^3 - y^3".parse()?, "x - y".parse()?);
/// let answer = henselbox::factor(&Combined::quotient(&a, &b), &Default::default())?;
/// assert_eq!(answer.to_string(), "(x^2 + x*y + y^2)");
/// # Ok::<(), henselbox::Error>(())
/// ```
pub struct Combined<'a> {
    names: Vec<String>,
    parts: Vec<Part<'a>>,
}

struct Part<'a> {
    source: &'a dyn BlackBox,
    /// For each of its variables, the position in the whole.
    positions: Vec<usize>,
    role: Combination,
}

#[derive(Clone, Copy)]
enum Combination {
    Times,
    Over,
    /// Adds the first variable of the whole.
    PlusFirst,
}

impl<'a> Combined<'a> {
    /// a b. Variables are matched by name: those of `a`, and then the others of `b`.
    pub fn product(a: &'a dyn BlackBox, b: &'a dyn BlackBox) -> Self {
        Self::new(Vec::new(), &[(a, Combination::Times), (b, Combination::Times)])
    }

    /// a/b, with variables as for a product. If b does not divide a, it is for [`factor_fraction`](crate::factor_fraction).
    pub fn quotient(a: &'a dyn BlackBox, b: &'a dyn BlackBox) -> Self {
        Self::new(Vec::new(), &[(a, Combination::Times), (b, Combination::Over)])
    }

    /// If `names` holds all the box's own, they are put in that order. Otherwise they replace
    /// those, one for one.
    ///
    /// # Errors
    /// If neither is possible.
    pub fn renamed(source: &'a dyn BlackBox, names: Vec<String>) -> Result<Self, Error> {
        let own = source.variables();
        if own.iter().all(|name| names.contains(name)) {
            return Ok(Self::new(names, &[(source, Combination::Times)]));
        }
        if names.len() != own.len() {
            return Err(Error::Input(format!("{} names are given for the variables {}", names.len(), own.join(", "))));
        }
        Ok(Self::placed(source, names, (0..own.len()).collect()))
    }

    /// A box in other variables, among which each of its own has a position.
    pub(crate) fn placed(source: &'a dyn BlackBox, names: Vec<String>, positions: Vec<usize>) -> Self {
        Self { parts: vec![Part { source, positions, role: Combination::Times }], names }
    }

    /// A new first variable, plus the box.
    pub(crate) fn plus_variable(name: String, source: &'a dyn BlackBox) -> Self {
        Self::new(vec![name], &[(source, Combination::PlusFirst)])
    }

    fn new(mut names: Vec<String>, parts: &[(&'a dyn BlackBox, Combination)]) -> Self {
        let mut position = |name: &String| {
            names.iter().position(|other| other == name).unwrap_or_else(|| {
                names.push(name.clone());
                names.len() - 1
            })
        };
        let parts = parts.iter().map(|&(source, role)| Part {
            source,
            positions: source.variables().iter().map(&mut position).collect(),
            role,
        });
        Self { parts: parts.collect(), names }
    }
}

impl BlackBox for Combined<'_> {
    fn variables(&self) -> &[String] {
        &self.names
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        let inner = self.parts.iter().map(|part| part.source.evaluator()).collect::<Result<_, _>>()?;
        Ok(Box::new(CombinedEvaluator { whole: self, inner, field: LastField::default() }))
    }

    fn outputs(&self) -> &[String] {
        match &self.parts[..] {
            [only] => only.source.outputs(),
            _ => &[],
        }
    }
}

struct CombinedEvaluator<'a> {
    whole: &'a Combined<'a>,
    inner: Vec<Box<dyn Evaluator + 'a>>,
    field: LastField,
}

impl Evaluator for CombinedEvaluator<'_> {
    fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        let len = self.whole.names.len();
        let count = count_points(points, values, len, output_count(self.whole))?;
        let field = self.field.of(prime).map_err(|error| Error::Input(error.to_string()))?;
        let mut own = values.to_vec();
        values.fill(1);
        for (part, evaluator) in self.whole.parts.iter().zip(&mut self.inner) {
            let selected =
                each_point(points, count).flat_map(|point| part.positions.iter().map(|&position| point[position]));
            evaluator.evaluate(prime, &selected.collect::<Vec<_>>(), &mut own)?;
            for (index, (value, &own)) in
                values.iter_mut().zip(&own).enumerate().filter(|(_, (value, _))| **value < prime)
            {
                let so_far = field.residue(*value);
                let residue = field.residue(own);
                *value = match part.role {
                    // A declined point stays declined, and a value out of range stays a fault.
                    _ if own >= prime => own,
                    Combination::Times => field.value(field.mul(so_far, residue)),
                    Combination::Over => field.div(so_far, residue).map_or(DECLINED, |quotient| field.value(quotient)),
                    Combination::PlusFirst => field.value(field.add(residue, field.residue(points[index * len]))),
                };
            }
        }
        Ok(())
    }
}
