//! Three chances for a box with few terms, each on a small budget of probes.

use henselbox_kernel::Residue;

use super::{Findings, ProbedFactoring, below_the_line};
use crate::error::Attempt;
use crate::expanded::outline::factor_terms;
use crate::job::options::Method;
use crate::poly::factor::Power;
use crate::sample::axes::Axes;
use crate::sample::prober::Prober;
use crate::sample::quotient::Quotient;
use crate::sample::race::{Laurent, Race, denominator};

/// The values of a race before anything is known, and at most.
const FIRST_BUDGET: usize = 48;
const MAX_BUDGET: usize = 4096;
/// A shorter line has no gaps that matter.
const MIN_GAPPED_LEN: usize = 16;
/// From this size on a matrix gives whole lines, and a race's scattered probes would cost more than those.
const LARGE_MATRIX: usize = 12;

/// A box that has misled a race once gets no other.
pub(super) fn apply(prober: &Prober, attempt: u32) -> bool {
    let has_lines = prober.formula().is_some_and(|formula| formula.largest_matrix() >= LARGE_MATRIX);
    prober.job.levers.race && prober.job.options.method == Method::Auto && attempt == 0 && !has_lines
}

/// Before anything is known.
pub(super) fn few_terms(findings: &mut Findings) -> Attempt<Option<Vec<Power>>> {
    go_on(findings, FIRST_BUDGET)
}

/// This also fits the axes. As soon as one shows a denominator, that may have few terms, and then the numerator too.
pub(super) fn short_fraction(findings: &mut Findings) -> Attempt<Option<Vec<Power>>> {
    let Findings { work, race, axes } = findings;
    let prober = work.prober;
    let axes = axes.insert(Axes::new(prober, &mut work.dice));
    let mut may_race = race.is_some() && work.candidates.is_empty() && !prober.is_shared();
    for group in Axes::groups(&prober.occurring()) {
        axes.fit(group, &work.dice)?;
        let has_denominator = |&&variable: &&usize| {
            axes.lines[variable].denominator.iter().filter(|coefficient| !coefficient.is_zero()).count() > 1
        };
        let Some(&variable) = group.iter().find(has_denominator).filter(|_| std::mem::take(&mut may_race)) else {
            continue;
        };
        let Some(below) = denominator::find(prober, variable, &axes.lines[variable], &mut work.dice)? else { continue };
        let given =
            factor_terms(prober.job, below, work.attempt, &mut work.dice)?.into_iter().map(below_the_line).collect();
        let numerator = Quotient::new(prober, given);
        match Race::new(prober, &|field, points| numerator.values(field, points), work.dice.fork()).run(FIRST_BUDGET)? {
            Some(found) => return factors(work, found, &numerator.divisors).map(Some),
            None => work.candidates.extend(numerator.divisors.iter().map(|power| power.base.clone().into())),
        }
    }
    Ok(None)
}

/// If the axes suggest that the box is sparse.
pub(super) fn gapped_lines(findings: &mut Findings) -> Attempt<Option<Vec<Power>>> {
    go_on(findings, findings.axes.as_ref().map_or(0, second_budget))
}

fn go_on(Findings { work, race, .. }: &mut Findings, budget: usize) -> Attempt<Option<Vec<Power>>> {
    let found = race.as_mut().map_or(Ok(None), |race| race.run(budget))?;
    found.map(|found| factors(work, found, work.expected)).transpose()
}

/// Those of a box that is `found` times the `given` ones.
fn factors(work: &mut ProbedFactoring, found: Laurent, given: &[Power]) -> Attempt<Vec<Power>> {
    let job = work.prober.job;
    job.meter.note_method("sparse interpolation");
    let factors = factor_terms(job, found.polynomial, work.attempt, &mut work.dice)?;
    Ok(factors.into_iter().map(Power::from).chain(found.monomial).chain(given.iter().cloned()).collect())
}

/// Whether a third of the powers are missing, even if only every k-th is expected.
fn has_gaps(line: &[Residue]) -> bool {
    let powers: Vec<_> = (0..line.len()).filter(|&power| !line[power].is_zero()).collect();
    let Some(stride) = powers.windows(2).map(|pair| pair[1] - pair[0]).reduce(dashu_base::Gcd::gcd) else {
        return false;
    };
    let span = (line.len() - 1 - powers[0]) / stride + 1;
    span >= MIN_GAPPED_LEN && 3 * powers.len() <= 2 * span
}

/// If most lines of a polynomial have gaps, a quarter of the probes that its first images would take.
fn second_budget(axes: &Axes) -> usize {
    let lines: Vec<_> = axes.lines.iter().map(|line| &line.numerator).filter(|line| line.len() > 1).collect();
    if axes.has_denominator() || 2 * lines.iter().filter(|line| has_gaps(line)).count() <= lines.len() {
        return 0;
    }
    let narrowest = lines.iter().map(|line| line.len()).min().unwrap_or(0);
    let others = lines.iter().map(|line| line.len()).sum::<usize>() - narrowest;
    (narrowest * others / 4).min(MAX_BUDGET)
}
