//! The commands and their options.

use std::path::PathBuf;
use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::error::Error;
use crate::input::dialect_names;
use crate::job::options::Method;
use crate::output::format::Format;

const EXAMPLES: &str = "\
Examples:
  henselbox factor -e 'x^2 - y^2'
  henselbox factor matrix.csv --format maple -o factors.mpl
  henselbox factor builtin:toeplitz --arg 14 --stats

Exit status: 0 a verified answer; 2 bad usage or input; 3 the box misbehaved, or a limit was hit;
4 no verified answer after the retries; 130 interrupted.";

/// Factors polynomials that are too large to expand, from their values modulo primes.
#[derive(Parser)]
#[command(name = "henselbox", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find the irreducible factors of a polynomial or a rational function
    #[command(after_help = EXAMPLES)]
    Factor {
        /// Find only the factors that involve the main variable (by default the first)
        #[arg(long)]
        primitive_only: bool,
        /// Factor every entry of a list or a matrix, or every definition of a file
        #[arg(long, conflicts_with = "max_minor")]
        each: bool,
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        job: JobArguments,
        #[command(flatten)]
        output: Output,
    },
    /// Show the degrees of a polynomial and of its factors, without finding their terms
    #[command(after_help = "Example:\n  henselbox inspect -e '[[x,y],[y,x]]' --at 3,1/2")]
    Inspect {
        /// Also give the value and the partial derivatives at this point: 1,2/3 or x=1,y=2/3
        #[arg(long, value_name = "POINT", allow_hyphen_values = true)]
        at: Option<String>,
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        job: JobArguments,
        #[command(flatten)]
        output: Output,
    },
    /// Find the terms of the polynomial itself
    #[command(after_help = "Example:\n  henselbox expand builtin:toeplitz --arg 10 --count")]
    Expand {
        /// Give only the number of terms
        #[arg(long)]
        count: bool,
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        job: JobArguments,
        #[command(flatten)]
        output: Output,
    },
    /// Find the common factors of polynomials, without the others
    #[command(after_help = "Example:\n  henselbox gcd -e 'x^4 - y^4' -e 'x^6 - y^6'")]
    Gcd {
        /// Plugins, builtin:NAME, text files with an expression or a matrix, or - for standard input
        #[arg(value_name = "INPUT", required_unless_present = "expression")]
        paths: Vec<PathBuf>,
        /// A text itself; it may be repeated
        #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true)]
        expression: Vec<String>,
        /// The argument of all plugins, or if it is repeated, of each in turn
        #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
        arg: Vec<String>,
        #[command(flatten)]
        syntax: Syntax,
        #[command(flatten)]
        limits: PluginLimits,
        #[command(flatten)]
        job: JobArguments,
        #[command(flatten)]
        output: Output,
    },
    /// Solve linear equations with parameters, in factored form
    #[command(after_help = "Examples:
  henselbox solve -e '[a*x + y = 1, x - y = b]' --unknowns x,y
  henselbox solve box.kira.gz --only @targets --free @masters --format mathematica
  henselbox solve matrix.csv rhs.csv --format maple

Each list may be @FILE, with commas, lines or braces. In it, G stands for every G[...].")]
    Solve {
        #[command(flatten)]
        system: System,
        #[command(flatten)]
        syntax: Syntax,
        #[command(flatten)]
        job: JobArguments,
        #[command(flatten)]
        output: Output,
    },
    /// Find the conditions on the other variables under which equations have a common root
    #[command(after_help = "Example:\n  echo '[x + y = a, x - y = b, x*y = c]' | henselbox eliminate - --unknowns x,y")]
    Eliminate {
        #[command(flatten)]
        system: Eliminated,
        #[command(flatten)]
        syntax: Syntax,
        #[command(flatten)]
        job: JobArguments,
        #[command(flatten)]
        output: Output,
    },
    /// Create, check and list plugins
    #[command(subcommand)]
    Plugin(PluginCommand),
    /// Print a package that lets an algebra system call henselbox
    #[command(after_help = "Example:\n  henselbox bridge pari > henselbox.gp")]
    Bridge {
        #[arg(value_enum)]
        system: BridgedSystem,
        /// For the package: create a file for a request
        #[arg(long, hide = true)]
        new_file: bool,
        /// For the package: answer this request, and remove it
        #[arg(long, hide = true)]
        reply: Option<PathBuf>,
    },
    /// Write the manual pages into a folder
    #[command(hide = true)]
    Man { folder: PathBuf },
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(henselbox completions bash)")]
    Completions { shell: clap_complete::Shell },
}

