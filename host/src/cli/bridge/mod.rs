//! Packages that let an algebra system call us, and the answers to their requests.
//!
//! A package renames its user's variables to numbered ones, and writes a file of four lines: the task, the unknowns,
//! a minimal polynomial or nothing, and the value. The reply is one line, which that system evaluates: an error message,
//! or else an empty one and the answer. There a product is a list of pairs of a base and an exponent, the unit first.

mod reply;

use std::path::Path;

use self::reply::Reply;
use super::arguments::BridgedSystem as System;
use super::destination::to_stdout;
use crate::answer::{Elimination, Fraction, Rules};
use crate::blackbox::BlackBox;
use crate::error::Error;
use crate::input::Reader;
use crate::input::files::{MAX_TEXT_BYTES, read};
use crate::job::names::split_names;
use crate::job::options::Options;
use crate::tasks::eliminate::eliminate;
use crate::tasks::factor::factor_fraction;
use crate::tasks::solve::rules::solve_equations;

const TASKS: [&str; 3] = ["factor", "solve", "eliminate"];

enum Answer {
    Factors(Fraction),
    Rules(Rules),
    Conditions(Elimination),
}

impl System {
    pub fn package(self) -> &'static str {
        match self {
            Self::Mathematica => include_str!("../../../bridges/henselbox.wl"),
            Self::Singular => include_str!("../../../bridges/henselbox.sing"),
            Self::Pari => include_str!("../../../bridges/henselbox.gp"),
            Self::Maxima => include_str!("../../../bridges/henselbox.mac"),
            Self::Macaulay2 => include_str!("../../../bridges/henselbox.m2"),
        }
    }

    /// That of the values which its package writes.
    fn dialect(self) -> &'static str {
        match self {
            Self::Mathematica => "mathematica",
            Self::Pari => "pari",
            Self::Maxima => "maxima",
            Self::Singular | Self::Macaulay2 => "plain",
        }
    }
}

/// Prints the path of a new, private file, for a system that cannot make one.
pub fn new_file() -> Result<(), Error> {
    let file = tempfile::Builder::new().prefix("henselbox-").tempfile().and_then(|file| Ok(file.keep()?));
    let (_, path) = file.map_err(|error| Error::Limit(format!("cannot create a temporary file: {error}")))?;
    to_stdout(&|out| write!(out, "{}", path.display()))
}

/// Removes a request's file, and prints the reply.
pub fn reply(system: System, path: &Path, options: &Options) -> Result<(), Error> {
    let bytes = read(path, MAX_TEXT_BYTES)?;
    let text = String::from_utf8_lossy(&bytes);
    let lines: Vec<_> = text.splitn(4, '\n').map(str::trim).collect();
    let request = <[&str; 4]>::try_from(lines).ok().filter(|[task, ..]| TASKS.contains(task));
    let request = request.ok_or_else(|| Error::Input(format!("{} is no request of a bridge", path.display())))?;
    drop(std::fs::remove_file(path));
    let answer = answer(system, request, options);
    to_stdout(&|out| Reply::new(system, out).write(&answer))
}

fn answer(system: System, [task, unknowns, minimal, value]: [&str; 4], options: &Options) -> Result<Answer, Error> {
    let extension = Vec::from_iter((!minimal.is_empty()).then(|| minimal.to_owned()));
    let reader = Reader { dialect: Some(system.dialect().into()), extension, ..Reader::default() };
    let (value, unknowns) = (value.as_bytes(), split_names(unknowns));
    match task {
        "solve" => solve_equations(&reader.system(value, &unknowns)?, None, &[], options).map(Answer::Rules),
        "eliminate" => {
            let (system, unknowns) = reader.elimination(value, &unknowns)?;
            let answer = eliminate(&system, &unknowns, options)?;
            let conditions = &answer.conditions;
            // No system's own answer could say that it is only part of the truth.
            let may_miss_roots = conditions.factors.is_empty()
                && !conditions.unit.0.is_zero()
                && system.variables().len() > unknowns.len();
            match answer.note().filter(|_| may_miss_roots || !answer.unconfirmed.is_empty()) {
                Some(note) => Err(Error::Limit(note)),
                None => Ok(Answer::Conditions(answer)),
            }
        }
        _ => factor_fraction(&reader.matrix(value)?.determinant()?, options).map(Answer::Factors),
    }
}
