//! The command line: a thin layer over the library.

mod arguments;
mod bridge;
#[cfg(feature = "mpi")]
mod cluster;
mod destination;
mod ending;
mod examine;
mod load;
#[cfg_attr(not(feature = "wasm"), path = "no_plugins.rs")]
mod plugins;
mod progress;
mod report;
mod run;
mod solve;
mod text;

use std::ffi::OsString;

use arguments::{Arguments, Command, PluginCommand};
use clap::{CommandFactory, Parser};
use load::{Loader, Subject};
use run::Run;
use text::{Text, TextReader};

use crate::blackbox::combined::Combined;
use crate::error::Error;
use crate::job::cancel::Cancel;
use crate::job::names::split_names;
use crate::job::options::Options;
use crate::system::memory;
use crate::system::threads::in_pool;
use crate::tasks::eliminate::Roots;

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
        cluster::run(|workers| in_pool(threads, || run(command, &Loader { cancel, workers }))?)
    });
    #[cfg(not(feature = "mpi"))]
    let outcome = in_pool(threads, || run(command, &Loader { cancel, workers: 0 }));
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
            let mut run = Run::new(job, &input.syntax, &output, loader)?;
            run.options.primitive_only = primitive_only;
            loader.with_input(&input, each, &TextReader::new(&input.syntax, output.quiet), |subject| match subject {
                Subject::Gcd(list) => run.gcd(&[list]),
                Subject::Box(source) if each || !source.outputs().is_empty() => run.factor_each(source),
                Subject::Box(source) => run.factor(source),
            })
        }
        Command::Expand { input, job, output, count } => {
            let run = Run::new(job, &input.syntax, &output, loader)?;
            let texts = TextReader::new(&input.syntax, output.quiet);
            loader.with_input(&input, false, &texts, |subject| run.expand(subject.into_box()?, count))
        }
        Command::Inspect { input, job, output, at } => {
            let run = Run::new(job, &input.syntax, &output, loader)?;
            let texts = TextReader::new(&input.syntax, output.quiet);
            loader.with_input(&input, false, &texts, |subject| run.inspect(subject.into_box()?, at.as_deref()))
        }
        Command::Gcd { paths, expression, arg, syntax, limits, job, output } => {
            let run = Run::new(job, &syntax, &output, loader)?;
            let files = paths.iter().map(|path| load::contents(Some(path), None));
            let inputs = files
                .chain(expression.iter().map(|text| load::contents(None, Some(text))))
                .collect::<Result<_, _>>()?;
            let operands = loader.operands(inputs, &arg, &limits, &TextReader::new(&syntax, output.quiet))?;
            if syntax.explain {
                return Ok(());
            }
            match syntax.vars {
                Some(names) => {
                    let renamed = operands
                        .iter()
                        .map(|operand| Combined::renamed(&**operand, split_names(&names)))
                        .collect::<Result<Vec<_>, _>>()?;
                    run.gcd(&renamed.iter().map(|operand| operand as _).collect::<Vec<_>>())
                }
                None => run.gcd(&operands.iter().map(Box::as_ref).collect::<Vec<_>>()),
            }
        }
        Command::Solve { system, syntax, job, output } => {
            solve::run(&system, &TextReader::new(&syntax, output.quiet), &Run::new(job, &syntax, &output, loader)?)
        }
        Command::Eliminate { system, syntax, job, output } => {
            let run = Run::new(job, &syntax, &output, loader)?;
            let texts = TextReader::new(&syntax, output.quiet);
            let text = Text::new(system.path.as_deref(), system.expression.as_deref())?;
            let (equations, unknowns) = texts.elimination(&text, &text::listed(&system.unknowns)?)?;
            let nonzero = texts.reader.nonzero(&equations, &system.nonzero)?;
            let roots = Roots { nonzero: nonzero.as_ref(), complete: system.complete };
            if syntax.explain { Ok(()) } else { run.eliminate(&equations, &unknowns, roots) }
        }
        Command::Plugin(PluginCommand::Check { input, max_degree }) => {
            let mut options = Options { cancel: loader.cancel.clone(), ..Options::default() };
            options.max_degree = max_degree.unwrap_or(options.max_degree);
            print(&plugins::check(load::module_and_argument(&input)?, &input.limits, &options)?)
        }
        Command::Plugin(PluginCommand::New { name, lang }) => plugins::create(&name, lang),
        Command::Plugin(PluginCommand::List) => print(&plugins::list()?),
        Command::Bridge { new_file: true, .. } => bridge::new_file(),
        Command::Bridge { system, reply: Some(path), .. } => {
            bridge::reply(system, &path, &Options { cancel: loader.cancel.clone(), ..Options::default() })
        }
        Command::Bridge { system, .. } => print(system.package().trim_end()),
        Command::Man { folder } => clap_mangen::generate_to(Arguments::command(), &folder)
            .map_err(|error| Error::Input(format!("cannot write to {}: {error}", folder.display()))),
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
