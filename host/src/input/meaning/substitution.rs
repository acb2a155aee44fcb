//! Values in place of variables: where the text asks for that, and where a bound name reaches into a definition.

use super::Interpreter;
use super::calls::wrong_arguments;
use super::value::{ArrayKind, GroupKind, Located, Value};
use crate::formula::calculus::substitution::Substitution;
use crate::formula::scalar::Scalar;
use crate::input::fault::{Fault, Located as _, Reading, refusal};
use crate::input::language::description::Scope;
use crate::input::language::function::{Order, Subject};
use crate::input::syntax::names::{Form, NameId};

/// Replacements that one argument gives.
struct Replacements {
    pairs: Vec<(NameId, Scalar)>,
    is_set: bool,
}

impl Interpreter<'_> {
    pub(super) fn substitute(
        &mut self,
        subject: Subject,
        order: Order,
        mut arguments: Vec<Located>,
        at: usize,
    ) -> Reading<Value> {
        if arguments.len() < 2 {
            return Err(wrong_arguments(at));
        }
        let mut value = arguments.remove(if subject == Subject::First { 0 } else { arguments.len() - 1 });
        let groups = self.replacements(subject, &arguments, at)?;
        let is_set = groups.iter().any(|group| group.is_set);
        let all = || groups.iter().flat_map(|group| group.pairs.iter().cloned());
        let steps: Vec<Vec<_>> = match order {
            Order::Sequential if !is_set => all().map(|pair| vec![pair]).collect(),
            Order::ByArgument => groups.iter().map(|group| group.pairs.clone()).collect(),
            _ => vec![all().collect()],
        };
        for step in &steps {
            self.check_step(step, matches!(order, Order::Sequential | Order::Unknown), at)?;
            value.0 = self.replaced(&value, step)?;
        }
        Ok(value.0)
    }

    fn replacements(&mut self, subject: Subject, mut arguments: &[Located], at: usize) -> Reading<Vec<Replacements>> {
        let mut groups = Vec::new();
        while let Some((first, rest)) = arguments.split_first() {
            arguments = rest;
            let sides = |rule: &Value| {
                rule.sides().map(|sides| sides.clone().map(|side| (side, first.1))).ok_or_else(|| wrong_arguments(at))
            };
            let pairs: Vec<[Located; 2]> = match &first.0 {
                Value::Group(GroupKind::List | GroupKind::Set, rules) => {
                    rules.items.iter().map(sides).collect::<Reading<_>>()?
                }
                Value::Group(..) => vec![sides(&first.0)?],
                Value::Array(ArrayKind::Rows, rows) if rows.columns == 2 && rest.is_empty() => (0..rows.rows)
                    .map(|row| [0, 1].map(|column| (Value::Scalar(rows.get(row, column)), first.1)))
                    .collect(),
                _ => {
                    let second = arguments.split_off_first().ok_or_else(|| wrong_arguments(at))?;
                    let [variables, values] = if subject == Subject::First { [first, second] } else { [second, first] };
                    let (variables, values) = (self.one_or_more(variables)?, self.one_or_more(values)?);
                    if variables.len() != values.len() {
                        return Err(refusal(
                            at,
                            format!("there are {} variables, and {} values", variables.len(), values.len()),
                        ));
                    }
                    variables.into_iter().zip(values).map(<[_; 2]>::from).collect()
                }
            };
            let not_variable = |at| refusal(at, "only a variable can be replaced");
            let pair = |[variable, value]: &[Located; 2]| {
                Ok((self.variable(variable).map_err(|_| not_variable(variable.1))?, self.scalar(value)?))
            };
            groups.push(Replacements {
                pairs: pairs.iter().map(pair).collect::<Reading<_>>()?,
                is_set: first.0.items_of(GroupKind::Set).is_some(),
            });
        }
        Ok(groups)
    }

    /// Refuses replacements at once that name a variable twice, or whose order matters and `is_unknown`.
    fn check_step(&self, step: &[(NameId, Scalar)], is_unknown: bool, at: usize) -> Reading<()> {
        let mut variables: Vec<_> = step.iter().map(|(variable, _)| *variable).collect();
        variables.sort_unstable();
        if variables.windows(2).any(|pair| pair[0] == pair[1]) {
            return Err(refusal(at, "this replaces a variable twice"));
        }
        let has_other = |(own, value): &(NameId, Scalar)| {
            let reached = self.graph.variables_reached(std::slice::from_ref(value));
            reached.iter().any(|other| other != own && variables.binary_search(other).is_ok())
        };
        if is_unknown && step.len() > 1 && step.iter().any(has_other) {
            return Err(refusal(
                at,
                "the order of these replacements matters, and is not defined: make them one by one",
            ));
        }
        Ok(())
    }

    fn replaced(&mut self, value: &Located, step: &[(NameId, Scalar)]) -> Reading<Value> {
        let at = value.1;
        self.map_scalars(value, &mut |interpreter, scalars| {
            for &(variable, _) in step {
                interpreter.refuse_functions_of(variable, &scalars, at)?;
                interpreter.refuse_indexed_by(variable, &scalars, at)?;
            }
            let mut substitution = Substitution::new(&mut interpreter.graph, step.iter().cloned());
            scalars.iter().map(|scalar| substitution.of(scalar)).collect::<Result<_, _>>().at(at)
        })
    }

    /// Some systems replace the x of `x[1]` too.
    fn refuse_indexed_by(&self, variable: NameId, scalars: &[Scalar], at: usize) -> Reading<()> {
        let others = if self.globals[variable].is_head { self.graph.variables_reached(scalars) } else { Vec::new() };
        match others
            .iter()
            .map(|&other| &self.names[other])
            .find(|other| matches!(other.form, Form::Indexed { word, .. } if word == variable))
        {
            Some(other) => Err(refusal(at, format!("systems disagree on whether this changes {}", other.text))),
            None => Ok(()),
        }
    }

    /// The value of a definition, as the bindings in force make it.
    pub(super) fn rebound(&mut self, value: Value, at: usize) -> Reading<Value> {
        let may_reach = |name: NameId| self.globals.is_variable(name) || self.globals[name].is_index;
        let bindings = self.locals.bindings.iter().enumerate().rev();
        let open: Vec<_> = bindings
            .filter(|(_, binding)| binding.scope != Scope::Lexical && may_reach(binding.name))
            .map(|(index, binding)| (index, binding.clone()))
            .collect();
        if open.is_empty()
            || matches!(value, Value::Integer(_) | Value::Truth(_) | Value::Range(_) | Value::Function(_))
        {
            return Ok(value);
        }
        self.map_scalars(&(value, at), &mut |interpreter, scalars| {
            let reached = interpreter.graph.variables_reached(&scalars);
            let mut step: Vec<(NameId, Scalar)> = Vec::new();
            for (index, binding) in &open {
                interpreter.refuse_functions_of(binding.name, &scalars, at)?;
                let is_itself = interpreter.as_variable(&binding.value) == Some(binding.name);
                if is_itself
                    || reached.binary_search(&binding.name).is_err()
                    || step.iter().any(|(name, _)| *name == binding.name)
                {
                    continue;
                }
                let is_sure = binding.scope == Scope::Symbolic && *index >= interpreter.locals.first_visible;
                let value = binding
                    .value
                    .as_scalar()
                    .filter(|_| is_sure)
                    .ok_or_else(|| interpreter.doubtful_binding(binding.name, at))?;
                step.push((binding.name, value));
            }
            if step.is_empty() {
                return Ok(scalars);
            }
            let mut substitution = Substitution::new(&mut interpreter.graph, step);
            scalars.iter().map(|scalar| substitution.of(scalar)).collect::<Result<_, _>>().at(at)
        })
    }

    pub(super) fn doubtful_binding(&self, name: NameId, at: usize) -> Box<Fault> {
        let name = &self.names[name].text;
        refusal(
            at,
            format!("{name} is a variable here, and is bound by a loop or a function around it: rename one of the two"),
        )
    }
}
