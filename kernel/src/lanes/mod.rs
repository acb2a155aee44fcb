//! One computation at many points at once.
//!
//! A [`Block`] holds one residue for each of up to [`WIDTH`] points, its *lanes*. Every operation
//! acts on all lanes, so they share its bookkeeping, and an inversion. Modulo a prime from
//! [`random_for_lanes`](crate::prime::random_for_lanes) they use vector instructions, where the processor has them.
//!
//! ```
//! use henselbox_kernel::Field;
//! use henselbox_kernel::lanes::{Block, Lanes};
//!
//! let field = Field::new(101)?;
//! let lanes = Lanes::new(&field).with_len(2);
//! let [mut x, mut y] = [Block::ZERO; 2];
//! lanes.load([3, 10], &mut x);
//! lanes.add_products(&x, [(&x, &x)], &mut y);
//! assert_eq!(lanes.values(&y)[..2], [12, 9]);
//! # Ok::<(), henselbox_kernel::Error>(())
//! ```

mod scalar;

use crate::dispatch::{is_vectorized, return_from_doubles};
use crate::scratch::assign;
use crate::{Field, Residue, vector};

/// The lanes of a block.
pub const WIDTH: usize = 32;

/// A residue in each lane, in a form that only the [`Lanes`] that made it can read.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub struct Block(pub(crate) [Residue; WIDTH]);

impl Block {
    /// Zero in every lane, in every field.
    pub const ZERO: Self = Self([Residue::ZERO; WIDTH]);
}

/// One residue for all lanes, from [`Lanes::constant`].
#[derive(Clone, Copy, Debug)]
pub struct Constant(pub(crate) u64);

/// Arithmetic on the first lanes of blocks. What the other lanes hold is unspecified. Results go
/// to `out`, as moving a block costs as much as a product.
#[derive(Clone, Copy, Debug)]
pub struct Lanes {
    field: Field,
    len: usize,
}

impl Lanes {
    /// Arithmetic on all lanes.
    pub fn new(field: &Field) -> Self {
        Self { field: *field, len: WIDTH }
    }

    /// The same arithmetic on at most `len` lanes, which may cost less.
    #[must_use]
    pub fn with_len(self, len: usize) -> Self {
        Self { len: len.min(WIDTH), ..self }
    }

    /// Whether this arithmetic uses vector instructions.
    #[inline]
    pub fn is_vectorized(&self) -> bool {
        is_vectorized(&self.field)
    }

    /// A residue, ready to multiply blocks by.
    #[inline]
    pub fn constant(&self, residue: Residue) -> Constant {
        #[cfg(all(feature = "std", target_arch = "x86_64"))]
        if self.is_vectorized() {
            return Constant((self.field.balanced(residue) as f64).to_bits());
        }
        Constant(residue.0)
    }

    /// These integers, each below p, and then zeros.
    #[inline]
    pub fn load(&self, values: impl IntoIterator<Item = u64>, out: &mut Block) {
        let values = values.into_iter().take(self.len);
        return_from_doubles!(if self.is_vectorized(), lanes::from_integers(&self.field, self.len, values, out));
        for (lane, value) in out.0[..self.len].iter_mut().zip(values.chain(core::iter::repeat(0))) {
            *lane = self.field.residue(value);
        }
    }

    /// The integer in `0..p` that each lane stands for.
    pub fn values(&self, block: &Block) -> [u64; WIDTH] {
        return_from_doubles!(if self.is_vectorized(), lanes::to_integers(&self.field, block));
        block.0.map(|word| self.field.value(word))
    }

    /// These residues, and then zeros.
    #[inline]
    pub fn load_residues(&self, residues: &[Residue], out: &mut Block) {
        let residues = &residues[..residues.len().min(self.len)];
        return_from_doubles!(if self.is_vectorized(), lanes::from_residues(&self.field, residues, out));
        assign(&mut out.0[..self.len], residues);
    }

    /// Fills the start of `out` with the residues in the lanes.
    #[inline]
    pub fn store_residues(&self, block: &Block, out: &mut [Residue]) {
        let len = out.len().min(self.len);
        return_from_doubles!(if self.is_vectorized(), lanes::to_residues(&self.field, block, &mut out[..len]));
        out[..len].copy_from_slice(&block.0[..len]);
    }

    /// `sum` plus the product of each pair, with one reduction in all.
    #[inline]
    pub fn add_products<'a, I>(&self, sum: &Block, pairs: I, out: &mut Block)
    where
        I: IntoIterator<Item = (&'a Block, &'a Block), IntoIter: Clone>,
    {
        return_from_doubles!(if self.is_vectorized(), lanes::add_products(&self.field, self.len, sum, pairs.into_iter(), out));
        scalar::add_products(&self.field, self.len, sum, pairs.into_iter(), out)
    }

    /// `sum` plus each block times its constant, with one reduction in all.
    #[inline]
    pub fn add_multiples<'a, I>(&self, sum: &Block, terms: I, out: &mut Block)
    where
        I: IntoIterator<Item = (Constant, &'a Block), IntoIter: Clone>,
    {
        return_from_doubles!(if self.is_vectorized(), lanes::add_multiples(&self.field, self.len, sum, terms.into_iter(), out));
        scalar::add_multiples(&self.field, self.len, sum, terms.into_iter(), out)
    }

    /// The inverse in each lane, and a bit for each lane that is zero and so has none.
    pub fn invert(&self, block: &Block) -> (Block, u32) {
        if let Some(inverses) = self.invert_nonzero(block) {
            return (inverses, 0);
        }
        let values = self.values(block);
        let zeros = (0..self.len).fold(0, |zeros, lane| zeros | u32::from(values[lane] == 0) << lane);
        let mut patched = Block::ZERO;
        self.load(values.map(|value| value.max(1)), &mut patched);
        self.invert_nonzero(&patched).map_or((Block::ZERO, u32::MAX), |inverses| (inverses, zeros))
    }

    fn invert_nonzero(&self, block: &Block) -> Option<Block> {
        return_from_doubles!(if self.is_vectorized(), lanes::invert(&self.field, self.len, block));
        let mut inverses = *block;
        vector::invert_all(&self.field, &mut inverses.0[..self.len], &mut [Residue::ZERO; WIDTH]).ok()?;
        Some(inverses)
    }
}
