//! Images from probes: the product of the active factors on a grid, and the cheapest way to use it.

use std::ops::Range;

use henselbox_kernel::{Field, Residue, poly, vector};

use super::Step;
use super::known::Known;
use super::linear::Linear;
use super::residual::Residual;
use super::rows::Rows;
use super::stage::Stage;
use super::staircase::Staircase;
use super::track::Track;
use crate::error::{Attempt, Unlucky};
use crate::factor::quotient::divide;
use crate::job::{Dice, Prober, plain};
use crate::poly::{Modular, Monomials};

/// A batch of images has about this many probes.
const BATCH_PROBES: usize = 1024;

/// A way from the values on a grid to the unknown cells.
pub(super) trait Method: Sync {
    /// The points (x, t), with equal t together.
    fn points(&self) -> &[[Residue; 2]];

    /// Whether the values must be scaled exactly, as the factors are.
    fn needs_scale(&self) -> bool {
        true
    }

    /// The unknown cells of each image, from its `values` at the points.
    fn solve(&self, stage: &Stage, grid: &Grid, images: Range<usize>, values: &mut [Residue]) -> Attempt<Vec<Residue>>;
}

/// Points at which tracks are evaluated.
pub(super) struct Grid<'a> {
    field: Field,
    points: &'a [[Residue; 2]],
    /// For each run of points with one t, the first `height` powers of t + `offset`.
    powers: Vec<Residue>,
    height: usize,
}

impl<'a> Grid<'a> {
    pub fn new(field: &Field, points: &'a [[Residue; 2]], offset: Residue, height: usize) -> Self {
        let mut powers = Vec::new();
        for run in points.chunk_by(|a, b| a[1] == b[1]) {
            let start = powers.len();
            powers.resize(start + height, Residue::ZERO);
            vector::powers(field, field.add(run[0][1], offset), &mut powers[start..]);
        }
        Self { field: *field, points, powers, height }
    }

    /// The known part of a polynomial at every point of every image.
    pub fn evaluate(&self, track: &Track, images: Range<usize>) -> Vec<Residue> {
        let (field, mut values) = (&self.field, Vec::with_capacity(images.len() * self.points.len()));
        let (mut cells, mut in_x) = (Vec::new(), Vec::new());
        for image in images {
            cells.clear();
            cells.extend(track.columns.iter().flatten().map(|cell| cell.get(image).copied().unwrap_or_default()));
            for (run, powers) in self.points.chunk_by(|a, b| a[1] == b[1]).zip(self.powers.chunks_exact(self.height)) {
                let mut start = 0;
                in_x.clear();
                in_x.extend(track.columns.iter().map(|column| {
                    start += column.len();
                    vector::dot(field, &cells[start - column.len()..start], powers)
                }));
                values.extend(run.iter().map(|&[x, _]| poly::evaluate(field, &in_x, x)));
            }
        }
        values
    }
}

pub(super) struct Sampler<'a> {
    step: &'a Step<'a>,
    prober: &'a Prober<'a>,
    /// The factors of earlier levels that change from probe to probe, in powers of x and y.
    divisors: Vec<(Track, u32)>,
    /// The degree of the content in y.
    content_degree: usize,
    /// The inverse of the content at t = 0, if that is the same in every image.
    scale: Option<Residue>,
    /// Where the content is probed otherwise.
    scale_point: [[Residue; 2]; 1],
}

impl<'a> Sampler<'a> {
    pub fn new(
        step: &'a Step<'a>,
        prober: &'a Prober<'a>,
        divisors: &[(Modular<&Monomials>, u32)],
        factors: &[Modular],
        tracks: &[Track],
        images: usize,
        dice: &mut Dice,
    ) -> Attempt<Self> {
        let base = step.base;
        let content_degree = |variable: usize, own: &dyn Fn(usize) -> usize| {
            let primitive = base.multiplicities.iter().enumerate().map(|(index, &times)| times as usize * own(index));
            (base.quotient.degrees[variable] as usize).checked_sub(primitive.sum()).ok_or(Unlucky::Mismatch)
        };
        let free = [&[base.main, step.variable], step.lifted].concat();
        let moving = divisors.iter().filter(|(divisor, _)| divisor.monomials.bounds().any(|(v, _)| free.contains(&v)));
        let track = |divisor: &Modular<_>| {
            Known::track(step, &divisor.substitute(base.quotient.field(), &base.alpha, &free), images)
        };
        let mut sampler = Self {
            step,
            prober,
            divisors: moving.map(|(divisor, times)| Ok((track(divisor)?, *times))).collect::<Attempt<_>>()?,
            content_degree: content_degree(step.variable, &|index| step.shapes[index].height() - 1)?,
            scale: None,
            scale_point: [[dice.residue(base.quotient.field()), Residue::ZERO]],
        };
        if step.lifted.iter().all(|&v| content_degree(v, &|index| factors[index].monomials.bound(v) as usize) == Ok(0))
        {
            sampler.scale = Some(sampler.scales(tracks, 0..1)?[0]);
        }
        Ok(sampler)
    }

