//! Long products in Z\[x\], by Kronecker's substitution.
//!
//! Coefficients are cut into pieces so short that one transform holds their products exactly. Short
//! operands are packed into one big integer instead.

use std::sync::LazyLock;

use dashu_base::BitTest;
use dashu_int::UBig;
use henselbox_kernel::owned::Ring;
use henselbox_kernel::{Field, Residue};

/// A prime c 2^26 + 1 that vector lanes can use, and the bits that it exceeds.
const PRIME: u64 = 1090714259685377;
const PRIME_BITS: usize = 49;
/// The bits of a packed operand from which the transform is faster, and the most pieces that it takes.
const TRANSFORM_CUTOFF: usize = 4000;
const MAX_PIECES: usize = 1 << 26;

/// Its tables are the same for every job.
static RING: LazyLock<Option<Ring>> = LazyLock::new(|| Field::new(PRIME).ok().map(Ring::new));

/// The product of two nonempty polynomials, cut or padded to `len`.
pub(super) fn product(a: &[UBig], b: &[UBig], len: usize) -> Vec<UBig> {
    let shorter = a.len().min(b.len());
    let spacing = bits(a) + bits(b) + shorter.bit_len();
    let fast = (shorter * spacing >= TRANSFORM_CUTOFF).then(|| by_transform(a, b, len)).flatten();
    let mut coefficients = fast.unwrap_or_else(|| {
        let packed = UBig::from_chunks(a.iter(), spacing) * UBig::from_chunks(b.iter(), spacing);
        packed.to_chunks(spacing).into_vec()
    });
    coefficients.resize(len, UBig::ZERO);
    coefficients
}

fn bits(f: &[UBig]) -> usize {
    f.iter().map(UBig::bit_len).max().unwrap_or(0).max(1)
}

fn by_transform(a: &[UBig], b: &[UBig], len: usize) -> Option<Vec<UBig>> {
    let ring = RING.as_ref()?;
    let sizes = [bits(a), bits(b)];
    let summands = |width: usize| a.len().min(b.len()) * sizes[0].min(sizes[1]).div_ceil(width);
    let width = (1..PRIME_BITS / 2).rfind(|&width| 2 * width + summands(width).bit_len() <= PRIME_BITS)?;
    let stride = sizes[0].div_ceil(width) + sizes[1].div_ceil(width) - 1;
    if (a.len() + b.len()) * stride > MAX_PIECES {
        return None;
    }
    let [a, b] = [a, b].map(|f| cut(ring.field(), f, width, stride));
    let pieces = ring.mul(&a, &b).ok()?;
    Some(pieces.chunks(stride).take(len).map(|pieces| join(ring.field(), pieces, width)).collect())
}

/// The pieces of `width` bits of each coefficient, which start `stride` apart.
fn cut(field: &Field, f: &[UBig], width: usize, stride: usize) -> Vec<Residue> {
    let mut pieces = vec![Residue::ZERO; f.len() * stride];
    for (coefficient, pieces) in f.iter().zip(pieces.chunks_exact_mut(stride)) {
        let mut words = coefficient.as_words().iter();
        let mut buffer = 0u128;
        let mut buffered = 0;
        for piece in &mut pieces[..coefficient.bit_len().div_ceil(width)] {
            if buffered < width {
                buffer |= words.next().map_or(0, |&word| u128::from(word)) << buffered;
                buffered += dashu_int::Word::BITS as usize;
            }
            *piece = field.residue(buffer as u64 & ((1 << width) - 1));
            buffer >>= width;
            buffered -= width;
        }
    }
    pieces
}

/// The sum of the pieces, each shifted by `width` bits more than the last.
fn join(field: &Field, pieces: &[Residue], width: usize) -> UBig {
    const WORD_BITS: usize = dashu_int::Word::BITS as usize;
    let mut words = Vec::with_capacity(pieces.len() * width / WORD_BITS + 4);
    let mut sum = 0u128;
    let mut shift = 0;
    for &piece in pieces {
        sum += u128::from(field.value(piece)) << shift;
        shift += width;
        if shift >= WORD_BITS {
            words.push(sum as dashu_int::Word);
            sum >>= WORD_BITS;
            shift -= WORD_BITS;
        }
    }
    words.extend((0..128).step_by(WORD_BITS).map(|shift| (sum >> shift) as dashu_int::Word));
    UBig::from_words(&words)
}
