//! From a syntax tree to the value that it stands for, by the conventions that the candidates agree on.

mod algebraic;
mod arithmetic;
mod calls;
mod choices;
mod constructors;
mod conversions;
mod functions;
mod indexing;
mod lists;
mod loops;
mod matrices;
mod names;
mod numbers;
mod operations;
pub(super) mod outcome;
mod scope;
mod stack;
mod statements;
mod substitution;
mod system;
mod value;
mod variables;

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use self::outcome::Outcome;
use self::scope::{Globals, Locals};
use self::stack::Stack;
use self::value::{Closure, Value};
use super::dialects::candidates::Candidates;
use super::fault::{Reading, refusal};
use super::notes::Notes;
use super::request::{Purpose, Request};
use super::syntax::names::Names;
use super::syntax::tree::{NodeKind, Tree};
use crate::field::constant::Constant;
use crate::formula::builder::GraphBuilder;
use crate::formula::scalar::Scalar;

/// How deep lists, equations and functions may lie within each other.
const MAX_NESTING: usize = 200;

/// While a text is interpreted, the symbol of a variable is the number of its name.
struct Interpreter<'a> {
    tree: &'a Tree,
    names: Names<'a>,
    request: &'a Request<'a>,
    dialects: &'a Candidates,
    notes: &'a Notes,
    graph: GraphBuilder,
    stack: Stack,
    globals: Globals,
    locals: Locals,
    /// The variables that are algebraic numbers.
    constants: Vec<(usize, Constant)>,
    /// The bases of zeroth powers, and the field's generators. Only their variables are kept, so that no degree hides
    /// what a value depends on.
    vanished: Vec<Scalar>,
    /// The nodes that the text has had multiplied out.
    expanded: FxHashSet<u32>,
    /// Whether an array has been written in braces.
    has_brace_arrays: bool,
    /// In a system, the latest lists that are written out, with the place of each item.
    written_lists: Vec<(Value, Vec<usize>)>,
}

pub(super) fn interpret<'a>(
    tree: &'a Tree,
    names: Names<'a>,
    request: &'a Request<'a>,
    dialects: &'a Candidates,
    notes: &'a Notes,
) -> Reading<Outcome> {
    let mut interpreter = Interpreter {
        tree,
        globals: Globals::new(names.all.len()),
        names,
        request,
        dialects,
        notes,
        graph: GraphBuilder::default(),
        stack: Stack::default(),
        locals: Locals::default(),
        constants: Vec::new(),
        vanished: Vec::new(),
        expanded: FxHashSet::default(),
        has_brace_arrays: false,
        written_lists: Vec::new(),
    };
    interpreter.adjoin_given();
    interpreter.outcome()
}

impl Interpreter<'_> {
    fn evaluate(&mut self, nodes: Range<usize>) -> Reading<Value> {
        self.run(nodes)?;
        Ok(self.stack.pop().0)
    }

    fn run(&mut self, mut nodes: Range<usize>) -> Reading<()> {
        while let Some(index) = nodes.next() {
            let node = &self.tree.nodes[index];
            let at = node.at as usize;
            match node.kind {
                NodeKind::Term { coefficient, start, len } => {
                    self.term(coefficient, &self.tree.powers[start as usize..][..usize::from(len)], at)?;
                }
                NodeKind::Sum(count) => self.sum(count as usize, at)?,
                NodeKind::Product(count) => self.product(count as usize, at)?,
                NodeKind::Power(exponent) => self.power(exponent, at)?,
                NodeKind::Number(ref number) => self.stack.push_number((**number).clone(), at),
                NodeKind::Raise => self.raise(at)?,
                NodeKind::Reciprocal { earlier } => self.reciprocal(earlier as usize, at)?,
                NodeKind::Deferred { .. } if let Some((operands, end)) = self.choice_at(index) => {
                    nodes.start = end;
                    self.choose(operands)?;
                }
                _ => {
                    let value = self.compound(&node.kind, &mut nodes, at)?;
                    if value.depth() > MAX_NESTING {
                        return Err(refusal(
                            at,
                            format!("values lie within each other deeper than the limit of {MAX_NESTING}"),
                        ));
                    }
                    self.stack.push(value, at);
                }
            }
        }
        Ok(())
    }

    /// The value of a node that is no arithmetic. It may take some of the `following` nodes.
    fn compound(&mut self, kind: &NodeKind, following: &mut Range<usize>, at: usize) -> Reading<Value> {
        let mut take_nodes = |len: u32| {
            following.start += len as usize;
            following.start - len as usize..following.start
        };
        match *kind {
            NodeKind::Deferred { len } => Ok(Value::Code(take_nodes(len))),
            NodeKind::Function { signature, len } => {
                let signature = self.tree.signatures[signature as usize].clone();
                Ok(Value::Function(Rc::new(Closure {
                    signature,
                    body: take_nodes(len),
                    captured: self.locals.captured(),
                    name: None,
                })))
            }
            NodeKind::Zeros(count) => Ok(Value::Zeros(count as usize)),
            NodeKind::Head(name) => self.head(name, at),
            NodeKind::List(brackets, count) => {
                let items = self.stack.take(count as usize);
                let places =
                    (self.request.purpose == Purpose::Equations).then(|| items.iter().map(|&(_, at)| at).collect());
                let list = self.written_list(brackets, items, at)?;
                places.into_iter().for_each(|places| self.note_places(&list, places));
                Ok(list)
            }
            NodeKind::Cell { first_index } => {
                let parts = self.stack.take(2);
                self.cell(&parts[0].0, &parts[1].0, first_index.into(), at).map(|cell| Value::Cells(vec![cell]))
            }
            NodeKind::Call(function, count) => {
                let arguments = self.stack.take(count as usize);
                self.call(function, arguments, at)
            }
            NodeKind::Apply(brackets, count) => {
                let arguments = self.stack.take(count as usize);
                let (head, at) = self.stack.pop();
                self.apply(head, brackets, lists::spliced(arguments), at)
            }
            _ => unreachable!("arithmetic works on the stack"),
        }
    }
}
