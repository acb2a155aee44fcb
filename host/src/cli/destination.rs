//! Where the answer goes.

use std::fs::{File, OpenOptions};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use tempfile::TempPath;

use super::arguments::Output;
use super::report;
use crate::error::Error;
use crate::field::constant::spelled;
use crate::output::Printer;
use crate::output::format::Format;
use crate::poly::Polynomial;
use crate::system::files;
use crate::system::threads::lock;

/// On a terminal, a polynomial of more terms than the first figure is cut to the second.
const HUGE_TERMS: usize = 1000;
const SUMMARY_TERMS: usize = 12;
/// So many changes of names are reported one by one.
const LISTED_NAMES: usize = 40;

/// The file being written, until it takes the place of the real one. It is created and renamed only
/// under this lock.
static UNFINISHED: Mutex<Option<TempPath>> = Mutex::new(None);

pub struct Destination {
    target: Target,
    format: Format,
}

enum Target {
    StandardOutput,
    /// A descriptor that the caller opened. Writing goes on where that stands.
    Descriptor(PathBuf, File),
    /// A device or a pipe, which must not be replaced.
    Special(PathBuf),
    /// Where any symbolic links lead.
    File(PathBuf),
}

impl Target {
    fn of(path: &Path) -> io::Result<Self> {
        if path == "-" {
            return Ok(Self::StandardOutput);
        }
        if path.is_dir() || path.to_string_lossy().ends_with('/') {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        if let Some(file) = open_descriptor(path)? {
            return Ok(Self::Descriptor(path.into(), file));
        }
        if path.exists() && !path.is_file() {
            return Ok(Self::Special(path.into()));
        }
        let path = files::resolve(path)?;
        begin(&path)?;
        *lock(&UNFINISHED) = None;
        Ok(Self::File(path))
    }
}

/// A copy of the descriptor that `path` stands for: as `/dev/stdout` and `/dev/fd/3` do, or by
/// naming the file that standard output or error already goes to.
#[cfg(unix)]
fn open_descriptor(path: &Path) -> io::Result<Option<File>> {
    use std::os::fd::{AsFd, BorrowedFd};
    let own_folders = ["/dev/fd", "/proc/thread-self/fd"].map(|folder| Path::new(folder).canonicalize().ok());
    let number = |link: &PathBuf| {
        let is_own = own_folders.contains(&Some(files::folder_of(link).canonicalize().ok()?));
        link.file_name()?.to_str()?.parse::<u16>().ok().filter(|_| is_own)
    };
    if let Some(number) = files::link_chain(path)?.iter().find_map(number) {
        path.metadata()?;
        #[allow(unsafe_code)]
        // SAFETY: the descriptor is open, as its file has metadata, and nothing here closes one that it did not open.
        let descriptor = unsafe { BorrowedFd::borrow_raw(number.into()) };
        return Ok(Some(descriptor.try_clone_to_owned()?.into()));
    }
    let Ok(named) = path.metadata() else { return Ok(None) };
    let standard = [io::stdout().as_fd().try_clone_to_owned(), io::stderr().as_fd().try_clone_to_owned()];
    let mut standard = standard.into_iter().flatten().map(File::from);
    Ok(standard.find(|file| file.metadata().is_ok_and(|open| open.is_file() && files::is_same_file(&open, &named))))
}

#[cfg(not(unix))]
fn open_descriptor(_: &Path) -> io::Result<Option<File>> {
    Ok(None)
}

impl Destination {
    /// Fails now, rather than after the job, if the file cannot be written.
    pub fn new(output: &Output, checkpoint: Option<&Path>) -> Result<Self, Error> {
        let path = output.output.as_deref().unwrap_or(Path::new("-"));
        let refuse =
            |reason: &dyn std::fmt::Display| Error::Input(format!("cannot write {}: {reason}", path.display()));
        let target = Target::of(path).map_err(|error| refuse(&error.kind()))?;
        if let (Target::File(answer), Some(checkpoint)) = (&target, checkpoint)
            && files::resolve(checkpoint).is_ok_and(|checkpoint| checkpoint == *answer)
        {
            return Err(refuse(&"it is the checkpoint"));
        }
        Ok(Self { target, format: output.format })
    }

    /// A printer for an answer with these polynomials. It reports what it renames or leaves out.
    pub fn printer<'a>(&self, variables: &[String], mut polynomials: impl Iterator<Item = &'a Polynomial>) -> Printer {
        let printer = Printer::new(variables, self.format);
        let mut renamed = variables
            .iter()
            .zip(printer.names())
            .map(|(old, new)| (spelled(old), new))
            .filter(|(old, new)| old != *new && !new.starts_with("Sqrt[") && !new.starts_with("Surd["));
        for (old, new) in renamed.by_ref().take(LISTED_NAMES) {
            report::line(format_args!("note: {old} is written as {new}"));
        }
        if let count @ 1.. = renamed.count() {
            report::line(format_args!("note: {count} more names are changed in the same way"));
        }
        let on_terminal =
            matches!(self.target, Target::StandardOutput) && io::stdout().is_terminal() && self.format != Format::Json;
        if on_terminal && polynomials.any(|polynomial| polynomial.terms().len() > HUGE_TERMS) {
            report::line("note: long polynomials are cut short on a terminal; -o FILE, or a pipe, gets them whole");
            return printer.abridged(SUMMARY_TERMS);
        }
        printer
    }

    /// Writes the answer and a line end. If the file fails, standard output gets the answer.
    pub fn write(&self, answer: impl Fn(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
        let fill = |out: &mut dyn Write| write_line(&answer, out);
        let (path, written) = match &self.target {
            Target::StandardOutput => return to_stdout(&answer),
            Target::Descriptor(path, file) => (path, fill(&mut &*file)),
            Target::Special(path) => {
                (path, OpenOptions::new().write(true).open(path).and_then(|mut file| fill(&mut file)))
            }
            Target::File(path) => (path, replace(path, fill)),
        };
        written.or_else(|error| {
            *lock(&UNFINISHED) = None;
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
    let mut unfinished = lock(&UNFINISHED);
    *unfinished = None;
    std::mem::forget(unfinished);
}

/// Creates the unfinished file, beside `path`.
fn begin(path: &Path) -> io::Result<File> {
    let mut unfinished = lock(&UNFINISHED);
    let created =
        tempfile::Builder::new().prefix(".henselbox-").make_in(files::folder_of(path), |path| File::create_new(path));
    let (file, temporary) = created?.into_parts();
    *unfinished = Some(temporary);
    Ok(file)
}

fn replace(path: &Path, write: impl Fn(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut file = begin(path)?;
    files::inherit_access(&file, path)?;
    write(&mut file)?;
    file.sync_all()?;
    Ok(lock(&UNFINISHED).take().ok_or(io::ErrorKind::Interrupted)?.persist(path)?)
}
