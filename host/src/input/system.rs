//! Reading equations with their unknowns: in any dialect, or if they are linear in Kira's format.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::Reader;
use super::dialects::candidates::DialectSet;
use super::explanation::Explanation;
use super::files::{self, MAX_TEXT_BYTES};
use super::formats::{kira, layout};
use super::language::function::Task;
use super::request::Purpose;
use super::source::SourceText;
use super::verdict::Read;
use crate::error::Error;
use crate::formula::list::List;
use crate::formula::rows::Rows;
use crate::formula::scalar::sum;
use crate::formula::system::equations::{Coefficients, Equations};
use crate::formula::system::split::split;
use crate::formula::system::unknowns::{Unknowns, family, precedence};
use crate::job::lines::{Files, Lines};
use crate::job::names::{dependence_fault, split_names};

impl Reader {
    /// Reads equations that are linear in these `unknowns`, where `G` stands for every `G[…]`. Kira's format, and a
    /// text that ends in a call such as `solve(equations, unknowns)`, name their own.
    ///
    /// # Errors
    /// If an equation is not linear; otherwise as [`Reader::matrix`].
    pub fn system(&self, bytes: &[u8], unknowns: &[String]) -> Result<Equations, Error> {
        Ok(self.explained_system(bytes, unknowns)?.0)
    }

    /// The same for a file, or for a folder of Kira's files.
    ///
    /// # Errors
    /// As [`Reader::system`].
    pub fn system_in(&self, path: &Path, unknowns: &[String]) -> Result<Equations, Error> {
        Ok(self.explained_system_in(path, unknowns)?.0)
    }

    pub(crate) fn explained_system_in(
        &self,
        path: &Path,
        unknowns: &[String],
    ) -> Result<(Equations, Explanation), Error> {
        if !path.is_dir() {
            return Self { file: Some(path.into()), ..self.clone() }
                .explained_system(&files::read(path, MAX_TEXT_BYTES)?, unknowns);
        }
        if self.dialect.as_ref().is_some_and(|dialect| dialect != "kira") {
            return Err(Error::Input("only Kira's format is read from a folder".into()));
        }
        let (bytes, files) = files::read_folder(path)?;
        self.kira_system(&bytes, files, unknowns)
    }

    pub(crate) fn explained_system(
        &self,
        bytes: &[u8],
        unknowns: &[String],
    ) -> Result<(Equations, Explanation), Error> {
        let bytes = files::unpacked(bytes, MAX_TEXT_BYTES)?;
        if self.is_kira() {
            return self.kira_system(&bytes, Files::default(), unknowns);
        }
        if self.dialect.is_none() && str::from_utf8(&bytes).is_ok_and(kira::has_its_shape) {
            return Err(Error::Input(
                "this text has two readings that differ: in Kira's format (--from kira) a line is a term, and in plain \
                 text (--from plain) an equation. Say which with --from".into(),
            ));
        }
        let (list, lines, listed, mut explanation) = self.posed_equations(&bytes, Task::Solve, unknowns)?;
        let unknowns = Unknowns::among(&list.variables, &listed)?;
        let parameters: Vec<_> =
            list.variables.iter().filter(|name| unknowns.position(name).is_none()).cloned().collect();
        let in_brackets = |name: &String| dependence_fault(name, parameters.iter().map(String::as_str));
        if let Some(message) =
            listed.iter().filter(|_| parameters.iter().any(|name| family(name) != name)).find_map(in_brackets)
        {
            return Err(Error::Input(message));
        }
        let equations = split(&list, unknowns, parameters, Lines { lines, files: Files::default() })?;
        explanation.describe_system(&equations);
        Ok((equations, explanation))
    }

    /// Reads equations, and the unknowns to eliminate: these, or those of a call such as `Eliminate[…]` at the end.
    ///
    /// # Errors
    /// As [`Reader::matrix`].
    pub fn elimination(&self, bytes: &[u8], unknowns: &[String]) -> Result<(List, Vec<String>), Error> {
        Ok(self.explained_elimination(bytes, unknowns)?.0)
    }

    pub(crate) fn explained_elimination(
        &self,
        bytes: &[u8],
        unknowns: &[String],
    ) -> Result<((List, Vec<String>), Explanation), Error> {
        let with_unknowns = |listed: &String| {
            let others = split_names(listed).into_iter().filter(|name| !unknowns.contains(name));
            others.chain(unknowns.iter().cloned()).collect::<Vec<_>>().join(",")
        };
        let reader = Self { variables: self.variables.as_ref().map(with_unknowns), ..self.clone() };
        let (list, _, listed, explanation) = reader.posed_equations(bytes, Task::Eliminate, unknowns)?;
        let unknowns = Unknowns::among(&list.variables, &listed)?;
        let names = (0..unknowns.len()).map(|position| unknowns.name(position).clone()).collect();
        Ok(((list, names), explanation))
    }

