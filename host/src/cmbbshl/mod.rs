//! CMBBSHL's outer loop (Chen's thesis, chapter 6): levels and content, and recovery over Z.

pub(crate) mod inherit;
pub(crate) mod level;
pub(crate) mod records;
pub(crate) mod recover;
pub(crate) mod roots;
mod run;
pub(crate) mod search;
#[cfg(test)]
mod walkthrough;
