//! The irreducible factors of all denominators, from as few and as small outputs as show them.

use henselbox_kernel::Residue;
use rustc_hash::FxHashSet;

use super::line::Line;
use crate::blackbox::outputs::Selected;
use crate::error::Attempt;
use crate::job::dice::Dice;
use crate::poly::Polynomial;
use crate::sample::axes::{Axes, Candidate};
use crate::sample::outputs::{ListProber, shared_probes};
use crate::sample::prober::Prober;
use crate::tasks::each::in_turn::common_order;
use crate::tasks::probed::ProbedFactoring;

/// Those factors, after all variables.
pub(super) fn find(prober: &ListProber, line: &Line, dice: &mut Dice) -> Attempt<Vec<Polynomial>> {
    let job = prober.job;
    let mut known: Vec<_> = (0..job.variables.len()).map(Polynomial::variable).collect();
    let (mut chosen, samples) = with_new_factors(line, &known)?;
    // The largest goes first, as its probes mostly include those of the others.
    let count = chosen.len();
    chosen.rotate_right(count.min(1));
    let selected = Selected::new(prober.source, chosen.iter().copied());
    let shared = shared_probes(job, &selected);
    let order = common_order(job, vec![0; job.variables.len()]);
    for (position, &index) in chosen.iter().enumerate() {
        let output = shared.output(position);
        let own = Prober::for_output(job, &output, index, &shared.uncounted);
        let mut dice = dice.fork();
        own.share(&mut dice, [0, 0]);
        let mut candidates: Vec<_> = known.iter().cloned().map(Candidate::from).collect();
        let lifted = Axes::discover_within(&own, samples, &mut dice).and_then(|axes| {
            ProbedFactoring {
                prober: &own,
                order: &order,
                candidates: &mut candidates,
                expected: &[],
                attempt: 0,
                dice,
            }
            .all_but_the_numerator(axes)
        });
        for power in lifted.map_err(|failure| prober.about(failure, index))?.0 {
            if !known.contains(&power.base) {
                known.push(power.base);
            }
        }
    }
    Ok(known)
}

/// From the smallest on, the outputs whose denominators have a factor that no earlier one has, and the samples
/// that the line of the last one takes.
fn with_new_factors(line: &Line, known: &[Polynomial]) -> Attempt<(Vec<usize>, usize)> {
    let ring = &line.ring;
    let mut seen = vec![line.field().one()];
    for polynomial in known {
        seen = ring.mul(&seen, &line.restrict(polynomial)?)?;
    }
    let mut outputs: Vec<_> = line.outputs.iter().collect();
    outputs.sort_by_key(|(_, function)| function.numerator.len() + function.denominator.len());
    let mut distinct = FxHashSet::<&[Residue]>::default();
    let mut chosen = Vec::new();
    let mut samples = 0;
    for (index, function) in outputs.into_iter().filter(|(_, function)| distinct.insert(&function.denominator)) {
        let mut new = function.denominator.clone();
        let mut common = ring.gcd(&new, &seen)?;
        while common.len() > 1 {
            new = ring.div_rem(&new, &common)?.0;
            common = ring.gcd(&new, &common)?;
        }
        if new.len() > 1 {
            seen = ring.mul(&seen, &new)?;
            chosen.push(*index);
            samples = function.numerator.len() + function.denominator.len();
        }
    }
    Ok((chosen, samples))
}
