//! The ways from the input to the values of the unknown cells, one in each file.
//!
//! An expanded input gives whole images from its [`terms`]. For a box, [`probes`] takes the
//! [`ImageMethod`](method::ImageMethod) that needs the fewest.

mod constants;
#[cfg(test)]
mod fixture;
mod grid;
mod linear;
mod lu;
mod method;
pub(crate) mod probes;
mod residual;
mod root;
mod rows;
mod split;
mod staircase;
pub(crate) mod terms;

use std::ops::Range;

use henselbox_kernel::Residue;

use self::probes::ProbedImages;
use self::terms::TermImages;
use super::stage::Stage;
use crate::error::Attempt;
use crate::job::dice::Dice;

/// Where the images come from.
pub(super) enum ImageSource<'a> {
    Probed(ProbedImages<'a>),
    Terms(TermImages),
}

impl ImageSource<'_> {
    /// Prepares for so many images.
    pub fn reach(&mut self, images: usize) -> Attempt<()> {
        match self {
            Self::Terms(_) => Ok(()),
            Self::Probed(probed) => probed.reach(images),
        }
    }

    /// The values of the stage's unknown cells, image by image, in batches.
    pub fn fetch(&mut self, stage: &Stage, images: Range<usize>, dice: &mut Dice) -> Attempt<Vec<Vec<Residue>>> {
        match self {
            Self::Terms(terms) => terms.images(stage, images),
            Self::Probed(probed) => probed.images(stage, images, dice),
        }
    }
}
