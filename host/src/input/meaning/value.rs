//! What an expression can stand for.

use std::ops::Range;
use std::rc::Rc;

use dashu_ratio::RBig;

use crate::formula::scalar::{Scalar, number};
use crate::formula::sparse::{Entry, SparseMatrix};
use crate::input::language::description::Scope;
use crate::input::language::function::Task;
use crate::input::syntax::names::NameId;
use crate::input::syntax::tree::Signature;

/// A tag of one word lets a value be read right after it is written, without a stall.
#[derive(Clone)]
#[repr(u64)]
pub(super) enum Value {
    /// A number that the system may hold in a machine word.
    Integer(i64),
    Scalar(Scalar),
    Truth(bool),
    /// So many zeros in a list.
    Zeros(usize),
    Array(ArrayKind, Rc<SparseMatrix>),
    /// The inverse of a square matrix. Its entries are made only if no product takes it whole.
    Inverse(Rc<SparseMatrix>),
    /// This multiple of the identity, in the size of whatever it is added to.
    Uniform(Scalar),
    Group(GroupKind, Rc<Group>),
    /// Entries that come with their places, for a matrix whose shape is given beside them.
    Cells(Vec<Entry>),
    Range(Steps),
    Function(Rc<Closure>),
    /// Nodes that have not been evaluated, and a name that has not been looked up.
    Code(Range<usize>),
    Name(NameId),
}

/// A value, and where it is written.
pub(super) type Located = (Value, usize);

/// A list or a vector is one row.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ArrayKind {
    List,
    /// A list of lists of one length.
    Rows,
    Vector,
    Matrix,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum GroupKind {
    /// Any list that is no array.
    List,
    /// Items of the list or the call around it.
    Sequence,
    /// Equations or rules in no order.
    Set,
    /// Each has two sides.
    Equation,
    Rule,
    /// The polynomials whose gcd is asked for.
    Gcd,
    /// Some equations, and then their unknowns.
    Posed(Task),
    /// One value that is the question, and no operand.
    Answer,
}

pub(super) struct Group {
    pub items: Vec<Value>,
    depth: usize,
}

pub(super) struct Closure {
    pub signature: Rc<Signature>,
    pub body: Range<usize>,
    /// The bindings that its body sees.
    pub captured: Vec<Binding>,
    /// The name that it was defined as, under which its values are remembered.
    pub name: Option<NameId>,
}

/// A parameter, or the variable of a loop, with its value.
#[derive(Clone)]
pub(super) struct Binding {
    pub name: NameId,
    pub value: Value,
    pub scope: Scope,
}

/// The integers from `first` by `step`, as far as `last`.
#[derive(Clone, Copy)]
pub(super) struct Steps {
    pub first: i64,
    pub last: i64,
    pub step: i64,
}

impl ArrayKind {
    pub fn is_flat(self) -> bool {
        matches!(self, Self::List | Self::Vector)
    }
}

impl Steps {
    /// How many there are. It is negative if the end lies well before the start.
    pub fn signed_len(self) -> i128 {
        let distance = (i128::from(self.last) - i128::from(self.first)) * i128::from(self.step.signum());
        distance.div_euclid(i128::from(self.step).abs()) + 1
    }
}

impl Value {
    pub fn array(kind: ArrayKind, entries: SparseMatrix) -> Self {
        Self::Array(kind, Rc::new(entries))
    }

    pub fn group(kind: GroupKind, items: Vec<Self>) -> Self {
        let depth = 1 + items.iter().map(Self::depth).max().unwrap_or(0);
        Self::Group(kind, Rc::new(Group { items, depth }))
    }

    /// A number that is a machine word if it fits one.
    pub fn whole(value: RBig) -> Self {
        match i64::try_from(value.numerator()) {
            Ok(word) if value.is_int() => Self::Integer(word),
            _ => Self::Scalar(number(value)),
        }
    }

    /// How deep values lie within it.
    pub fn depth(&self) -> usize {
        match self {
            Self::Group(_, group) => group.depth,
            Self::Function(closure) => {
                1 + closure.captured.iter().map(|binding| binding.value.depth()).max().unwrap_or(0)
            }
            _ => 0,
        }
    }

    /// Itself, if it is plainly a scalar.
    pub fn as_scalar(&self) -> Option<Scalar> {
        match self {
            Self::Integer(integer) => Some(number(*integer)),
            Self::Scalar(scalar) => Some(scalar.clone()),
            _ => None,
        }
    }

    pub fn is_scalar(&self) -> bool {
        matches!(self, Self::Integer(_) | Self::Scalar(_))
    }

    pub fn items_of(&self, kind: GroupKind) -> Option<&[Self]> {
        match self {
            Self::Group(own, group) if *own == kind => Some(&group.items),
            _ => None,
        }
    }

    /// Whether both are one and the same list.
    pub fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Array(_, a), Self::Array(_, b)) => Rc::ptr_eq(a, b),
            (Self::Group(_, a), Self::Group(_, b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }

    /// The sides of an equation or a rule.
    pub fn sides(&self) -> Option<&[Self; 2]> {
        self.items_of(GroupKind::Equation).or_else(|| self.items_of(GroupKind::Rule))?.try_into().ok()
    }

    /// What it is, for a message.
    pub fn noun(&self) -> &'static str {
        match self {
            Self::Integer(_) | Self::Scalar(_) | Self::Zeros(_) | Self::Name(_) | Self::Code(_) => "a scalar",
            Self::Truth(_) => "a truth value",
            Self::Array(ArrayKind::Matrix, _) | Self::Inverse(_) | Self::Uniform(_) => "a matrix",
            Self::Array(ArrayKind::Vector, _) => "a vector",
            Self::Array(..)
            | Self::Cells(_)
            | Self::Group(GroupKind::List | GroupKind::Sequence | GroupKind::Set, _) => "a list",
            Self::Group(GroupKind::Equation, _) => "an equation",
            Self::Group(GroupKind::Rule, _) => "a rule",
            Self::Group(GroupKind::Gcd, _) => "a gcd of polynomials, which can only be the whole value",
            Self::Group(GroupKind::Answer, _) => {
                "a list of factors, or something printed, which can only be the whole value"
            }
            Self::Group(GroupKind::Posed(task), _) => task.noun(),
            Self::Range(_) => "a range",
            Self::Function(_) => "a function",
        }
    }
}