    /// The unknown cells of these images, in batches.
    pub fn images(&self, stage: &Stage, images: Range<usize>, dice: &mut Dice) -> Attempt<Vec<Vec<Residue>>> {
        let (field, method) = (stage.field(), self.cheapest(stage, images.start, dice)?);
        let is_passive = |index: &usize| stage.active.iter().all(|factor| factor.index != *index);
        let passive: Vec<_> = (0..stage.tracks.len()).filter(is_passive).collect();
        let (grids, probes) = (self.grids(stage.tracks, method.points()), method.points().len());
        stage.in_batches(images, (BATCH_PROBES / probes).min(128), |batch| {
            let mut values = self.sample(&grids, stage.tracks, &passive, batch.clone())?;
            if method.needs_scale() {
                let scales = self.scales(stage.tracks, batch.clone())?;
                values.chunks_mut(probes).zip(scales).for_each(|(values, scale)| vector::scale(field, values, scale));
            }
            method.solve(stage, &grids[0], batch, &mut values)
        })
    }

    /// The method with the fewest probes for an image, among those that apply.
    fn cheapest(&self, stage: &Stage, image: usize, dice: &mut Dice) -> Attempt<Box<dyn Method>> {
        let (levers, axes) = (self.prober.job.levers, dice.axes(stage.field()));
        let cost =
            |method: &dyn Method| method.points().len() + usize::from(method.needs_scale() && self.scale.is_none());
        let mut best: Box<dyn Method> = Box::new(Staircase::new(stage, self.content_degree, axes));
        let rows = levers.rows.then(|| Rows::new(stage, axes)).filter(|rows| cost(rows) < cost(&*best));
        best = rows.map_or(best, |rows| Box::new(rows));
        if self.content_degree == 0 {
            let residual =
                Residual::new(stage, axes).filter(|residual| levers.residual && cost(residual) <= cost(&*best));
            best = residual.map_or(best, |residual| Box::new(residual));
            let linear = if levers.linear { Linear::new(stage, best.points().len(), image, dice) } else { None };
            best = linear.map_or(best, |linear| Box::new(linear));
        }
        Ok(best)
    }

    /// The grids for tracks in powers of t, and in powers of y.
    fn grids<'p>(&self, tracks: &[Track], points: &'p [[Residue; 2]]) -> [Grid<'p>; 2] {
        let field = self.step.base.quotient.field();
        let heights =
            [tracks.iter().map(Track::height).max(), self.divisors.iter().map(|(track, _)| track.height()).max()];
        [0, 1].map(|k| Grid::new(field, points, [Residue::ZERO, self.step.origin()][k], heights[k].unwrap_or(1)))
    }

    fn scales(&self, tracks: &[Track], images: Range<usize>) -> Attempt<Vec<Residue>> {
        let field = self.step.base.quotient.field();
        let mut scales = vec![self.scale.unwrap_or(field.one()); images.len()];
        if self.scale.is_none() {
            let all: Vec<_> = (0..tracks.len()).collect();
            divide(field, &mut scales, self.sample(&self.grids(tracks, &self.scale_point), tracks, &all, images)?)?;
        }
        Ok(scales)
    }

    /// The box at every point of every image, over the divisors and the `passive` factors.
    fn sample(
        &self,
        [in_t, in_y]: &[Grid; 2],
        tracks: &[Track],
        passive: &[usize],
        images: Range<usize>,
    ) -> Attempt<Vec<Residue>> {
        let (step, base, field) = (self.step, self.step.base, &in_t.field);
        let offsets: Vec<_> =
            in_t.points.iter().map(|&[x, t]| [x, field.add(t, step.origin())].map(|c| field.value(c))).collect();
        let (count, mut point) = (images.len() * offsets.len(), plain(field, &base.alpha));
        let mut powers: Vec<_> =
            step.lifted.iter().map(|&variable| field.pow(step.beta[variable], images.start as u64)).collect();
        let mut points = Vec::with_capacity(count * point.len());
        for _ in images.clone() {
            for (power, &variable) in powers.iter_mut().zip(step.lifted) {
                *power = field.mul(*power, step.beta[variable]);
                point[variable] = field.value(*power);
            }
            for &[x, y] in &offsets {
                (point[base.main], point[step.variable]) = (x, y);
                points.extend_from_slice(&point);
            }
        }
        let mut values = self.prober.probe(field, &points, count)?;
        let own = passive.iter().map(|&index| (in_t, &tracks[index], base.multiplicities[index]));
        let mut product = None::<Vec<Residue>>;
        for (grid, track, times) in own.chain(self.divisors.iter().map(|(track, times)| (in_y, track, *times))) {
            let product = product.get_or_insert_with(|| vec![field.one(); count]);
            let powers = grid
                .evaluate(track, images.clone())
                .into_iter()
                .map(|value| if times == 1 { value } else { field.pow(value, times.into()) });
            product.iter_mut().zip(powers).for_each(|(product, power)| *product = field.mul(*product, power));
        }
        if let Some(product) = product {
            divide(field, &mut values, product)?;
        }
        Ok(values)
    }
}
