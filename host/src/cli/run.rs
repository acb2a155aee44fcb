//! The commands that run a job, from a loaded input to a written answer.

use super::arguments::{JobArguments, Output, Syntax};
use super::destination::Destination;
use super::load::Loader;
use super::{examine, progress, report};
use crate::answer::{Factorization, Fraction};
use crate::blackbox::BlackBox;
use crate::error::Error;
use crate::formula::list::List;
use crate::formula::matrix::Matrix;
use crate::formula::system::equations::Equations;
use crate::job::options::Options;
use crate::job::stats::Stats;
use crate::output::Printer;
use crate::output::format::Format;
use crate::poly::Polynomial;
use crate::tasks::each::factor_each;
use crate::tasks::eliminate::{Roots, eliminate_roots};
use crate::tasks::expand::expand_fraction;
use crate::tasks::factor::factor_fraction;
use crate::tasks::gcd::gcd;
use crate::tasks::solve::rules::solve_equations;
use crate::tasks::solve::solve_if_regular;

pub struct Run<'a> {
    pub options: Options,
    output: &'a Output,
    destination: Destination,
}

impl<'a> Run<'a> {
    pub fn new(job: JobArguments, syntax: &Syntax, output: &'a Output, loader: &Loader) -> Result<Self, Error> {
        let destination = Destination::new(output, job.checkpoint.as_deref())?;
        Ok(Self {
            options: Options { extension: syntax.extension.clone(), ..options(job, output, loader) },
            output,
            destination,
        })
    }

    pub fn factor(&self, source: &dyn BlackBox) -> Result<(), Error> {
        let answer = factor_fraction(source, &self.options)?;
        let printer = self.printer(&[&answer]);
        self.destination.write(|out| printer.write_fraction(&answer, out))
    }

    pub fn factor_each(&self, source: &dyn BlackBox) -> Result<(), Error> {
        let answers = factor_each(source, &self.options)?;
        let names = if source.outputs().is_empty() { &["f1".into()] } else { source.outputs() };
        let printer = self.printer(&answers.iter().collect::<Vec<_>>());
        self.destination.write(|out| match source.list() {
            Some(list) => printer.write_list_of(list, &answers, out),
            None => printer.write_each(names, &answers, out),
        })
    }

    pub fn gcd(&self, sources: &[&dyn BlackBox]) -> Result<(), Error> {
        let answer = gcd(sources, &self.options)?.into();
        let printer = self.printer(&[&answer]);
        self.destination.write(|out| printer.write_fraction(&answer, out))
    }

    /// Says whether the matrix was square and not singular.
    pub fn solve_if_regular(&self, matrix: &Matrix, rhs: &Matrix, only: Option<&[usize]>) -> Result<bool, Error> {
        let Some(solutions) = solve_if_regular(matrix, rhs, only, &self.options)? else { return Ok(false) };
        let printer = self.printer(&solutions.iter().flatten().collect::<Vec<_>>());
        self.destination.write(|out| printer.write_solutions(&solutions, out)).map(|()| true)
    }

    pub fn solve_equations(
        &self,
        equations: &Equations,
        only: Option<&[String]>,
        free: &[String],
    ) -> Result<(), Error> {
        let answer = solve_equations(equations, only, free, &self.options)?;
        self.finish(&answer.stats);
        if answer.rules.is_empty() && !self.output.quiet {
            report::line("note: there is no rule, as every wanted unknown is free");
        }
        let coefficients = answer.rules.iter().flat_map(|rule| &rule.terms).map(|(_, coefficient)| coefficient);
        let printer = self.destination.printer(&answer.names(), coefficients.flat_map(polynomials));
        self.destination.write(|out| printer.write_rules(&answer, out))
    }

    pub fn eliminate(&self, system: &List, unknowns: &[String], roots: Roots) -> Result<(), Error> {
        let answer = eliminate_roots(system, unknowns, roots, &self.options)?;
        let Factorization { variables, factors, stats, .. } = &answer.conditions;
        self.finish(stats);
        if let Some(note) = answer.note().filter(|_| !self.output.quiet || !factors.is_empty()) {
            report::line(format_args!("note: {note}"));
        }
        let printer = self.destination.printer(variables, factors.iter().map(|factor| &factor.polynomial));
        self.destination.write(|out| printer.write_elimination(&answer, out))
    }

    pub fn expand(&self, source: &dyn BlackBox, only_count: bool) -> Result<(), Error> {
        let expansion = expand_fraction(source, &self.options)?;
        self.finish(&expansion.stats);
        let parts = || [&expansion.polynomial].into_iter().chain(&expansion.divisor);
        if only_count {
            let printer = Printer::new(&expansion.variables, Format::Text);
            let counts: Vec<_> = parts().map(|part| printer.count_terms(part).to_string()).collect();
            return self.destination.write(|out| write!(out, "{}", counts.join(" / ")));
        }
        let printer = self.destination.printer(&expansion.variables, parts());
        self.destination.write(|out| printer.write_expansion(&expansion, out))
    }

    pub fn inspect(&self, source: &dyn BlackBox, at: Option<&str>) -> Result<(), Error> {
        let Output { stats, format, .. } = *self.output;
        if self.options.checkpoint.is_some() || stats || !matches!(format, Format::Text | Format::Json) {
            return Err(Error::Input("inspect writes text or json, and has no --checkpoint or --stats".into()));
        }
        let text = examine::inspect(source, at, &self.options, format == Format::Json)?;
        progress::clear();
        self.destination.write(|out| out.write_all(text.as_bytes()))
    }

    /// Ends a job that gave these answers, of which there is at least one, and returns their printer.
    fn printer(&self, answers: &[&Fraction]) -> Printer {
        let last = &answers[answers.len() - 1].numerator;
        self.finish(&last.stats);
        self.destination.printer(&last.variables, answers.iter().copied().flat_map(polynomials))
    }

    fn finish(&self, stats: &Stats) {
        progress::clear();
        if self.output.stats {
            report::stats(stats);
        }
    }
}

fn polynomials(answer: &Fraction) -> impl Iterator<Item = &Polynomial> {
    answer.numerator.factors.iter().chain(&answer.denominator.factors).map(|factor| &factor.polynomial)
}

fn options(job: JobArguments, output: &Output, loader: &Loader) -> Options {
    let order = job.order.as_deref().map(crate::job::names::split_names).unwrap_or_default();
    let mut options = Options { order, ..Options::default() };
    if let Some(main) = job.main_var {
        options.order.retain(|name| *name != main);
        options.order.insert(0, main);
    }
    options.opaque = job.opaque;
    options.absolute = job.absolute;
    options.method = job.method;
    options.seed = job.seed;
    options.threads = loader.threads(job.threads);
    options.max_degree = job.max_degree.unwrap_or(options.max_degree);
    options.max_memory = job.max_memory.unwrap_or(options.max_memory);
    options.checkpoint = job.checkpoint;
    options.probe_delay = std::time::Duration::from_millis(job.probe_delay.unwrap_or(0));
    options.cancel = loader.cancel.clone();
    options.progress = progress::observer(output);
    options
}
