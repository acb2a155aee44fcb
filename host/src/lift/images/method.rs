//! What every way from probes to an image has in common.

use std::ops::Range;

use henselbox_kernel::Residue;

use super::grid::Grid;
use crate::error::Attempt;
use crate::lift::stage::Stage;

/// A way from the values on a grid to the unknown cells.
pub(super) trait ImageMethod: Sync {
    /// The points (x, t), with equal t together.
    fn points(&self) -> &[[Residue; 2]];

    /// Whether the values must be scaled exactly, as the factors are.
    fn needs_scale(&self) -> bool {
        true
    }

    /// The unknown cells of each image, from its `values` at the points.
    fn solve(&self, stage: &Stage, grid: &Grid, images: Range<usize>, values: &mut [Residue]) -> Attempt<Vec<Residue>>;
}
