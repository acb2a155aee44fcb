//! What the reader asks of a dialect.

use super::function::{Adjoined, Function};
use super::shared::Cause;

/// One system's way of writing. Lists of words and marks are separated by blanks.
pub(in crate::input) struct Dialect {
    /// As `--from` has it, and as a message does.
    pub name: &'static str,
    pub title: &'static str,
    pub extensions: &'static str,
    /// How a line of a session may start, with `#` for a number.
    pub prompts: &'static [(Prompt, &'static str)],
    pub comments: &'static [Comment],
    pub line_ends: LineEnds,
    pub adjacency: Adjacency,
    /// How `a^b^c` groups, if it may be written.
    pub towers: Option<Side>,
    /// Its operators, other than `+ - * / ^`.
    pub marks: &'static [(Mark, &'static str)],
    /// A word with `#` stands for all that have a number there.
    pub words: &'static [(Role, &'static str)],
    pub features: &'static [Feature],
    pub first_index: usize,
    /// What a scalar is when it is added to a matrix, if that is allowed.
    pub added_scalars: Option<AddedScalar>,
    /// How a vector lies beside matrices, if that is fixed.
    pub vectors: Option<Orientation>,
    /// The bits, without the sign, past which arithmetic on written integers goes wrong.
    pub integer_bits: Option<usize>,
    pub integer_quotients: IntegerQuotient,
    /// The scope of the variable of a sum, and of the parameters in `f(x) = …` if that defines a function.
    pub loops: Scope,
    pub parameters: Option<Scope>,
}

