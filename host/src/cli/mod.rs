//! The command line: a thin layer over the library.

mod arguments;
#[cfg(feature = "mpi")]
mod cluster;
mod destination;
mod ending;
mod examine;
mod load;
mod progress;
mod report;
mod run;
mod scaffold;

use std::ffi::OsString;

use arguments::{Arguments, Command, PluginCommand};
use clap::{CommandFactory, Parser};
use load::Loader;
use run::Run;

use crate::blackbox::wasm::Plugin;
use crate::error::Error;
use crate::job::cancel::Cancel;
use crate::job::names::split_names;
use crate::job::options::Options;
use crate::system::memory;
use crate::system::threads::in_pool;

pub use ending::Allocator;
pub use examine::inspect;

/// Runs the command that `words` spell out, from the program's name on, and returns its exit status.
/// It takes over the process's signals, and may end the process itself.
pub fn main(words: impl IntoIterator<Item = OsString>) -> u8 {
    let command = Arguments::parse_from(words).command;
    let cancel = Cancel::default();
    let job = command.job();
    ending::watch_signals(cancel.clone());
    ending::watch_memory(cancel.clone(), job.and_then(|job| job.max_memory).unwrap_or_else(memory::default_limit));
    // Compiling a plugin and printing keep to --threads too, and nothing runs on the main thread's stack.
    let threads = job.and_then(|job| job.threads);
    #[cfg(feature = "mpi")]
    let outcome = in_pool(Some(1), || {
        let threads = threads.or_else(|| std::thread::available_parallelism().ok().map(usize::from));
        cluster::run(|cluster| in_pool(threads, || run(command, &Loader { cancel, cluster }))?)
    });
    #[cfg(not(feature = "mpi"))]
    let outcome = in_pool(threads, || run(command, &Loader { cancel }));
    let Err(error) = outcome.flatten() else { return 0 };
    progress::clear();
    if error == Error::Interrupted {
        // Another thread is saving the checkpoint, and then exits.
        loop {
            std::thread::park();
        }
    }
    report::line(format_args!("henselbox: {error}"));
    ending::exit_status(&error)
}

fn run(command: Command, loader: &Loader) -> Result<(), Error> {
    match command {
        Command::Factor { input, job, output, primitive_only, each } => {
            let mut run = Run::new(job, &output, loader)?;
            run.options.primitive_only = primitive_only;
            loader.with_box(&input, each, |source| {
                if each || !source.outputs().is_empty() { run.factor_each(source) } else { run.factor(source) }
            })
        }
        Command::Expand { input, job, output, count } => {
            let run = Run::new(job, &output, loader)?;
            loader.with_box(&input, false, |source| run.expand(source, count))
        }
        Command::Inspect { input, job, output, at } => {
            let run = Run::new(job, &output, loader)?;
            loader.with_box(&input, false, |source| run.inspect(source, at.as_deref()))
        }
        Command::Solve { matrix, rhs, only, vars, atoms, job, output } => {
            let run = Run::new(job, &output, loader)?;
            let [matrix, rhs] = load::system(&matrix, &rhs, &load::reader(vars, atoms))?;
            let only: Option<Vec<_>> = only.map(|only| only.iter().map(|unknown| unknown.get() - 1).collect());
            run.solve(&matrix, &rhs, only.as_deref())
        }
        Command::Eliminate { system, expression, unknowns, vars, atoms, job, output } => {
            let run = Run::new(job, &output, loader)?;
            let unknowns = split_names(&unknowns);
            let vars = vars.map(|vars| {
                split_names(&vars).into_iter().filter(|name| !unknowns.contains(name)).chain(unknowns.clone())
            });
            let mut reader = load::reader(vars.map(|names| names.collect::<Vec<_>>().join(",")), atoms);
            reader.symbols.clone_from(&unknowns);
            run.eliminate(&load::equations(system.as_deref(), expression, &reader)?, &unknowns)
        }
        Command::Plugin(PluginCommand::Check { input, max_degree }) => {
            let (plugin, module) = loader.plugin(&input)?;
            let mut options = Options::default();
            options.max_degree = max_degree.unwrap_or(options.max_degree);
            print(&examine::check(&plugin, &module, &options)?)
        }
        Command::Plugin(PluginCommand::New { name, lang }) => scaffold::create(&name, lang),
        Command::Plugin(PluginCommand::List) => {
            let lines =
                Plugin::builtins().map(|(name, description)| format!("builtin:{name:<12} --arg N   {description}"));
            print(&lines.collect::<Vec<_>>().join("\n"))
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "henselbox", &mut script);
            print(String::from_utf8_lossy(&script).trim_end())
        }
    }
}

fn print(text: &str) -> Result<(), Error> {
    destination::to_stdout(&|out| out.write_all(text.as_bytes()))
}
