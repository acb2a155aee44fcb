//! What can be computed. A dialect maps its words and operators to these, with its own conventions.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Function {
    /// Its one argument.
    Same,
    /// The same, and it may list variables after that.
    SameIn,
    /// The same, with its terms written out for a [`Coefficient::Written`].
    Expand,
    /// It prints its argument, or lists its factors. So that is the question, but no operand.
    Answer,
    /// One scalar, or the quotient of two numbers, which no machine integer limits.
    Exact,
    /// The same for one integer.
    Integer,

    /// Perhaps a shape, and then rows, all entries, entries with places, or a function of the place.
    Matrix(Rows),
    /// A scalar, a vector or a matrix as a matrix.
    Cast,
    Vector,
    /// A function of the place, and then the shape.
    Generate,
    /// Rules for places, and then the shape in a list.
    Sparse,
    Identity,
    /// With a single side, the matrix is square.
    Zeros {
        takes_one_side: bool,
    },
    /// Of one list, or else of its arguments.
    Diagonal {
        is_listed: bool,
    },
    /// Entries or blocks in a row, and in a column.
    Beside,
    Above,

    Determinant,
    Inverse,
    Transpose,
    /// The conjugate transpose, which is read only for numbers.
    Adjoint,
    Trace,
    Kronecker,
    Jacobian,
    MatrixProduct,
    MatrixPower,
    EntrywiseProduct,
    EntrywiseQuotient,
    EntrywisePower,

    Resultant(Resultant),
    Discriminant(Discriminant),
    Characteristic(Characteristic),
    Derivative(Derivative),
    Coefficient(Coefficient),
    Substitute(Subject, Order),
    Gcd,
    /// Of a rational, exactly.
    Root(RootIndex),
    /// A variable, and what makes it an algebraic number.
    Adjoin(Adjoined),
    Binomial,
    /// Equations, and then their unknowns. It can only be the whole value.
    Pose(Task, Named),
    /// Its generators as equations: in one list, or as its arguments.
    Ideal,

    /// Its arguments name a variable, its range, and a body. With one argument it is a [`Function::Fold`].
    Loop(Total, Binder),
    /// A list or a count, and perhaps a function of its items, in either order.
    Fold(Total),
    /// A function, and a count or a list of counts.
    Array,
    /// Two counts or lists, and a function of both.
    Table,
    /// Both ends are included. A range in place of the start gives the step.
    Range,
    /// Python's, which leaves out the end.
    HalfOpenRange,
    /// A value, so many times.
    Repeat,
    /// A list of parameters, and a body.
    Lambda,
    Length,
    /// Its arguments as a list, and as a table whose order is not defined.
    List,
    Dictionary,

    If,
    Equation,
    Rule,
    Compare(Comparison),
    And,
    Or,
    Not,
    Whole(Whole),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum RootIndex {
    Fixed(u8),
    /// As the second argument.
    Given,
}

/// What a field's generator is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Adjoined {
    /// Of a polynomial.
    Root,
    /// Of an integer.
    SquareRoot,
    /// Of this order.
    RootOfUnity,
}

/// What is asked of some equations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Task {
    Solve,
    Eliminate,
}

impl Task {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Solve => "a call that asks for a solution, which the command `henselbox solve` gives",
            Self::Eliminate => "a call that asks to eliminate, which the command `henselbox eliminate` does",
        }
    }
}

/// How the unknowns are named.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Named {
    /// In one argument. A further one would be a domain.
    Together,
    /// The same, or each in its own.
    Apart,
    /// As the factors of one product.
    Multiplied,
    /// In one argument, before or after an ideal.
    BesideIdeal,
}

/// How a matrix is given its rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Rows {
    /// In one list. A list of scalars is a row.
    Listed,
    /// The same, but a list of scalars is a column.
    ListedOrColumn,
    /// Each as an argument.
    Apart,
    Either,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Resultant {
    Sylvester,
    /// It may exchange the polynomials, to have the higher degree first, without changing the sign.
    HigherFirst,
    /// It first clears denominators.
    OfNumerators,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Discriminant {
    Classical,
    /// It first clears denominators.
    OfNumerator,
    /// The resultant of f and f', with no division and no sign.
    Resultant,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Characteristic {
    /// det(x I - M).
    Monic,
    /// The same, where an x in M would be another variable.
    MonicInNewVariable,
    /// det(M - x I).
    Negated,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Derivative {
    /// f, and then variables, each perhaps with its order. The only variable may be left out.
    Usual,
    /// The same, but it may not.
    Named,
    /// A variable, and then f.
    VariableFirst,
    /// f, perhaps an order, and a variable.
    OrderFirst,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Coefficient {
    /// f, x and the power; or f and a power of x.
    Usual,
    /// The same, but it does not multiply f out.
    Written,
    /// f, the power and x.
    PowerFirst,
}

/// Where a substitution has the value that it changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Subject {
    First,
    /// A bare pair then has the variable second.
    Last,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Order {
    Simultaneous,
    Sequential,
    /// One argument after another, but all of a list at once.
    ByArgument,
    /// Not defined, so it must not matter.
    Unknown,
}

/// What becomes of the values of a loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Total {
    List,
    /// Items of the list or the call around it.
    Sequence,
    Sum,
    Product,
    /// The entries of a matrix, by two variables.
    Matrix,
}

/// How a loop names its variable k, with the ends a and b, around the body f.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Binder {
    /// `f, k = a..b`.
    Equation,
    /// `f, {k, a, b}`, or `f, {k, b}`.
    Listed,
    /// `f, k, a, b`.
    After,
    /// `k = a, b, f`, or `k, a, b, f`.
    Before,
    /// `b, k, f`, or two of each of those: `m, n, i, j, f`.
    Counted,
    /// `f for k in a..b if test`, which the parser writes as `f, k = a..b, test`.
    Comprehension,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

/// The functions of numbers alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Whole {
    Abs,
    Min,
    Max,
    Floor,
    Ceiling,
    Factorial,
    /// For a positive divisor, rounding down.
    Modulo,
    Quotient,
    /// The same, where the dividend must not be negative either.
    Remainder,
    NaturalQuotient,
    /// 1 for equal numbers, and else 0.
    Delta,
    /// 1 or 0 for a test.
    Indicator,
}

impl Comparison {
    pub fn holds(self, ordering: std::cmp::Ordering) -> bool {
        match self {
            Self::Equal => ordering.is_eq(),
            Self::Unequal => ordering.is_ne(),
            Self::Less => ordering.is_lt(),
            Self::AtMost => ordering.is_le(),
            Self::Greater => ordering.is_gt(),
            Self::AtLeast => ordering.is_ge(),
        }
    }
}

impl Function {
    /// Whether it decides itself when its arguments are evaluated.
    pub fn is_lazy(self) -> bool {
        matches!(self, Self::Loop(..) | Self::Lambda | Self::If)
    }

    /// Whether a system may print it in an answer.
    pub fn is_printed(self) -> bool {
        matches!(self, Self::Exact | Self::Root(_) | Self::Matrix(_) | Self::Cast | Self::Beside | Self::Above)
    }

    /// Whether `name = value` among its arguments is an equation, and no option.
    pub fn takes_equations(self) -> bool {
        self.is_lazy()
            || matches!(self, Self::Substitute(..) | Self::List | Self::Dictionary | Self::Whole(_) | Self::Not)
    }
}
