//! All that the command does with wasmtime.

mod check;
mod scaffold;

use std::time::Duration;

use super::arguments::PluginLimits;
use crate::blackbox::BlackBox;
use crate::blackbox::wasm::{Plugin, Sandbox};
use crate::error::Error;
use crate::job::cancel::Cancel;
use crate::job::options::Options;

pub use scaffold::create;

pub fn builtin(name: &str) -> Result<Vec<u8>, Error> {
    Ok(Plugin::builtin(name)?.to_vec())
}

pub fn list() -> Result<String, Error> {
    let lines = Plugin::builtins().map(|(name, description)| format!("builtin:{name:<12} --arg N   {description}"));
    Ok(lines.collect::<Vec<_>>().join("\n"))
}

/// The box of a module and its argument, which may have `workers` to run on.
pub fn load(
    [module, argument]: [Vec<u8>; 2],
    limits: &PluginLimits,
    cancel: &Cancel,
    workers: usize,
) -> Result<Box<dyn BlackBox>, Error> {
    let sandbox = sandbox(limits, cancel)?;
    let plugin = Plugin::new(&module, &argument, &sandbox)?;
    #[allow(clippy::match_single_binding, reason = "MPI adds an arm")]
    match workers {
        #[cfg(feature = "mpi")]
        1.. => Ok(Box::new(crate::blackbox::remote::RemotePlugin::new(plugin, module, argument, &sandbox))),
        _ => Ok(Box::new(plugin)),
    }
}

pub fn check([module, argument]: [Vec<u8>; 2], limits: &PluginLimits, options: &Options) -> Result<String, Error> {
    check::check(&Plugin::new(&module, &argument, &sandbox(limits, &options.cancel)?)?, &module, options)
}

fn sandbox(limits: &PluginLimits, cancel: &Cancel) -> Result<Sandbox, Error> {
    let mut sandbox = Sandbox::default();
    if let Some(seconds) = limits.probe_timeout {
        let timeout = Duration::try_from_secs_f64(seconds).ok().filter(|timeout| !timeout.is_zero());
        sandbox.probe_timeout =
            timeout.ok_or_else(|| Error::Input("--probe-timeout must be a positive number of seconds".into()))?;
    }
    sandbox.memory = limits.plugin_memory.unwrap_or(sandbox.memory);
    sandbox.wide_arithmetic = !limits.no_wide_arithmetic;
    sandbox.cancel = cancel.clone();
    Ok(sandbox)
}