impl Command {
    pub fn job(&self) -> Option<&JobArguments> {
        match self {
            Self::Factor { job, .. }
            | Self::Inspect { job, .. }
            | Self::Expand { job, .. }
            | Self::Eliminate { job, .. }
            | Self::Gcd { job, .. }
            | Self::Solve { job, .. } => Some(job),
            Self::Plugin(_) | Self::Bridge { .. } | Self::Man { .. } | Self::Completions { .. } => None,
        }
    }
}

#[derive(Subcommand)]
#[expect(clippy::large_enum_variant, reason = "a process has one")]
pub enum PluginCommand {
    /// Write a project that builds a plugin
    #[command(
        after_help = "Example:\n  henselbox plugin new mybox && mybox/build && henselbox factor mybox/mybox.wasm"
    )]
    New {
        /// The folder to create
        name: PathBuf,
        /// The language of the box
        #[arg(long, value_enum, default_value = "rust")]
        lang: Language,
    },
    /// Check that a plugin follows the ABI and gives polynomials or fractions, and measure its speed
    #[command(after_help = "Example:\n  henselbox plugin check builtin:cyclic --arg 6")]
    Check {
        /// The highest total degree [default: 10000]
        #[arg(long, value_name = "N")]
        max_degree: Option<u32>,
        #[command(flatten)]
        input: Input,
    },
    /// Describe the bundled plugins
    List,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum BridgedSystem {
    Mathematica,
    Singular,
    Pari,
    Maxima,
    Macaulay2,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Language {
    Rust,
    C,
}

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct Input {
    /// A .wasm or .wat plugin, builtin:NAME, a text file with an expression or a matrix, or - for standard input
    #[arg(value_name = "INPUT", required_unless_present = "expression")]
    pub path: Option<PathBuf>,
    /// The text itself, instead of a file
    #[arg(short, long, value_name = "TEXT", conflicts_with = "path", allow_hyphen_values = true)]
    pub expression: Option<String>,
    /// Of a rectangular or singular matrix, take a nonsingular minor of full rank
    #[arg(long)]
    pub max_minor: bool,
    /// The plugin's argument
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub arg: Option<String>,
    /// The plugin's argument, from a file
    #[arg(long, value_name = "FILE", conflicts_with = "arg")]
    pub arg_file: Option<PathBuf>,
    #[command(flatten)]
    pub syntax: Syntax,
    #[command(flatten)]
    pub limits: PluginLimits,
}

#[derive(Args)]
pub struct System {
    /// A file with equations, a folder of Kira's files, or - for standard input; before RHS, a file with a matrix
    #[arg(value_name = "SYSTEM", required_unless_present = "expression")]
    pub path: Option<PathBuf>,
    /// A file with the right-hand side, as a row or a column, or with several as columns
    pub rhs: Option<PathBuf>,
    /// The equations themselves, instead of a file
    #[arg(short, long, value_name = "TEXT", conflicts_with = "path", allow_hyphen_values = true)]
    pub expression: Option<String>,
    /// The unknowns; each is solved in terms of later ones [default: those that the text names]
    #[arg(long, value_name = "X,Y", conflicts_with = "rhs")]
    pub unknowns: Vec<String>,
    /// Find only these unknowns; those of a matrix are counted from 1
    #[arg(long, value_name = "X,Y")]
    pub only: Vec<String>,
    /// Leave these unknowns free, where the equations allow
    #[arg(long, value_name = "X,Y")]
    pub free: Vec<String>,
}

#[derive(Args)]
pub struct Eliminated {
    /// A file with a list of polynomials or equations, or with their definitions; or - for standard input
    #[arg(value_name = "SYSTEM", required_unless_present = "expression")]
    pub path: Option<PathBuf>,
    /// The text itself, instead of a file
    #[arg(short, long, value_name = "TEXT", conflicts_with = "path", allow_hyphen_values = true)]
    pub expression: Option<String>,
    /// The variables to eliminate, or @FILE [default: those that the text names]
    #[arg(long, value_name = "X,Y")]
    pub unknowns: Vec<String>,
    /// Count only the roots at which these, in plain text, are not zero
    #[arg(long, value_name = "F,G", allow_hyphen_values = true)]
    pub nonzero: Vec<String>,
    /// For n + 1 equations: give every factor of one Dixon minor, so that one of them vanishes at every common root
    #[arg(long)]
    pub complete: bool,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Reading")]
pub struct Syntax {
    /// The variables of the answer, in order; a plugin's can also be renamed
    #[arg(long, value_name = "A,B,C")]
    pub vars: Option<String>,
    /// Read each call that is not computed, such as sin(t), as a variable of its own
    #[arg(long)]
    pub atoms: bool,
    /// Read by this system's rules alone [default: the system that the text shows]
    #[arg(long, value_name = "SYSTEM", value_parser = PossibleValuesParser::new(dialect_names()))]
    pub from: Option<String>,
    /// Define a name before the text; it may be repeated
    #[arg(long, value_name = "NAME=VALUE")]
    pub define: Vec<String>,
    /// Adjoin I, sqrt(2), root(2,3), or a root w of a polynomial such as 'w^4 - w^2 + 1'; it may be repeated
    #[arg(long, value_name = "NUMBER", allow_hyphen_values = true)]
    pub extension: Vec<String>,
    /// Print how the text is read, and stop
    #[arg(long)]
    pub explain: bool,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Plugins")]
pub struct PluginLimits {
    /// The time that a plugin may take for one probe [default: 60]
    #[arg(long, value_name = "SECONDS")]
    pub probe_timeout: Option<f64>,
    /// The memory of each instance of a plugin [default: 1024]
    #[arg(long, value_name = "MIB")]
    pub plugin_memory: Option<u64>,
    /// Refuse plugins that use wasm's wide arithmetic, a tier-2 feature of wasmtime
    #[arg(long)]
    pub no_wide_arithmetic: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Method")]
pub struct JobArguments {
    /// The main variable [default: automatic]
    #[arg(long, value_name = "X")]
    pub main_var: Option<String>,
    /// The order of lifting, from the main variable on; the rest is automatic
    #[arg(long, value_name = "A,B,C")]
    pub order: Option<String>,
    /// Use text only as a black box: split no products or blocks, and read no terms
    #[arg(long)]
    pub opaque: bool,
    /// Factor over the complex numbers
    #[arg(long)]
    pub absolute: bool,
    /// How to lift; cmshl and mtshl need an expanded polynomial
    #[arg(long, value_parser = one_of(Method::ALL, Method::name), default_value = "auto")]
    pub method: Method,
    /// Repeat a run exactly, its verification too [default: random]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// [default: all cores]
    #[arg(long, value_name = "N")]
    pub threads: Option<usize>,
    /// The highest degree in any one variable [default: 10000]
    #[arg(long, value_name = "N")]
    pub max_degree: Option<u32>,
    /// End a job that needs more memory [default: 7/8 of what the machine, its cgroup and ulimit allow]
    #[arg(long, value_name = "MIB")]
    pub max_memory: Option<u64>,
    /// Save progress in this file, and resume from it if it exists
    #[arg(long, value_name = "FILE")]
    pub checkpoint: Option<PathBuf>,
    /// Let each probe take at least so long, to see how a costly box would scale
    #[arg(long, value_name = "MILLISECONDS", hide = true)]
    pub probe_delay: Option<u64>,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// The syntax of the answer
    #[arg(long, value_parser = one_of(Format::ALL, Format::name), default_value = "text")]
    pub format: Format,
    /// Write the answer to this file, atomically
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Show time and probes per phase, on standard error
    #[arg(long)]
    pub stats: bool,
    /// Report progress in plain lines, also when standard error is no terminal
    #[arg(short, long)]
    pub verbose: bool,
    /// Show no progress, and no note on how the text was read
    #[arg(short, long, conflicts_with = "verbose")]
    pub quiet: bool,
}

/// Parses one of the library's choices, and lists them in the help.
fn one_of<T>(all: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = Error> + Copy + Send + Sync,
{
    PossibleValuesParser::new(all.iter().copied().map(name)).try_map(|name| name.parse())
}
