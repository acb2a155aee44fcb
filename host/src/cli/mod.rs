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
mod scaffold;

use std::ffi::OsString;

use arguments::{Arguments, Command, Input, JobArguments, Output, PluginCommand};
use clap::{CommandFactory, Parser};
use destination::Destination;
use load::Loader;

use crate::blackbox::BlackBox;
use crate::blackbox::wasm::Plugin;
use crate::error::Error;
use crate::job::cancel::Cancel;
use crate::job::options::Options;
use crate::job::stats::Stats;
use crate::output::format::Format;
use crate::system::memory;
use crate::system::threads::in_pool;
use crate::tasks::expand::expand;
use crate::tasks::factor::factor;
use crate::tasks::solve::solve;

pub use ending::Allocator;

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
        Command::Factor { input, job, output, primitive_only } => {
            on_box(&input, job, &output, loader, |source, mut options, destination| {
                options.primitive_only = primitive_only;
                let answer = factor(source, &options)?;
                finish(&output, [&answer.stats]);
                let printer =
                    destination.printer(&answer.variables, answer.factors.iter().map(|factor| &factor.polynomial));
                destination.write(|out| printer.write(&answer, out))
            })
        }
        Command::Expand { input, job, output, count } => {
            on_box(&input, job, &output, loader, |source, options, destination| {
                let expansion = expand(source, &options)?;
                finish(&output, [&expansion.stats]);
                if count {
                    return destination.write(|out| write!(out, "{}", expansion.polynomial.terms().len()));
                }
                let printer = destination.printer(&expansion.variables, [&expansion.polynomial].into_iter());
                destination.write(|out| printer.write_expansion(&expansion, out))
            })
        }
        Command::Inspect { input, job, output, at } => {
            on_box(&input, job, &output, loader, |source, options, destination| {
                if options.checkpoint.is_some() || output.stats || !matches!(output.format, Format::Text | Format::Json)
                {
                    return Err(Error::Input("inspect writes text or json, and has no --checkpoint or --stats".into()));
                }
                let text = examine::inspect(source, at.as_deref(), &options, output.format == Format::Json)?;
                finish(&output, []);
                destination.write(|out| out.write_all(text.as_bytes()))
            })
        }
        Command::Solve { matrix, rhs, vars, atoms, job, output } => {
            let destination = Destination::new(&output, job.checkpoint.as_deref())?;
            let [matrix, rhs] = load::system(&matrix, &rhs, &load::reader(vars, atoms))?;
            let solution = solve(&matrix, &rhs, &options(job, &output, loader))?;
            finish(
                &output,
                [&solution[0].denominator.stats].into_iter().chain(solution.iter().map(|x| &x.numerator.stats)),
            );
            let factors = solution.iter().flat_map(|x| x.numerator.factors.iter().chain(&x.denominator.factors));
            let printer =
                destination.printer(&solution[0].numerator.variables, factors.map(|factor| &factor.polynomial));
            destination.write(|out| printer.write_solution(&solution, out))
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

fn on_box(
    input: &Input,
    job: JobArguments,
    output: &Output,
    loader: &Loader,
    work: impl FnOnce(&dyn BlackBox, Options, Destination) -> Result<(), Error>,
) -> Result<(), Error> {
    let destination = Destination::new(output, job.checkpoint.as_deref())?;
    let options = options(job, output, loader);
    loader.with_box(input, |source| work(source, options, destination))
}

fn options(job: JobArguments, output: &Output, loader: &Loader) -> Options {
    let mut options = Options::default();
    options.order = job.order.as_deref().map(crate::job::names::split_names).unwrap_or_default();
    if let Some(main) = job.main_var {
        options.order.retain(|name| *name != main);
        options.order.insert(0, main);
    }
    options.opaque = job.opaque;
    options.method = job.method;
    options.seed = job.seed;
    options.threads = loader.threads(job.threads);
    options.max_degree = job.max_degree.unwrap_or(options.max_degree);
    options.max_memory = job.max_memory.unwrap_or(options.max_memory);
    options.checkpoint = job.checkpoint;
    options.cancel = loader.cancel.clone();
    options.progress = progress::observer(output);
    options
}

fn finish<'a>(output: &Output, stats: impl IntoIterator<Item = &'a Stats>) {
    progress::clear();
    stats.into_iter().filter(|_| output.stats).for_each(report::stats);
}

fn print(text: &str) -> Result<(), Error> {
    destination::to_stdout(&|out| out.write_all(text.as_bytes()))
}
