//! The variables of the value: their order, their numbers, and what is doubtful about them.

use crate::formula::matrix::Matrix;
use crate::input::fault::{Reading, refusal};
use crate::input::syntax::names::{Form, NameId};
use crate::input::syntax::number::ambiguous_exponent;
use crate::input::syntax::tree::Tree;
use crate::input::vocabulary::is_constant;
use crate::job::names::{self, MAX_VARIABLES};

/// Gives a matrix, whose variables are still the numbers of names, its list of variables.
pub(super) fn number(matrix: &mut Matrix, tree: &Tree, listed: Option<&[String]>, also: &[u32]) -> Reading<()> {
    matrix.graph = matrix.graph.part_for(&mut matrix.entries.values_mut().collect::<Vec<_>>());
    let mut occurs = matrix.graph.variables_in(matrix.entries.values(), tree.names.all.len());
    for &name in also {
        occurs[name as usize] = true;
    }
    let mut order: Vec<_> = (0..occurs.len() as NameId).filter(|&name| occurs[name as usize]).collect();
    for &name in &order {
        check(tree, name, &occurs)?;
    }
    matrix.warnings.extend(warnings(tree, &order));
    if let Some(&excess) = order.get(MAX_VARIABLES) {
        let message = format!("there are more variables than the limit of {MAX_VARIABLES}");
        return Err(refusal(tree.names[excess].at, message));
    }
    match listed {
        None => order.sort_by(|&a, &b| names::natural_order(&tree.names[a].text, &tree.names[b].text)),
        Some(listed) => {
            let wanted: Vec<_> = listed.iter().filter_map(|name| tree.names.find_text(name)).collect();
            let mut is_wanted = vec![false; occurs.len()];
            for &name in &wanted {
                is_wanted[name as usize] = true;
            }
            if let Some(missing) = order.iter().find(|&&name| !is_wanted[name as usize]).map(|&name| &tree.names[name])
            {
                return Err(refusal(missing.at, format!("{} is not in --vars: add it there", missing.text)));
            }
            order = wanted;
        }
    }
    let mut positions = vec![0; occurs.len()];
    for (position, &name) in (0..).zip(&order) {
        positions[name as usize] = position;
    }
    matrix.graph.renumber_variables(&mut matrix.entries.values_mut().collect::<Vec<_>>(), &positions);
    matrix.variables = order.iter().map(|&name| tree.names[name].text.clone()).collect();
    Ok(())
}

/// Refuses a variable that has another reading, given which names are variables.
fn check(tree: &Tree, id: NameId, occurs: &[bool]) -> Reading<()> {
    let name = &tree.names[id];
    if let Some(&at) = tree.exponent_letters.get(&id) {
        return Err(refusal(at, ambiguous_exponent(&name.text)));
    }
    if let Form::Indexed { mentions, .. } = &name.form
        && let Some(&argument) = mentions.iter().find(|&&other| occurs[other as usize])
        && !tree.has_atoms
    {
        let text = &name.text;
        let argument = &tree.names[argument].text;
        let message =
            format!("{text} is a function of the variable {argument}. --atoms takes it for an independent variable");
        return Err(refusal(name.at, message));
    }
    names::formula_fault(&name.text).map_or(Ok(()), |reason| Err(refusal(name.at, reason)))
}

fn warnings(tree: &Tree, variables: &[NameId]) -> Vec<String> {
    let names = || variables.iter().map(|&name| &tree.names[name]);
    let constants = names().filter(|name| is_constant(&name.text));
    let mut warnings: Vec<_> =
        constants.map(|name| format!("{} is read as a variable, not as a constant", name.text)).collect();
    if let Some(atom) = names().find(|name| matches!(name.form, Form::Atom { .. })) {
        let example = &atom.text;
        warnings.push(format!("each call, such as {example}, is read as a variable: no identity between them is used"));
    }
    warnings
}
