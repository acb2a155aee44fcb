//! Writing lists within lists.

use std::io::{self, Write};

use crate::formula::list::Nesting;

/// Writes the lists with these three marks, and each item by its position among all.
pub(super) fn write_steps(
    steps: &[Nesting],
    [open, between, close]: [&str; 3],
    out: &mut dyn Write,
    write_item: impl Fn(usize, &mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut items = 0;
    let mut is_first = true;
    for &step in steps {
        if !is_first && step != Nesting::Close {
            write!(out, "{between}")?;
        }
        match step {
            Nesting::Open => write!(out, "{open}")?,
            Nesting::Close => write!(out, "{close}")?,
            Nesting::Item => write_item(items, out)?,
        }
        items += usize::from(step == Nesting::Item);
        is_first = step == Nesting::Open;
    }
    Ok(())
}
