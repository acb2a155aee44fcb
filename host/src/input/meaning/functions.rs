//! Calling the functions that a text defines.

use std::rc::Rc;

use super::Interpreter;
use super::conversions::misplaced;
use super::value::{Binding, Closure, Located, Value};
use crate::formula::linear::algebra::check_size;
use crate::formula::sparse::Entry;
use crate::input::fault::{Located as _, Reading, foreign, refusal};
use crate::input::syntax::names::{Brackets, NameId};
use crate::input::syntax::tree::{NodeKind, Signature};
use crate::system::threads::with_room;

/// The calls that may be in progress at once.
const MAX_CALLS: usize = 10_000;
/// The operations that one remembered value counts as, for the room that it takes.
const REMEMBERING: usize = 16;

impl Interpreter<'_> {
    /// `lambda([i, j], body)`.
    pub(super) fn lambda(&mut self, parameters: &Located, body: &Located) -> Reading<Value> {
        let (Value::Code(list), Value::Code(body)) = (&parameters.0, &body.0) else {
            return Err(misplaced(parameters, "a list of names"));
        };
        let is_list = matches!(self.tree.nodes[list.end - 1].kind, NodeKind::List(..));
        let names =
            (list.start..list.end - 1).map(|node| self.bare_name(node)).collect::<Option<_>>().filter(|_| is_list);
        let parameters = names.ok_or_else(|| foreign(parameters.1, "a list of names must stand here"))?;
        let signature =
            Rc::new(Signature { parameters, scope: self.dialects.ask(|dialect| dialect.loops), label: None });
        Ok(Value::Function(Rc::new(Closure {
            signature,
            body: body.clone(),
            captured: self.locals.captured(),
            name: None,
        })))
    }

    /// Calls a function. A name without a value gives a variable with indices.
    pub(super) fn apply_function(&mut self, function: &Located, arguments: Vec<Located>) -> Reading<Value> {
        let at = function.1;
        let closure = match &function.0 {
            Value::Function(closure) => closure,
            head if self.as_variable(head).is_some() => {
                return self.apply(head.clone(), Brackets::Square, arguments, at);
            }
            _ => return Err(misplaced(function, "a function")),
        };
        let [expected, given] = [closure.signature.parameters.len(), arguments.len()];
        if expected != given {
            return Err(refusal(at, format!("this function takes {expected} arguments, and gets {given}")));
        }
        let arguments: Vec<_> = arguments.into_iter().map(|(argument, _)| self.shortened(argument)).collect();
        let Some(name) = closure.name else { return self.enter(closure, arguments, at) };
        if let Some(special) = self.special_case(name, &arguments) {
            return self.global(special, at);
        }
        let Some(key) = arguments.iter().map(Value::as_scalar).collect::<Option<_>>().map(|scalars| (name, scalars))
        else {
            return self.enter(closure, arguments, at);
        };
        if let Some(value) = self.globals.remembered.get(&key) {
            return Ok(value.clone());
        }
        self.graph.spend(REMEMBERING).at(at)?;
        let value = self.enter(closure, arguments, at)?;
        let value = self.shortened(value);
        self.globals.remembered.insert(key, value.clone());
        Ok(value)
    }

    pub(super) fn shortened(&mut self, value: Value) -> Value {
        if let Value::Scalar(scalar) = value { Value::Scalar(self.graph.shortened(scalar)) } else { value }
    }

    pub(super) fn has_special_cases(&self, closure: &Closure) -> bool {
        closure.name.is_some_and(|name| self.globals[name].is_head)
    }

    /// The name `f(0)` or `f[0]`, if the text has defined it.
    fn special_case(&self, function: NameId, arguments: &[Value]) -> Option<NameId> {
        let indices = arguments.iter().map(|argument| self.as_index(argument));
        let indices = self.globals[function].is_head.then(|| indices.collect::<Option<Vec<_>>>())??;
        let spelled = |brackets| format!("{}{}", self.names[function].text, self.spelled(brackets, &indices));
        let mut names = [Brackets::Round, Brackets::Square]
            .into_iter()
            .filter_map(|brackets| self.names.find_text(&spelled(brackets)));
        names.find(|&name| self.globals.value(name).is_some())
    }

    /// Evaluates a body.
    pub(super) fn enter(&mut self, closure: &Closure, arguments: Vec<Value>, at: usize) -> Reading<Value> {
        let is_outermost = self.locals.is_empty() && closure.captured.is_empty();
        self.within_call(closure, at, |interpreter| {
            for (&name, value) in closure.signature.parameters.iter().zip(arguments) {
                // A body that gets its own variables is read as any written text is.
                if !is_outermost || interpreter.as_variable(&value) != Some(name) || interpreter.has_value(name) {
                    interpreter.locals.bindings.push(Binding { name, value, scope: closure.signature.scope });
                }
            }
            interpreter.evaluate(closure.body.clone())
        })
    }

    /// The nonzero values of a function of two parameters, for each pair of these arguments.
    pub(super) fn entries_of_function(
        &mut self,
        closure: &Closure,
        [rows, columns]: [&[Value]; 2],
        at: usize,
    ) -> Reading<Vec<Entry>> {
        self.graph.spend(rows.len() * columns.len()).at(at)?;
        self.within_call(closure, at, |interpreter| {
            let first = interpreter.locals.bindings.len();
            let unbound = |&name| Binding { name, value: Value::Integer(0), scope: closure.signature.scope };
            interpreter.locals.bindings.extend(closure.signature.parameters.iter().map(unbound));
            let mut entries = Vec::new();
            for (row, row_index) in rows.iter().enumerate() {
                check_size(rows.len(), columns.len(), entries.len()).at(at)?;
                interpreter.locals.bindings[first].value.clone_from(row_index);
                for (column, column_index) in columns.iter().enumerate() {
                    interpreter.locals.bindings[first + 1].value.clone_from(column_index);
                    interpreter.run(closure.body.clone())?;
                    if !interpreter.stack.pop_zero() {
                        let value = interpreter.stack.pop();
                        entries.push(Entry { row, column, value: interpreter.scalar(&value)? });
                    }
                }
            }
            Ok(entries)
        })
    }

    /// Does some work that sees a function's bindings, and none of its caller's.
    fn within_call<T>(
        &mut self,
        closure: &Closure,
        at: usize,
        work: impl FnOnce(&mut Self) -> Reading<T>,
    ) -> Reading<T> {
        if self.locals.calls == MAX_CALLS {
            return Err(refusal(at, format!("calls nest deeper than the limit of {MAX_CALLS}: does this rule end?")));
        }
        self.graph.spend(1).at(at)?;
        let first = self.locals.bindings.len();
        let callers_first = std::mem::replace(&mut self.locals.first_visible, first);
        self.locals.bindings.extend_from_slice(&closure.captured);
        self.locals.calls += 1;
        let result = with_room(|| work(self));
        self.locals.calls -= 1;
        self.locals.bindings.truncate(first);
        self.locals.first_visible = callers_first;
        result
    }
}
