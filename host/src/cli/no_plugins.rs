//! What stands in for plugins in a build without wasmtime.

use std::path::Path;

use super::arguments::{Language, PluginLimits};
use crate::blackbox::BlackBox;
use crate::error::Error;
use crate::job::cancel::Cancel;
use crate::job::options::Options;

fn refusal<T>() -> Result<T, Error> {
    Err(Error::Input("this build reads only text. For plugins, install it with its default features: cargo install --locked --path host".into()))
}

pub fn builtin(_: &str) -> Result<Vec<u8>, Error> {
    refusal()
}

pub fn list() -> Result<String, Error> {
    refusal()
}

pub fn load(_: [Vec<u8>; 2], _: &PluginLimits, _: &Cancel, _: usize) -> Result<Box<dyn BlackBox>, Error> {
    refusal()
}

pub fn check(_: [Vec<u8>; 2], _: &PluginLimits, _: &Options) -> Result<String, Error> {
    refusal()
}

pub fn create(_: &Path, _: Language) -> Result<(), Error> {
    refusal()
}
