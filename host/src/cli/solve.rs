//! The command `solve`: equations, or a matrix and its right-hand side.

use std::path::Path;

use super::arguments::System;
use super::run::Run;
use super::text::{Text, TextReader, listed};
use crate::error::Error;
use crate::formula::system::equations::Equations;
use crate::input::request::Purpose;

pub fn run(system: &System, texts: &TextReader, run: &Run) -> Result<(), Error> {
    let only = (!system.only.is_empty()).then(|| listed(&system.only)).transpose()?;
    let free = listed(&system.free)?;
    if let Some(rhs) = &system.rhs {
        return solve_matrix([system.path.as_deref(), Some(rhs)], only, &free, texts, run);
    }
    let equations = texts.system(system.path.as_deref(), system.expression.as_deref(), &listed(&system.unknowns)?)?;
    if texts.explains { Ok(()) } else { run.solve_equations(&equations, only.as_deref(), &free) }
}

fn solve_matrix(
    paths: [Option<&Path>; 2],
    only: Option<Vec<String>>,
    free: &[String],
    texts: &TextReader,
    run: &Run,
) -> Result<(), Error> {
    let only = only.map(|names| positions(&names)).transpose()?;
    let free = positions(free)?;
    let matrix = texts.matrix(&Text::new(paths[0], None)?, Purpose::Value)?;
    let rhs = texts.matrix(&Text::new(paths[1], None)?, Purpose::Column)?;
    if texts.explains || run.solve_if_regular(&matrix, &rhs, only.as_deref())? {
        return Ok(());
    }
    let names =
        |positions: &[usize]| positions.iter().map(|position| format!("x[{}]", position + 1)).collect::<Vec<_>>();
    run.solve_equations(&Equations::of_matrix(&matrix, &rhs)?, only.as_deref().map(names).as_deref(), &names(&free))
}

/// Those of a matrix's unknowns, counted from 0. Each is given as `3` or as `x[3]`.
fn positions(names: &[String]) -> Result<Vec<usize>, Error> {
    let position = |name: &String| {
        let number = name.strip_prefix("x[").and_then(|rest| rest.strip_suffix(']')).unwrap_or(name);
        let position = number.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        position.ok_or_else(|| Error::Input(format!("the unknowns of a matrix are counted from 1, and {name} is none")))
    };
    names.iter().map(position).collect()
}
