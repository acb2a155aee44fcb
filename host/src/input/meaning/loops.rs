//! The loops of sums, products and lists. They unroll here, so they leave only their values.

use std::ops::Range;

use super::Interpreter;
use super::conversions::{misplaced, steps_len};
use super::value::{ArrayKind, Binding, GroupKind, Located, Steps, Value};
use crate::formula::builder::MAX_OPERATIONS;
use crate::input::fault::{Reading, foreign, refusal};
use crate::input::language::description::{Feature, Scope};
use crate::input::language::function::{Binder, Total};
use crate::input::syntax::names::NameId;
use crate::input::syntax::tree::NodeKind;
use crate::system::threads::with_room;

/// One level of a loop.
enum Clause {
    /// Code for `k = list` or `{k, a, b}`, which may use the variables of the levels around it.
    Written(Located),
    Ready(Option<NameId>, Located),
    Test(Range<usize>),
}

struct Loop<'l> {
    total: Total,
    scope: Scope,
    body: &'l Located,
    /// Whether each level makes a list of its own.
    is_nested: bool,
}

impl Interpreter<'_> {
    /// The value of an argument that has waited.
    pub(super) fn force(&mut self, (value, at): &Located) -> Reading<Located> {
        Ok((
            if let Value::Code(nodes) = value { with_room(|| self.evaluate(nodes.clone()))? } else { value.clone() },
            *at,
        ))
    }

    /// The same, where the name that it starts with is not looked up.
    fn force_after_name(&mut self, argument: &Located) -> Reading<Located> {
        let Value::Code(nodes) = &argument.0 else { return Ok(argument.clone()) };
        let name = self
            .bare_name(nodes.start)
            .ok_or_else(|| foreign(argument.1, "the name of a loop's variable must stand here"))?;
        self.stack.push(Value::Name(name), argument.1);
        self.force(&(Value::Code(nodes.start + 1..nodes.end), argument.1))
    }

    /// The name that a node is, if it is nothing else.
    pub(super) fn bare_name(&self, node: usize) -> Option<NameId> {
        let NodeKind::Term { coefficient: 1, start, len: 1 } = self.tree.nodes[node].kind else { return None };
        let (name, 1) = self.tree.powers[start as usize] else { return None };
        Some(name)
    }

    fn loop_variable(&mut self, argument: &Located) -> Reading<Option<NameId>> {
        match self.force_after_name(argument)? {
            (Value::Name(name), _) => Ok(Some(name)),
            other => Err(misplaced(&other, "the name of a loop's variable")),
        }
    }

    /// Runs a loop of so many turns, unless it and the loops around it cannot end within the limit.
    pub(super) fn repeating<T>(
        &mut self,
        turns: usize,
        at: usize,
        run: impl FnOnce(&mut Self) -> Reading<T>,
    ) -> Reading<T> {
        // An inner loop may be shorter in later turns.
        const ALLOWANCE: usize = 8;
        let outer = self.locals.further_turns;
        let all = (outer + 1).saturating_mul(turns.max(1));
        if all > ALLOWANCE * MAX_OPERATIONS {
            return Err(refusal(at, format!("these loops have about {all} turns, over the limit of {MAX_OPERATIONS}")));
        }
        self.locals.further_turns = all - 1;
        let result = run(self);
        self.locals.further_turns = outer;
        result
    }

    pub(super) fn looped(&mut self, total: Total, binder: Binder, arguments: &[Located], at: usize) -> Reading<Value> {
        let (body, clauses) = self.clauses(binder, arguments, at)?;
        let scope =
            if binder == Binder::Comprehension { Scope::Lexical } else { self.dialects.ask(|dialect| dialect.loops) };
        let is_nested = total == Total::Matrix || (total == Total::List && binder == Binder::Listed);
        let mut values = Vec::new();
        self.turn(&Loop { total, scope, body, is_nested }, &clauses, &mut values)?;
        self.total(total, values, at)
    }

    /// The body and the levels that the arguments of a loop give.
    fn clauses<'l>(
        &mut self,
        binder: Binder,
        arguments: &'l [Located],
        at: usize,
    ) -> Reading<(&'l Located, Vec<Clause>)> {
        let one = (Value::Integer(1), at);
        Ok(match (binder, arguments) {
            (Binder::Equation | Binder::Listed | Binder::Comprehension, [body, levels @ ..]) => {
                let clause = |level: &Located| match level.0.items_of(GroupKind::List) {
                    Some([Value::Code(test)]) => Clause::Test(test.clone()),
                    _ => Clause::Written(level.clone()),
                };
                (body, levels.iter().map(clause).collect())
            }
            (Binder::After, [body, name, ends @ ..]) => (body, vec![self.ready(name, ends)?]),
            (Binder::Before, [name, first, last, body]) if self.is_name_alone(name) => {
                (body, vec![self.ready(name, &[first.clone(), last.clone()])?])
            }
            (Binder::Before, [start, last, body]) => {
                let start = self.force_after_name(start)?;
                let Some([name, first]) = start.0.sides() else { return Err(misplaced(&start, "the start of a loop")) };
                (body, vec![self.ready(&(name.clone(), at), &[(first.clone(), start.1), last.clone()])?])
            }
            (Binder::Counted, [count, name, body]) => (body, vec![self.ready(name, &[one, count.clone()])?]),
            (Binder::Counted, [rows, columns, row, column, body]) => (
                body,
                vec![self.ready(row, &[one.clone(), rows.clone()])?, self.ready(column, &[one, columns.clone()])?],
            ),
            _ => return Err(foreign(at, "these are not the arguments of a loop")),
        })
    }

    fn is_name_alone(&self, argument: &Located) -> bool {
        matches!(&argument.0, Value::Code(nodes) if nodes.len() == 1)
    }

    fn ready(&mut self, name: &Located, ends: &[Located]) -> Reading<Clause> {
        let ends = ends.iter().map(|end| self.force(end)).collect::<Reading<Vec<_>>>()?;
        Ok(Clause::Ready(self.loop_variable(name)?, self.between(&ends, name.1)?))
    }

    /// What a loop runs over, given a list; an end; both ends; or both and a step.
    pub(super) fn between(&mut self, ends: &[Located], at: usize) -> Reading<Located> {
        let [first, last, step] = match ends {
            [list] if !list.0.is_scalar() => return Ok(list.clone()),
            [last] => [1, self.integer(last)?, 1],
            [first, last] => [self.integer(first)?, self.integer(last)?, 1],
            [first, last, step] => [self.integer(first)?, self.integer(last)?, self.integer(step)?],
            _ => return Err(foreign(at, "a range has two ends, and perhaps a step")),
        };
        if step == 0 {
            Err(refusal(at, "this range has the step 0"))
        } else {
            Ok((Value::Range(Steps { first, last, step }), at))
        }
    }

    /// The variable and the list of a level as it is written.
    fn written_clause(&mut self, clause: &Located) -> Reading<(Option<NameId>, Located)> {
        let at = clause.1;
        let is_count = |nodes: &Range<usize>| {
            !matches!(self.tree.nodes[nodes.end - 1].kind, NodeKind::List(_, 2..) | NodeKind::Call(..))
        };
        if matches!(&clause.0, Value::Code(nodes) if is_count(nodes)) && self.dialects.has(Feature::SquareCalls) {
            let count = self.force(clause)?;
            let ends = self.one_or_more(&count)?;
            return Ok((None, self.between(&ends, at)?));
        }
        let written = self.force_after_name(clause)?;
        match (written.0.items_of(GroupKind::Equation), written.0.items_of(GroupKind::List)) {
            (Some([Value::Name(name), list]), _) if !list.is_scalar() => Ok((Some(*name), (list.clone(), at))),
            (_, Some([Value::Name(name), ends @ ..])) => {
                Ok((Some(*name), self.between(&ends.iter().map(|end| (end.clone(), at)).collect::<Vec<_>>(), at)?))
            }
            _ => Err(foreign(at, "a variable and its range must stand here")),
        }
    }

    /// Adds the values of the body, for all turns of these levels.
    fn turn(&mut self, whole: &Loop, clauses: &[Clause], values: &mut Vec<Located>) -> Reading<()> {
        let (name, list) = match clauses.first() {
            None => return self.force(whole.body).map(|value| values.push(value)),
            Some(Clause::Test(test)) => {
                return if self.holds(test.clone())? { self.turn(whole, &clauses[1..], values) } else { Ok(()) };
            }
            Some(Clause::Ready(name, list)) => (*name, list.clone()),
            Some(Clause::Written(clause)) => self.written_clause(clause)?,
        };
        let at = list.1;
        let is_backward = matches!(list.0, Value::Range(steps) if steps.signed_len() < 0);
        let is_total = matches!(whole.total, Total::Sum | Total::Product);
        if is_backward && is_total && self.dialects.has(Feature::BackwardSums) {
            return Err(refusal(at, "this range runs backwards, and is not empty here"));
        }
        // A remembered value may have the variable that is now bound.
        if name.is_some_and(|name| whole.scope != Scope::Lexical && self.globals.is_variable(name)) {
            self.globals.remembered.clear();
        }
        let turns = match &list.0 {
            Value::Range(steps) => steps_len(*steps, at)?,
            _ => 1,
        };
        self.repeating(turns, at, |interpreter| {
            for (value, _) in interpreter.items(&list)? {
                let depth = interpreter.locals.bindings.len();
                let value = interpreter.shortened(value);
                interpreter.locals.bindings.extend(name.map(|name| Binding { name, value, scope: whole.scope }));
                if whole.is_nested && clauses.len() > 1 {
                    let mut inner = Vec::new();
                    with_room(|| interpreter.turn(whole, &clauses[1..], &mut inner))?;
                    values.push((interpreter.list(inner, at)?, at));
                } else {
                    with_room(|| interpreter.turn(whole, &clauses[1..], values))?;
                }
                interpreter.locals.bindings.truncate(depth);
            }
            Ok(())
        })
    }

    pub(super) fn total(&mut self, total: Total, values: Vec<Located>, at: usize) -> Reading<Value> {
        let values = super::lists::spliced(values);
        let are_integers = values.iter().all(|(value, _)| matches!(value, Value::Integer(_)));
        let count = values.len();
        match total {
            Total::Sum | Total::Product if count == 0 => Ok(Value::Integer(i64::from(total == Total::Product))),
            Total::Sum | Total::Product if are_integers => {
                values.into_iter().for_each(|(value, at)| self.stack.push(value, at));
                if total == Total::Sum {
                    self.sum(count, at)?
                } else {
                    self.product(count, at)?
                }
                Ok(self.stack.pop().0)
            }
            Total::Sum => self.add(values, at),
            Total::Product => self.multiply(values, at),
            Total::List => self.list(values, at),
            Total::Sequence => {
                Ok(Value::group(GroupKind::Sequence, values.into_iter().map(|(value, _)| value).collect()))
            }
            Total::Matrix => Ok(Value::array(ArrayKind::Matrix, self.stacked_rows(values, at)?)),
        }
    }

    /// A total over a list, or over a count from the first index on, perhaps through a function.
    pub(super) fn folded(&mut self, total: Total, arguments: &[Located], at: usize) -> Reading<Value> {
        let (list, function) = match arguments {
            [list] => (list, None),
            [function @ (Value::Function(_), _), list] | [list, function @ (Value::Function(_), _)] => {
                (list, Some(function))
            }
            _ => return Err(foreign(at, "this takes a list, and perhaps a function")),
        };
        let items = if function.is_some() { self.counted_items(list)? } else { self.items(list)? };
        let values = self.repeating(items.len(), at, |interpreter| {
            let value = |item: Located| {
                function
                    .map_or(Ok(item.clone()), |function| Ok((interpreter.apply_function(function, vec![item])?, at)))
            };
            items.into_iter().map(value).collect()
        })?;
        self.total(total, values, at)
    }

    /// The items of a list, or so many integers from the first index on.
    fn counted_items(&mut self, list: &Located) -> Reading<Vec<Located>> {
        let Some(count) = self.as_integer(&list.0) else { return self.items(list) };
        let first = self.dialects.ask(|dialect| dialect.first_index) as i64;
        self.items(&(Value::Range(Steps { first, last: count.saturating_add(first - 1), step: 1 }), list.1))
    }

    /// Nested lists of a function's values, with a level for each list or count.
    pub(super) fn tabulated(
        &mut self,
        function: &Located,
        levels: &[Located],
        chosen: &mut Vec<Located>,
    ) -> Reading<Value> {
        let Some((level, inner)) = levels.split_first() else { return self.apply_function(function, chosen.clone()) };
        let items = self.counted_items(level)?;
        let values = self.repeating(items.len(), level.1, |interpreter| {
            let value = |item: Located| {
                chosen.push(item);
                let value = with_room(|| interpreter.tabulated(function, inner, chosen));
                chosen.pop();
                Ok((value?, level.1))
            };
            items.into_iter().map(value).collect()
        })?;
        self.list(values, level.1)
    }
}