impl Dialect {
    /// What most systems do. It has no words.
    pub const USUAL: Self = Self {
        name: "",
        title: "",
        extensions: "",
        prompts: &[],
        comments: &[],
        line_ends: LineEnds::EndStatements,
        adjacency: Adjacency::Never,
        towers: None,
        marks: &[],
        words: &[],
        features: &[],
        first_index: 1,
        added_scalars: None,
        vectors: None,
        integer_bits: None,
        integer_quotients: IntegerQuotient::Exact,
        loops: Scope::Lexical,
        parameters: None,
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Prompt {
    Input,
    /// Before a further line of a statement. It counts only after an input.
    More,
    /// Before a printed answer. Without any input, that answer is the value.
    Answer,
    /// The same, but it counts only after an input.
    Reply,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Comment {
    /// From this mark to the end of the line.
    Line(&'static str),
    /// The same, if the mark is the line's first character.
    FirstColumn(&'static str),
    Block(&'static str, &'static str),
    Nesting(&'static str, &'static str),
}

impl Comment {
    pub const fn opening(self) -> &'static str {
        let (Self::Line(mark) | Self::FirstColumn(mark) | Self::Block(mark, _) | Self::Nesting(mark, _)) = self;
        mark
    }
}

/// What a line end does after a complete expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum LineEnds {
    EndStatements,
    /// The statement goes on if an operator follows.
    AreBlanks,
    /// The same, unless the next line may be a statement or a printed answer that starts with a sign.
    AreDoubtful,
}

/// When two operands without an operator are a product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Adjacency {
    Never,
    /// Where a name touches a number: `2x`.
    AfterNumber,
    /// The same, and for a parenthesis: `2(x + 1)`.
    AfterNumberOrGroup,
    /// Wherever mathematicians agree on it.
    Unambiguous,
    Always,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Side {
    Left,
    Right,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Mark {
    /// Ends a statement.
    End,
    Define,
    /// Between the parameters of a function and its body.
    Arrow,
    Infix(Level, Function),
    Postfix(Function),
    /// Applies the function after it to the value before.
    Pipe,
    /// `test ? a : b`.
    Question,
    /// A word that only the construct around it reads, as `for` and `else`.
    Keyword,
    Unsupported(Cause),
}

/// How tightly an operator binds, from the loosest. Sums lie between `Range` and `Product`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::input) enum Level {
    Pipe,
    Replace,
    Rule,
    Choice,
    Or,
    And,
    Comparison,
    Range,
    Product,
    /// Tighter than a product, and looser than a power.
    Dot,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Role {
    Call(Function),
    /// The value of the statement before.
    Previous,
    /// The identity matrix of any size.
    AnyIdentity,
    ImaginaryUnit,
    /// A name, and a function, whose meaning is known and not computed.
    Unsupported(Cause),
    UnsupportedCall(Cause),
    /// A word that no expression has.
    Reserved,

    /// Z or Q.
    Numbers,
    /// Makes a ring or variables, over the ring and with the names that its arguments give.
    Makes(Made),
    /// Makes a number field, whose generator is named at its left.
    Adjoins(Adjoined),
    /// An assignment to it makes the ring's parameter a root of that polynomial.
    MinimalPolynomial,
    /// Stands before a function, as in `sympy.factor`.
    Module,
    Import,
    /// Starts a statement of names, which are then variables.
    Declare,
    /// Starts Singular's `ring r = 0, (x, y), dp`.
    RingStatement,
    /// Stands before the name in a definition.
    Type(Type),
    /// Stands before a statement, and does not change its value.
    Prefix,
    /// A statement without effect on any value: one word, or a call.
    Command,
    /// The same, with further words.
    Directive,
    /// The same, but it forgets definitions, so it is harmless only before the first.
    Reset,
    /// Nothing after it is run.
    Stop,
    /// An assignment to it changes only how the system prints.
    Setting,
    /// An assignment to it changes what follows.
    Switch(Cause),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Made {
    Ring,
    Variables,
    /// The variables that a ring has.
    Generators,
    /// Variables, over no ring.
    Symbols,
    /// The ring, and then its variables.
    Both,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Type {
    Any,
    /// An integer becomes a number of the ring.
    Scalar,
    /// Items follow without brackets.
    List,
    /// The same, after a shape.
    Matrix,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum AddedScalar {
    OnDiagonal,
    Everywhere,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Orientation {
    Row,
    Column,
}

/// What `1/3` is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum IntegerQuotient {
    Exact,
    /// In a program. The system prints exact fractions in the same way.
    Float,
    /// The remainder is dropped, and that of polynomials too.
    Truncated,
}

/// What a bound name k does to an earlier definition that has the variable k.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Scope {
    /// Nothing.
    Lexical,
    /// Its value is substituted there.
    Symbolic,
    /// That depends on more than is read here, so it is refused.
    Unsure,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Feature {
    /// `x**2`, and `x^2` for no power.
    StarPowers,
    NoCaretPowers,
    /// `x--y` and `x++y` are two signs.
    DoubleSigns,
    /// `-- ` may as well start another system's comment.
    DoubtfulDashes,
    /// `1.5*^-9` in place of `1.5e-9`, or beside it.
    StarExponents,
    NoLetterExponents,
    /// `2^(1/3)` is not rounded.
    ExactPowers,
    /// `1//4`.
    SlashFractions,
    /// `1/2` and `3x2y` are single tokens, so an exponent raises all of one.
    Monomials,
    /// `3x2y` is read if its letters are listed.
    ListedMonomials,
    /// `%`, `%i` and the like are names.
    PercentNames,
    /// `x_` is a pattern, so no name has an underscore.
    Patterns,
    /// Any word that ends in an underscore is built in.
    BuiltInUnderscores,
    /// `x_i` and `m_(0,1)` are indexed.
    Subscripts,
    /// `x(1)` is a variable; and so is `alpha(1)`, where it is not known as a function.
    RoundIndices,
    LongRoundIndices,
    /// `A(1, 2)` is an entry.
    RoundParts,
    /// `A[1]` is a row.
    RowParts,

    /// `F[x]` is a call, `A[[1]]` a part, `f(x)` a product, and a long capitalised name is built in.
    SquareCalls,
    /// `det M`, for the functions that need no brackets; and for all, which then take a following exponent too.
    BareArguments,
    LooseCalls,
    /// `f.factor()`.
    Methods,
    /// `'x'` is x; `"x^2"` is its text; `'x` is x.
    QuotedText,
    QuotedNames,
    /// A matrix may name its ring first.
    RingArguments,
    /// `R.<x,y> = …` or `R<x,y> := …`; and `QQ[x, y]` with any new names.
    NamedGenerators,
    BareGenerators,

    /// `{a, b}` is a list; or else a set or a table.
    BraceLists,
    Sets,
    NoSquareLists,
    /// `[a, b; c, d]`, and the same with blocks.
    SemicolonRows,
    Blocks,
    /// `[a b]`, where there are no commas; and also where there are.
    BlankColumns,
    BlankColumnsAmongCommas,
    /// `[a, b]` above `[c, d]`.
    PrintedRows,
    /// Lines of cells, without brackets; and nothing else.
    Tables,
    OnlyTables,

    /// `[f for k in list]`; two variables with a comma make a matrix; `[f : k in list]`, with `&+` and `&*`.
    Comprehensions,
    MatrixComprehensions,
    ColonComprehensions,
    /// `lambda k: f`; `@(k) f`.
    LambdaKeyword,
    Handles,
    /// `a if test else b`; `if test then a else b`.
    TrailingIf,
    LeadingIf,
    /// `h[i, j] := …` defines a function.
    ArrayFunctions,
    /// `:=` is evaluated at each use.
    DelayedDefinitions,

    /// A second definition of a name takes effect only at the next `.sort`.
    LateRedefinitions,

    /// A definition prints nothing, and is no previous value.
    SilentDefinitions,
    /// An answer may be printed without a label.
    BareAnswers,
    /// The lines between a prompt and its answer are all input.
    Cells,

    /// A list is a vector; and a list of lists is a matrix.
    ListsAreVectors,
    ListsAreMatrices,
    /// There are no other vectors and matrices.
    OnlyLists,
    /// `*`, `/` and `^` act on each entry.
    Entrywise,
    /// The rule of a matrix gets exact numbers, and no machine integers.
    ExactIndices,
    /// A test is 1 or 0.
    TruthIsNumber,
    /// A sum from 5 to 1 is not empty.
    BackwardSums,
    /// Resultants and discriminants of constants are as in the manual. Systems differ on those.
    DegenerateOperands,
}