    /// Reads values in plain text, in the variables of some equations, for [`Roots::nonzero`](crate::Roots::nonzero).
    /// A text may hold several, with commas between them.
    ///
    /// # Errors
    /// As [`Reader::matrix`].
    pub fn nonzero(&self, equations: &List, texts: &[String]) -> Result<Option<List>, Error> {
        let reader = Self {
            dialect: Some("plain".into()),
            variables: None,
            file: None,
            symbols: equations.variables.to_vec(),
            ..self.clone()
        };
        let list = (!texts.is_empty()).then(|| reader.list(format!("[{}]", texts.join(",")).as_bytes())).transpose();
        list.map_err(|error| Error::Input(format!("in --nonzero, {error}")))
    }

    /// Some equations, the line of each, and their unknowns: the `given` ones, or those of a call for this task.
    fn posed_equations(
        &self,
        bytes: &[u8],
        task: Task,
        given: &[String],
    ) -> Result<(List, Vec<usize>, Vec<String>, Explanation), Error> {
        let reader = Self { symbols: [&self.symbols[..], given].concat(), ..self.clone() };
        let Read { mut outcome, explanation } = reader.read(bytes, Purpose::Equations)?;
        let called = match outcome.call.take() {
            Some((own, _)) if own != task => return Err(Error::Input(format!("the text ends in {}", own.noun()))),
            call => call.map(|(_, unknowns)| unknowns).unwrap_or_default(),
        };
        let as_set = |names: &[String]| names.iter().map(|name| name.replace(' ', "")).collect::<FxHashSet<_>>();
        let unknowns = match (given, &called[..]) {
            ([], []) => {
                return Err(Error::Input(
                    "name the unknowns with --unknowns, or end the text in a call that does".into(),
                ));
            }
            ([], _) => called,
            (_, [_, ..]) if as_set(given) != as_set(&called) => {
                return Err(Error::Input("the call in the text has other unknowns than --unknowns".into()));
            }
            _ => given.to_vec(),
        };
        let lines = std::mem::take(&mut outcome.places);
        Ok((super::into_list(outcome), lines, unknowns, explanation))
    }

    pub(super) fn is_kira(&self) -> bool {
        self.dialect.as_deref().or(self.file.as_deref().map(files::extension)) == Some("kira")
    }

    fn kira_system(&self, bytes: &[u8], files: Files, unknowns: &[String]) -> Result<(Equations, Explanation), Error> {
        if !unknowns.is_empty() {
            return Err(Error::Input("Kira's format names its own unknowns: leave out --unknowns".into()));
        }
        let mut source = SourceText::decode(bytes)?;
        source.files = files.clone();
        source.rewrite(layout::normalize_blanks).map_err(|fault| source.error(&fault))?;
        let mut listed = source.derived();
        let layout = listed.rewrite(kira::translate).map_err(|fault| source.error(&fault))?;
        let lines = layout.starts.iter().map(|&(_, at)| at).map(source.line_numbers()).collect();
        let Read { outcome, mut explanation } =
            self.read_as(&listed, Purpose::List, vec![(DialectSet::named("kira"), None)])?;
        let list = super::into_list(outcome);
        if list.entries.len() != layout.coefficients {
            return Err(Error::Input("a coefficient is a list, and must be one value".into()));
        }
        let equations = kira_equations(list, &layout, Lines { lines, files })?;
        explanation.describe_system(&equations);
        Ok((equations, explanation))
    }
}

fn kira_equations(list: List, layout: &kira::Layout, lines: Lines) -> Result<Equations, Error> {
    let mut names = layout.unknowns.clone();
    names.sort_by_cached_key(|name| precedence(name));
    let unknowns = Unknowns::new(names);
    let columns: Vec<_> = layout.unknowns.iter().filter_map(|name| unknowns.position(name)).collect();
    let families: FxHashSet<_> = layout.unknowns.iter().map(|name| family(name)).collect();
    if let Some(name) = list.variables.iter().find(|name| families.contains(family(name))) {
        return Err(Error::Input(format!("{name} is in a coefficient, so the equations are not linear")));
    }
    let mut coefficients = Coefficients::default();
    let positions: Vec<_> = list.entries.iter().map(|value| coefficients.insert_full(value.clone()).0).collect();
    let mut rows = Rows::new(unknowns.len() + 1);
    let ends = layout.starts.iter().skip(1).map(|&(start, _)| start).chain([layout.terms.len()]);
    for (&(start, _), end) in layout.starts.iter().zip(ends) {
        let mut terms: Vec<_> = layout.terms[start..end]
            .iter()
            .map(|&[unknown, own]| (columns[unknown as usize], positions[own as usize]))
            .collect();
        terms.sort_unstable();
        rows.push(terms.chunk_by(|a, b| a.0 == b.0).map(|run| match *run {
            [only] => only,
            _ => {
                let total = sum(run.iter().map(|&(_, own)| coefficients[own].clone()));
                (run[0].0, coefficients.insert_full(total).0)
            }
        }));
    }
    let warnings = list.warnings().to_vec();
    let coefficients = coefficients.into_iter().collect();
    Ok(Equations { variables: list.variables, graph: list.graph, coefficients, unknowns, rows, lines, warnings })
}
