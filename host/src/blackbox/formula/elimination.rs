//! Sparse elimination with a pivot order that is fixed once, by Markowitz's rule at a random point.
//!
//! The plan lists every product, so zeros cost nothing. It runs on a batch of points together,
//! which share one inversion for each pivot.

use henselbox_kernel::{Accumulator, Field, Residue, vector};

use super::Formula;
use super::evaluator::Entries;
use crate::job::Dice;

/// The points that are eliminated together.
pub(super) const BATCH: usize = 32;
/// A plan with more products than this is no faster than dense elimination, and far larger.
const MAX_PRODUCTS: usize = 1 << 22;

/// A *slot* holds an entry that is nonzero, or that elimination fills in.
pub(super) struct Elimination {
    slots: usize,
    odd: bool,
    pivots: Vec<Pivot>,
}

struct Pivot {
    /// The pivot, then the rest of its column, then the rest of its row.
    updates: Vec<Update>,
    column_len: usize,
}

/// A slot, and the pairs of slots whose products are taken off it.
#[derive(Clone)]
struct Update {
    slot: u32,
    products: Vec<[u32; 2]>,
}

/// The entries of a matrix at one random point. The seed hardly matters: any point that is not special
/// gives the same pivots.
pub(super) fn sample<'a>(
    entries: &'a [std::sync::Arc<super::Expression>],
    variables: usize,
    seed: u64,
) -> Option<Entries<'a>> {
    let mut dice = Dice::new(seed);
    let field = henselbox_kernel::prime::random(&mut dice.rng, 63).ok()?;
    let mut sample = Entries::new(entries, variables, field)?;
    sample.move_to(&crate::job::plain(&field, &dice.point(&field, variables)));
    Some(sample)
}

impl Elimination {
    /// `None` for an expression, and for a matrix that is singular, or large and dense.
    pub fn plan(formula: &Formula) -> Option<Self> {
        let size = Some(formula.rows).filter(|&rows| rows > 1)?;
        let sample = sample(&formula.entries, formula.variables.len(), 0)?;
        let (field, mut values) = (sample.field, sample.dense(size * size));
        // The cells that are left, by row: the column, and what is to be done to it.
        let (mut rows, mut column_counts) = (vec![Vec::new(); size], vec![0; size]);
        for (slot, cell) in (0..).zip(sample.cells()) {
            rows[cell / size].push((cell % size, Update { slot, products: Vec::new() }));
            column_counts[cell % size] += 1;
        }
        let (mut plan, mut order, mut products) =
            (Self { slots: sample.values.len(), odd: false, pivots: Vec::new() }, vec![0; size], 0);
        for _ in 0..size {
            let cells =
                rows.iter().enumerate().flat_map(|(row, cells)| cells.iter().map(move |&(column, _)| (row, column)));
            let nonzero = cells.filter(|&(row, column)| !values[row * size + column].is_zero());
            let (row, column) =
                nonzero.min_by_key(|&(row, column)| (rows[row].len() - 1) * (column_counts[column] - 1))?;
            order[row] = column;
            let take = |cells: &mut Vec<(usize, Update)>| {
                Some(cells.remove(cells.iter().position(|cell| cell.0 == column)?).1)
            };
            let (mut updates, pivot_row) = (vec![take(&mut rows[row])?], std::mem::take(&mut rows[row]));
            let inverse = field.inverse(values[row * size + column]).ok()?;
            for (other, cells) in rows.iter_mut().enumerate() {
                let Some(multiplier) = take(cells) else { continue };
                let factor = field.mul(values[other * size + column], inverse);
                for (target, source) in &pivot_row {
                    values[other * size + target] =
                        field.sub(values[other * size + target], field.mul(factor, values[row * size + target]));
                    let index = cells.binary_search_by_key(target, |cell| cell.0).unwrap_or_else(|index| {
                        cells.insert(index, (*target, Update { slot: plan.slots as u32, products: Vec::new() }));
                        (plan.slots, column_counts[*target]) = (plan.slots + 1, column_counts[*target] + 1);
                        index
                    });
                    cells[index].1.products.push([multiplier.slot, source.slot]);
                }
                products = Some(products + pivot_row.len()).filter(|&products| products <= MAX_PRODUCTS)?;
                updates.push(multiplier);
            }
            let column_len = updates.len();
            pivot_row.iter().for_each(|&(target, _)| column_counts[target] -= 1);
            updates
                .extend(pivot_row.into_iter().map(|(_, update)| update).filter(|update| !update.products.is_empty()));
            plan.pivots.push(Pivot { updates, column_len });
        }
        plan.odd =
            (0..size).map(|i| order[..i].iter().filter(|&&earlier| earlier > order[i]).count()).sum::<usize>() % 2 == 1;
        Some(plan)
    }

    /// The determinants at `count` points, or `None` where a pivot vanished.
    pub fn run<'p>(
        &self,
        entries: &mut Entries,
        count: usize,
        point: impl Fn(usize) -> &'p [u64],
        work: &mut Vec<[Residue; 4]>,
    ) -> [Option<Residue>; BATCH] {
        let (field, lanes) = (entries.field, count.next_multiple_of(4));
        work.clear();
        work.resize(lanes / 4 * self.slots, [Residue::ZERO; 4]);
        for lane in 0..lanes {
            if lane < count {
                entries.move_to(point(lane));
            }
            work[lane / 4 * self.slots..]
                .iter_mut()
                .zip(&entries.values)
                .for_each(|(slot, &value)| slot[lane % 4] = value);
        }
        let mut determinants = [if self.odd { field.neg(field.one()) } else { field.one() }; BATCH];
        let (mut inverses, mut scratch) = ([Residue::ZERO; BATCH], [Residue::ZERO; BATCH]);
        for Pivot { updates, column_len } in &self.pivots {
            for (slots, inverses) in work.chunks_exact_mut(self.slots).zip(inverses.as_chunks_mut().0) {
                updates
                    .iter()
                    .filter(|update| !update.products.is_empty())
                    .for_each(|update| update.apply(&field, slots));
                *inverses = slots[updates[0].slot as usize];
            }
            for (determinant, pivot) in determinants.iter_mut().zip(&mut inverses[..lanes]) {
                *determinant = field.mul(*determinant, *pivot);
                *pivot = if pivot.is_zero() { field.one() } else { *pivot };
            }
            if *column_len > 1 && vector::invert_all(&field, &mut inverses[..lanes], &mut scratch).is_ok() {
                for (slots, inverses) in work.chunks_exact_mut(self.slots).zip(inverses.as_chunks::<4>().0) {
                    for update in &updates[1..*column_len] {
                        slots[update.slot as usize]
                            .iter_mut()
                            .zip(inverses)
                            .for_each(|(entry, &inverse)| *entry = field.mul(*entry, inverse));
                    }
                }
            }
        }
        determinants.map(|determinant| (!determinant.is_zero()).then_some(determinant))
    }
}

impl Update {
    #[inline]
    fn apply(&self, field: &Field, slots: &mut [[Residue; 4]]) {
        let mut sums = [Accumulator::default(); 4];
        for &[a, b] in &self.products {
            let (a, b) = (&slots[a as usize], &slots[b as usize]);
            (0..4).for_each(|lane| sums[lane] = field.accumulate(sums[lane], a[lane], b[lane]));
        }
        slots[self.slot as usize]
            .iter_mut()
            .zip(sums)
            .for_each(|(entry, sum)| *entry = field.sub(*entry, field.reduce(sum)));
    }
}
