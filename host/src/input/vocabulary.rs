//! The words that algebra systems give a meaning to. A new dialect is mostly new rows here.
//!
//! A word has its role only where it is used in that role: `det(M)` is a call, `det + 1` has a variable.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Call(Function),
    /// Z or Q. With numbers in parentheses, as in `QQ(1, 2)`, it is their quotient.
    ExactRing,
    /// Makes polynomials or fractions over the ring that is its first named argument.
    RingBuilder,
    /// Makes commuting variables.
    Symbols,
    /// Stands before a function, as in `sympy.factor`.
    Module,
    /// A statement without effect on any value: one word, or a call.
    Command,
    /// The same, but it forgets definitions, so it is harmless only before the first.
    Reset,
    /// Starts a statement of further names, which declares or loads them.
    Keyword,
    /// An assignment to it changes only how the system prints.
    Setting,
    /// Stands before the name in a definition.
    Type,
    /// A word of a sentence, which is no factor.
    Prose,
    Refused(Cause),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Function {
    /// Its value is its one argument.
    Unchanged,
    /// The same, and it may list variables after that argument.
    Collected,
    /// One number, or the quotient of two.
    Quotient,
    Matrix,
    Determinant,
    /// These four take their variable last.
    Resultant,
    Discriminant,
    Characteristic,
    Derivative,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    FiniteField,
    Extension,
    Inexact,
    Noncommutative,
    Root,
    Transcendental,
    /// It has a meaning that is not computed here.
    Operation,
}

use Cause::{Extension, FiniteField, Inexact, Noncommutative, Operation, Root, Transcendental};
use Function::{
    Characteristic, Collected, Derivative, Determinant, Discriminant, Matrix, Quotient, Resultant, Unchanged,
};
use Role::{Call, Command, ExactRing, Keyword, Module, Prose, Refused, Reset, RingBuilder, Setting, Symbols, Type};

