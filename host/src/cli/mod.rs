//! The command line: a thin layer over the library.

mod arguments;
mod destination;
mod load;
mod report;

use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::Parser;
use destination::Destination;
use henselbox::{Cancel, Error, Options};

pub fn main() -> ExitCode {
    let Err(error) = run(Arguments::parse().command, &Cancel::default()) else {
        return ExitCode::SUCCESS;
    };
    report::line(format_args!("henselbox: {error}"));
    ExitCode::from(match error {
        Error::Input(_) => 2,
        Error::Unverified(_) => 4,
        Error::Interrupted => 130,
        _ => 3,
    })
}

fn run(command: Command, cancel: &Cancel) -> Result<(), Error> {
    match command {
        Command::Factor { input, job, output, primitive_only } => {
            let (destination, mut options) = (Destination::new(&output)?, options(job, cancel));
            options.primitive_only = primitive_only;
            let answer = henselbox::factor(&*load::black_box(&input, cancel)?, &options)?;
            if output.stats {
                report::stats(&answer.stats);
            }
            let printer =
                destination.printer(&answer.variables, answer.factors.iter().map(|factor| &factor.polynomial));
            destination.write(|out| printer.write(&answer, out))
        }
    }
}

fn options(job: arguments::Job, cancel: &Cancel) -> Options {
    let mut options = Options::default();
    options.order = job.order.as_deref().map(henselbox::split_names).unwrap_or_default();
    if let Some(main) = job.main_var {
        options.order.retain(|name| *name != main);
        options.order.insert(0, main);
    }
    (options.opaque, options.method, options.seed, options.threads) =
        (job.opaque, job.method.into(), job.seed, job.threads);
    options.max_degree = job.max_degree.unwrap_or(options.max_degree);
    options.max_memory = job.max_memory.unwrap_or(options.max_memory);
    (options.checkpoint, options.cancel) = (job.checkpoint, cancel.clone());
    options
}
