//! The variables of the value: their order, their numbers, and what is doubtful about them.

use rustc_hash::FxHashSet;

use crate::field::constant::Constant;
use crate::formula::matrix::Matrix;
use crate::formula::system::unknowns::family;
use crate::input::extension::adjoin;
use crate::input::fault::{Located, Reading, refusal};
use crate::input::language::shared::is_constant;
use crate::input::notes::Notes;
use crate::input::request::{Purpose, Request};
use crate::input::syntax::names::{Form, NameId, Names};
use crate::input::syntax::number::ambiguous_exponent;
use crate::input::syntax::tree::Tree;
use crate::job::names::{self, MAX_VARIABLES};

pub(super) struct Surroundings<'a> {
    pub names: &'a Names<'a>,
    pub tree: &'a Tree,
    pub request: &'a Request<'a>,
    pub notes: &'a Notes,
    /// In equations, these names need not be listed, and the limit on variables is not for them.
    pub unknowns: FxHashSet<&'a str>,
    /// These need not be listed either.
    pub constants: &'a [(usize, Constant)],
}

/// Gives a matrix, whose variables are still the numbers of names, its list of variables. It has those of `also` too.
pub(super) fn number(matrix: &mut Matrix, surroundings: &Surroundings, also: &[NameId]) -> Reading<()> {
    let names = surroundings.names;
    matrix.graph = matrix.graph.part_for(&mut matrix.entries.values_mut().collect::<Vec<_>>());
    let mut occurs = matrix.graph.variables_in(matrix.entries.values(), names.all.len());
    for &name in also {
        occurs[name as usize] = true;
    }
    let mut order: Vec<_> = (0..occurs.len() as NameId).filter(|&name| occurs[name as usize]).collect();
    for &name in &order {
        surroundings.check(name, &occurs)?;
    }
    surroundings.warn(&order);
    if let Some(&excess) = order.iter().filter(|&&name| !surroundings.is_unknown(name)).nth(MAX_VARIABLES) {
        return Err(refusal(names[excess].at, format!("there are more variables than the limit of {MAX_VARIABLES}")));
    }
    order.sort_by(|&a, &b| names::natural_order(&names[a].text, &names[b].text));
    if let Some(listed) = surroundings.request.listed {
        let wanted: Vec<_> = listed.iter().filter_map(|name| names.find_text(name)).collect();
        let mut is_wanted = vec![false; occurs.len()];
        for &name in &wanted {
            is_wanted[name as usize] = true;
        }
        order.retain(|&name| !is_wanted[name as usize]);
        if let Some(missing) = order
            .iter()
            .find(|&&name| !surroundings.is_unknown(name) && surroundings.constant(name).is_none())
            .map(|&name| &names[name])
        {
            return Err(refusal(missing.at, format!("{} is not in --vars: add it there", missing.text)));
        }
        order = [wanted, order].concat();
    }
    order.sort_by_key(|&name| surroundings.constant(name).is_some());
    let mut positions = vec![0; occurs.len()];
    for (position, &name) in (0..).zip(&order) {
        positions[name as usize] = position;
    }
    matrix.graph.renumber_variables(&mut matrix.entries.values_mut().collect::<Vec<_>>(), &positions);
    let variable =
        |&name: &NameId| surroundings.constant(name).map_or_else(|| names[name].text.clone(), Constant::variable);
    matrix.variables = adjoin(&order.iter().map(variable).collect::<Vec<_>>(), &[]).at(0)?.into();
    Ok(())
}

impl Surroundings<'_> {
    fn constant(&self, name: NameId) -> Option<&Constant> {
        self.constants.iter().find(|(own, _)| *own == name as usize).map(|(_, constant)| constant)
    }

    fn is_unknown(&self, name: NameId) -> bool {
        let text = &self.names[name].text;
        self.request.purpose == Purpose::Equations && [text, family(text)].iter().any(|own| self.unknowns.contains(own))
    }

    /// Refuses a variable that has another reading, given which names are variables.
    fn check(&self, id: NameId, occurs: &[bool]) -> Reading<()> {
        let name = &self.names[id];
        if let Some(&at) = self.tree.exponent_letters.get(&id) {
            return Err(refusal(at, ambiguous_exponent(&name.text)));
        }
        if let Some(argument) =
            name.form.mentions().into_iter().find(|&other| occurs[other as usize] && !self.request.atoms)
        {
            let text = &name.text;
            let argument = &self.names[argument].text;
            let message = format!(
                "{text} is a function of the variable {argument}. --atoms takes it for an independent variable"
            );
            return Err(refusal(name.at, message));
        }
        names::formula_fault(&name.text).map_or(Ok(()), |reason| Err(refusal(name.at, reason)))
    }

    fn warn(&self, variables: &[NameId]) {
        let names = || variables.iter().filter(|&&name| self.constant(name).is_none()).map(|&name| &self.names[name]);
        for name in names().filter(|name| is_constant(&name.text) && !self.request.symbols.contains(&name.text)) {
            let cure = if name.text == "I" { ": --extension I makes it the imaginary unit" } else { "" };
            self.notes.warn(format!("{} is read as a variable, not as a constant{cure}", name.text));
        }
        if let Some(atom) = names().find(|name| matches!(name.form, Form::Atom { .. })) {
            let example = &atom.text;
            self.notes
                .warn(format!("each call, such as {example}, is read as a variable: no identity between them is used"));
        }
    }
}