/// A role, the systems that the words come from, and the words.
const WORDS: &[(Role, &str, &str)] = &[
    (Call(Unchanged), "most", "factor expand simplify print show display"),
    (Call(Unchanged), "Mathematica", "Factor FactorList Expand ExpandAll Simplify FullSimplify Together Cancel Print"),
    (Call(Unchanged), "Mathematica", "MatrixForm InputForm TraditionalForm"),
    (Call(Unchanged), "Maple", "factors normal lprint"),
    (Call(Unchanged), "Magma, GAP", "Factorization Factorisation Factors"),
    (Call(Unchanged), "Singular, Macaulay2", "factorize factorise toString"),
    (Call(Unchanged), "SymPy", "factor_list together cancel sympify parse_expr as_expr doit pprint"),
    (Call(Unchanged), "Sage", "full_simplify simplify_full simplify_rational pretty_print"),
    (Call(Unchanged), "Maxima", "ratsimp fullratsimp ratexpand rat grind"),
    (Call(Unchanged), "MATLAB, Julia", "sym str2sym disp println"),
    (Call(Collected), "SymPy, Mathematica, Maple", "Poly Collect collect"),
    (Call(Quotient), "SymPy, Mathematica, Python", "Rational Integer Fraction"),
    (Call(Quotient), "FLINT, Julia", "fmpz fmpq mpz mpq big BigInt"),
    (Call(Matrix), "most", "Matrix matrix Vector vector"),
    (Call(Matrix), "PARI", "Mat"),
    (Call(Matrix), "SymPy", "ImmutableMatrix ImmutableDenseMatrix MutableDenseMatrix SparseMatrix"),
    (Call(Matrix), "SymPy", "ImmutableSparseMatrix MutableSparseMatrix"),
    (Call(Matrix), "NumPy", "array"),
    (Call(Determinant), "most", "det Det determinant Determinant"),
    (Call(Determinant), "PARI, GAP", "matdet DeterminantMat"),
    (Call(Resultant), "most, and PARI", "resultant Resultant polresultant"),
    (Call(Discriminant), "most, and PARI", "discriminant Discriminant poldisc"),
    (Call(Discriminant), "Maple, Maxima", "discrim poly_discriminant"),
    (Call(Characteristic), "most", "charpoly CharacteristicPolynomial characteristic_polynomial"),
    (Call(Derivative), "most, and PARI", "diff derivative Derivative deriv"),
    (ExactRing, "Sage, Macaulay2, Oscar, SymPy", "QQ ZZ SR"),
    (ExactRing, "Magma, GAP", "Rationals RationalField Integers IntegerRing"),
    (RingBuilder, "Magma, Sage, GAP", "PolynomialRing PolynomialAlgebra FractionField FieldOfFractions Frac"),
    (RingBuilder, "Magma, Sage, GAP", "FunctionField RationalFunctionField Indeterminate polygen polygens"),
    (RingBuilder, "Oscar", "polynomial_ring fraction_field rational_function_field"),
    (RingBuilder, "SymPy", "ring field"),
    (Symbols, "SymPy, Sage", "symbols Symbol var IndexedBase"),
    (Module, "Python", "sympy sp sym numpy np"),
    (Module, "Maple", "LinearAlgebra linalg"),
    (Command, "Maple", "with interface quit"),
    (Command, "Singular", "option exit"),
    (Command, "SymPy, MATLAB", "init_printing clc"),
    (Reset, "Maple, Macaulay2", "restart"),
    (Reset, "Mathematica, Maxima, MATLAB", "Clear ClearAll kill clear"),
    (Keyword, "Python, Julia", "from import using"),
    (Keyword, "FORM", "Symbols Format Off"),
    (Keyword, "MATLAB, Singular", "syms LIB"),
    (Setting, "Singular, Maxima", "short display2d linel"),
    (Type, "Singular", "poly def int bigint number ideal"),
    (Type, "FORM", "Local L Global G"),
    (Type, "PARI, Julia", "local let my const"),
    (Prose, "English", "the The of over where and is for please Please Let Find polynomial"),
    (Refused(FiniteField), "most", "GF mod Mod modulo Modulus modulus"),
    (Refused(FiniteField), "Magma, Sage, GAP", "FiniteField GaloisField Zmod ZmodnZ IntegerModRing ResidueClassRing"),
    (Refused(FiniteField), "Sage", "IntegerMod Zp Qp pAdicField"),
    (Refused(FiniteField), "SymPy, FLINT", "FF ModularInteger nmod nmod_poly nmod_mpoly fmpz_mod"),
    (Refused(FiniteField), "Oscar", "finite_field residue_ring"),
    (Refused(FiniteField), "PARI", "factormod factorff factorcantor factorpadic ffgen ffinit"),
    (Refused(FiniteField), "Maple, Mathematica, Maxima", "modp mods modp1 PolynomialMod PowerMod polymod"),
    (Refused(Extension), "Sage, Magma", "QQbar AA NumberField QuadraticField CyclotomicField AlgebraicClosure"),
    (Refused(Extension), "Sage, Magma", "GaussianIntegers ext quo quotient extension"),
    (Refused(Extension), "SymPy, Oscar", "ZZ_I QQ_I gaussian algebraic_field number_field cyclotomic_field"),
    (Refused(Extension), "Mathematica", "Extension AlgebraicNumber Complex"),
    (Refused(Extension), "Maple, Maxima", "evala AFactor gfactor tellrat"),
    (Refused(Extension), "Singular, PARI, Macaulay2", "minpoly qring absFactorize nffactor nfinit toField complex"),
    (Refused(Inexact), "Sage, Magma, Macaulay2", "RR CC RDF CDF RealField ComplexField"),
    (Refused(Inexact), "Maple, SymPy", "evalf Float float"),
    (Refused(Noncommutative), "Sage, Magma", "FreeAlgebra ExteriorAlgebra QuaternionAlgebra commutative"),
    (Refused(Noncommutative), "Macaulay2, Mathematica", "SkewCommutative WeylAlgebra NonCommutativeMultiply"),
    (Refused(Root), "most", "sqrt Sqrt cbrt root Root surd Surd CubeRoot RootOf CRootOf nthroot sqrtn SquareRoot"),
    (Refused(Transcendental), "most", "sin cos tan cot sec csc sinh cosh tanh coth exp log ln log2 log10 abs sign"),
    (Refused(Transcendental), "most", "asin acos atan atan2 arcsin arccos arctan asinh acosh atanh erf erfc zeta"),
    (Refused(Transcendental), "most", "polylog dilog besselj bessely conj conjugate floor ceil ceiling"),
    (Refused(Transcendental), "Mathematica", "Sin Cos Tan Cot Sec Csc Sinh Cosh Tanh Exp Log Abs Sign Erf Floor"),
    (Refused(Transcendental), "Mathematica", "ArcSin ArcCos ArcTan PolyLog PolyGamma BesselJ Conjugate Re Im"),
    (Refused(Operation), "most", "factorial binomial Factorial Binomial gcd lcm GCD LCM pow Pow subs subst eval"),
    (Refused(Operation), "most", "transpose Transpose inverse Inverse inv eye IdentityMatrix identity_matrix"),
    (Refused(Operation), "most", "numer denom numerator denominator Numerator Denominator"),
    (Refused(Operation), "most", "fibonacci Fibonacci bernoulli BernoulliB harmonic HarmonicNumber Pochhammer"),
    (Refused(Operation), "Mathematica", "Plus Times Power Divide Sum Product Table Out Prime"),
];

