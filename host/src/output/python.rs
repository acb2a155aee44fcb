//! Keeping an answer within what CPython compiles.
//!
//! Its compiler recurses once for each operator of a chain, and it reads at most 4,300 digits. So
//! long sums and products are nested in groups, and long numbers are written in parts.

/// The operands of a group, and the groups of a group of groups.
const GROUP: usize = 64;
/// Chains up to this length stay flat.
const FLAT: usize = 256;
const MAX_DIGITS: usize = 4000;

/// How many groups open before operand `index` of a chain of `len`, and how many close after it.
pub(super) fn groups_around(index: usize, len: usize) -> (usize, usize) {
    let sizes = std::iter::successors(Some(GROUP), |size| size.checked_mul(GROUP));
    let sizes = sizes.take_while(|&size| len > FLAT && size < len);
    let opening = sizes.clone().filter(|&size| index.is_multiple_of(size)).count();
    let closing = sizes.filter(|&size| (index + 1).is_multiple_of(size) || index + 1 == len).count();
    (opening, closing)
}

/// An integer, given by its sign and digits.
pub(super) fn integer(text: &str) -> String {
    let digits = text.trim_start_matches('-');
    if digits.len() <= MAX_DIGITS {
        return text.into();
    }
    let part = |(index, part): (usize, &[u8])| {
        let part = String::from_utf8_lossy(part);
        let significant = Some(part.trim_start_matches('0')).filter(|part| !part.is_empty())?;
        Some(format!("{significant}*10**{}", index * MAX_DIGITS))
    };
    let parts: Vec<_> = digits.as_bytes().rchunks(MAX_DIGITS).enumerate().rev().filter_map(part).collect();
    format!("{}({})", &text[..text.len() - digits.len()], parts.join(" + "))
}
