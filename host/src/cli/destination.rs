//! Where the answer goes.

use std::fs::{File, OpenOptions};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use henselbox::{Error, Format, Polynomial, Printer};
use tempfile::TempPath;

use super::arguments::Output;
use super::report;

/// On a terminal, a polynomial of more terms than the first figure is cut to the second.
const HUGE_TERMS: usize = 1000;
const SUMMARY_TERMS: usize = 12;

/// The file being written, until it takes the place of the real one. It is created and renamed only
/// under this lock.
static UNFINISHED: Mutex<Option<TempPath>> = Mutex::new(None);

pub struct Destination {
    path: Option<PathBuf>,
    format: Format,
}

impl Destination {
    /// Fails now, rather than after the job, if the file cannot be written.
    pub fn new(output: &Output) -> Result<Self, Error> {
        // Writing through a symbolic link leaves the link in place.
        let path = output
            .output
            .as_ref()
            .filter(|path| *path != "-")
            .map(|path| path.canonicalize().unwrap_or_else(|_| path.clone()));
        if let Some(path) = &path {
            let problem = match path {
                _ if path.is_dir() || path.to_string_lossy().ends_with('/') => Some(io::ErrorKind::IsADirectory.into()),
                _ if is_special(path) => None,
                _ => begin(path).map(|_| *unfinished() = None).err(),
            };
            problem.map_or(Ok(()), |error| {
                Err(Error::Input(format!("cannot write {}: {}", path.display(), error.kind())))
            })?;
        }
        Ok(Self { path, format: output.format })
    }

    /// A printer for an answer with these polynomials. It reports what it renames or leaves out.
    pub fn printer<'a>(&self, variables: &[String], mut polynomials: impl Iterator<Item = &'a Polynomial>) -> Printer {
        let printer = Printer::new(variables, self.format);
        for (old, new) in variables.iter().zip(printer.names()).filter(|(old, new)| old != new) {
            report::line(format_args!("note: {old} is written as {new}"));
        }
        let on_terminal = self.path.is_none() && io::stdout().is_terminal() && self.format != Format::Json;
        if on_terminal && polynomials.any(|polynomial| polynomial.terms().len() > HUGE_TERMS) {
            report::line("note: long polynomials are cut short on a terminal; -o FILE, or a pipe, gets them whole");
            return printer.abridged(SUMMARY_TERMS);
        }
        printer
    }

    /// Writes the answer and a line end. If the file fails, standard output gets the answer.
    pub fn write(&self, answer: impl Fn(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
        let Some(path) = &self.path else { return to_stdout(&answer) };
        let fill = |out: &mut dyn Write| write_line(&answer, out);
        let written = if is_special(path) {
            OpenOptions::new().write(true).open(path).and_then(|mut file| fill(&mut file))
        } else {
            replace(path, fill)
        };
        written.or_else(|error| {
            *unfinished() = None;
            to_stdout(&answer)?;
            Err(Error::Limit(format!(
                "cannot write {}: {error}; the answer went to standard output instead",
                path.display()
            )))
        })
    }
}

type Text<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;

/// A reader that has gone away wants no more, which is no error.
pub fn to_stdout(text: Text) -> Result<(), Error> {
    match write_line(text, &mut io::stdout().lock()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::Limit(format!("cannot write the answer: {error}")))
        }
        _ => Ok(()),
    }
}

fn write_line(text: Text, out: &mut dyn Write) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    text(&mut out).and_then(|()| writeln!(out)).and_then(|()| out.flush())
}

/// Removes the half-written file, if there is one, and lets no other appear before the process exits.
pub fn abandon() {
    let mut unfinished = unfinished();
    *unfinished = None;
    std::mem::forget(unfinished);
}

fn unfinished() -> MutexGuard<'static, Option<TempPath>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A device or a pipe, which must not be replaced.
fn is_special(path: &Path) -> bool {
    path.exists() && !path.is_file()
}

/// Creates the unfinished file, beside `path`.
fn begin(path: &Path) -> io::Result<File> {
    let (folder, mut unfinished) =
        (path.parent().filter(|folder| *folder != "").unwrap_or(Path::new(".")), unfinished());
    let (file, temporary) =
        tempfile::Builder::new().prefix(".henselbox-").make_in(folder, |path| File::create_new(path))?.into_parts();
    *unfinished = Some(temporary);
    Ok(file)
}

fn replace(path: &Path, write: impl Fn(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut file = begin(path)?;
    if let Ok(old) = path.metadata() {
        file.set_permissions(old.permissions())?;
    }
    write(&mut file)?;
    file.sync_all()?;
    Ok(unfinished().take().ok_or(io::ErrorKind::Interrupted)?.persist(path)?)
}
