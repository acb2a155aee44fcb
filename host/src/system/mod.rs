//! What the operating system has to say: about files, memory and threads.

pub(crate) mod files;
pub(crate) mod memory;
pub(crate) mod threads;