/// The letters that LaTeX and Mathematica spell out, in the order of Unicode's, from α.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho \
    varsigma sigma tau upsilon phi chi psi omega";

/// Names that some system takes for a constant. They are variables here, with a warning.
const CONSTANTS: &str = "I ⅈ ⅉ 𝑖 im ⅇ Pi pi π oo zoo nan NaN inf Inf infinity Infinity EulerGamma GoldenRatio Catalan";

/// Letters that some system calls as a function of numbers, as in `S(1)`, `Z(2)` and `Gamma[3]`.
const CALLED_LETTERS: &str = "S Z E N O Gamma Zeta Beta Psi";

/// Options that change no value: a name, and the values that it may have, or none for any.
const HARMLESS_OPTIONS: &[(&str, &str, &str)] = &[
    ("Maple's Matrix", "datatype order attributes readonly", ""),
    ("Maple's Matrix", "storage", "rectangular sparse"),
    ("Maple's Matrix", "shape", "[]"),
    ("Maple's Matrix", "fill", "0"),
    ("Sage, Oscar, NumPy", "sparse names implementation cached internal_ordering dtype algorithm method", ""),
    ("Macaulay2", "MonomialOrder Degrees", ""),
    ("SymPy's symbols", "real positive negative nonnegative nonzero integer rational", ""),
    ("SymPy's symbols", "commutative", "True"),
    ("SymPy", "domain", "ZZ QQ 'ZZ' 'QQ' \"ZZ\" \"QQ\""),
    ("Mathematica", "Modulus", "0"),
];

pub(super) fn role_of(word: &str) -> Option<Role> {
    static ROLES: LazyLock<FxHashMap<&str, Role>> = LazyLock::new(|| {
        // A word in two rows has the role of the first.
        WORDS.iter().rev().flat_map(|&(role, _, words)| words.split(' ').map(move |word| (word, role))).collect()
    });
    ROLES.get(word).copied()
}

fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|listed| listed == word)
}

pub(super) fn is_module(word: &str) -> bool {
    WORDS.iter().any(|&(role, _, words)| role == Module && is_among(words, word))
}

pub(super) fn is_constant(name: &str) -> bool {
    is_among(CONSTANTS, name)
}

pub(super) fn is_called_letter(word: &str) -> bool {
    is_among(CALLED_LETTERS, word)
}

/// Whether an option is known to change nothing. The value has no blanks.
pub(super) fn is_harmless_option(name: &str, value: &str) -> bool {
    let allows = |values: &str| values.is_empty() || is_among(values, value);
    HARMLESS_OPTIONS.iter().any(|&(_, names, values)| is_among(names, name) && allows(values))
}

/// The small Greek letter of this name, which may be capitalised or start with `var`.
pub(super) fn greek_letter(name: &str) -> Option<char> {
    let position = |name: &str| GREEK.split(' ').position(|letter| letter.eq_ignore_ascii_case(name));
    let position = position(name).or_else(|| position(name.strip_prefix("var")?))?;
    char::from_u32('α' as u32 + position as u32)
}

/// Whether a name is written as a variable mostly is: a letter or two, or a Greek one, and perhaps a subscript.
pub(super) fn looks_like_variable(name: &str) -> bool {
    let letters = name.split(|c: char| !c.is_alphabetic()).next().unwrap_or("");
    letters.chars().count() <= 2 || greek_letter(letters).is_some()
}

impl Cause {
    /// Why `word` is refused. A cure is named only where it keeps the question the same.
    pub fn explain(self, word: &str) -> String {
        let only = "only polynomials over the integers and the rationals are factored";
        match self {
            FiniteField => format!("{word} means a finite field, or modular arithmetic: {only}, in characteristic 0"),
            Extension => format!("{word} means an algebraic extension, or a quotient ring: {only}"),
            Inexact => format!("{word} means real or complex numbers: {only}"),
            Noncommutative => format!("{word} makes variables that do not commute: {only}"),
            Root => format!("{word} is a root, and so algebraic: {only}"),
            Transcendental => format!(
                "{word} is a function, and no polynomial. --atoms takes each call for an independent variable, \
                 which ignores every identity and special value"
            ),
            Operation => format!("the function {word} is not computed here: paste its result instead"),
        }
    }
}
