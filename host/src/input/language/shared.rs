//! Words that mean the same in every dialect that has them. They show no system, and only name a refusal's cause.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Cause {
    FiniteField,
    Extension,
    Inexact,
    Noncommutative,
    Root,
    Transcendental,
    /// It has a meaning that is not computed here.
    Operation,
    /// It is a value, but no number.
    NoNumber,
    /// An earlier result, by its label.
    History,
    Solving,
    Eliminating,
}

use Cause::{
    Eliminating, Extension, FiniteField, History, Inexact, NoNumber, Noncommutative, Operation, Root, Solving,
    Transcendental,
};

const UNSUPPORTED: &[(Cause, &str)] = &[
    (
        FiniteField,
        "GF mod Mod modulo Modulus modulus FiniteField GaloisField Zmod ZmodnZ IntegerModRing ResidueClassRing",
    ),
    (FiniteField, "IntegerMod Zp Qp pAdicField FF ModularInteger nmod nmod_poly nmod_mpoly fmpz_mod finite_field"),
    (FiniteField, "residue_ring factormod factorff factorcantor factorpadic ffgen ffinit modp mods modp1 modular"),
    (FiniteField, "PolynomialMod PowerMod polymod"),
    (
        Extension,
        "QQbar AA NumberField QuadraticField CyclotomicField AlgebraicClosure GaussianIntegers ext quo quotient",
    ),
    (Extension, "extension ZZ_I QQ_I gaussian algebraic_field number_field cyclotomic_field Extension AlgebraicNumber"),
    (Extension, "Complex evala AFactor gfactor tellrat minpoly qring absFactorize nffactor nfinit toField complex"),
    (Inexact, "RR CC RDF CDF RealField ComplexField evalf Float float"),
    (Noncommutative, "FreeAlgebra ExteriorAlgebra QuaternionAlgebra commutative SkewCommutative WeylAlgebra"),
    (Noncommutative, "NonCommutativeMultiply MatrixSymbol symmatrix"),
    (Root, "sqrt Sqrt cbrt root Root surd Surd CubeRoot RootOf CRootOf nthroot sqrtn SquareRoot"),
    (Transcendental, "sin cos tan cot sec csc sinh cosh tanh coth exp log ln log2 log10 sign asin acos atan atan2"),
    (
        Transcendental,
        "arcsin arccos arctan asinh acosh atanh erf erfc zeta polylog dilog besselj bessely conj conjugate",
    ),
    (Transcendental, "Sin Cos Tan Cot Sec Csc Sinh Cosh Tanh Exp Log Sign Erf ArcSin ArcCos ArcTan PolyLog PolyGamma"),
    (Transcendental, "BesselJ Conjugate Re Im"),
    (Operation, "lcm LCM pow Pow numer denom numerator denominator Numerator Denominator fibonacci Fibonacci"),
    (Operation, "bernoulli BernoulliB harmonic HarmonicNumber Pochhammer Plus Times Power Divide Prime"),
    (Operation, "abs floor ceil ceiling factorial binomial gcd subs subst eval transpose inverse inv eye"),
    (History, "Out"),
    (Solving, "solve Solve linsolve LinearSolve linear_solve LUsolve matsolve solve_right SolveValues"),
    (Eliminating, "eliminate Eliminate elimination_ideal EliminationIdeal groebner GroebnerBasis groebner_basis"),
];

/// The letters that LaTeX and Mathematica spell out, in the order of Unicode's, from α.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho \
    varsigma sigma tau upsilon phi chi psi omega";

/// Names that some system takes for a constant. Where one is a variable, there is a warning.
const CONSTANTS: &str = "I ⅈ ⅉ 𝑖 im ⅇ Pi pi π oo zoo nan NaN inf Inf infinity Infinity EulerGamma GoldenRatio Catalan";

/// Letters that some system calls as a function of numbers, as in `S(1)`, `Z(2)` and `Gamma[3]`.
const CALLED_LETTERS: &str = "S Z E N O Gamma Zeta Beta Psi";

/// Options that change no value: their names, and the values that they may have, or none for any.
const HARMLESS_OPTIONS: &[(&str, &str)] = &[
    ("order attributes readonly sparse implementation cached internal_ordering MonomialOrder Degrees", ""),
    ("dict solution_dict", "True False"),
    ("real positive negative nonnegative nonzero integer rational", ""),
    ("datatype dtype", "anything algebraic polynom ratpoly integer rational object"),
    ("method algorithm", "berkowitz bareiss lu LU domain-ge laplace bird minor fracfree multivar df hessenberg"),
    ("storage", "rectangular sparse"),
    ("shape", "[]"),
    ("fill Modulus", "0"),
    ("commutative", "True"),
    ("domain", "ZZ QQ"),
];

pub(in crate::input) fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|listed| listed == word)
}

/// Why a function, a ring or an option of this name is refused.
pub(in crate::input) fn unsupported(word: &str) -> Option<Cause> {
    static CAUSES: std::sync::LazyLock<rustc_hash::FxHashMap<&str, Cause>> = std::sync::LazyLock::new(|| {
        UNSUPPORTED.iter().flat_map(|&(cause, words)| words.split(' ').map(move |word| (word, cause))).collect()
    });
    (word.len() > 1).then(|| CAUSES.get(word).copied())?
}

pub(in crate::input) fn is_constant(name: &str) -> bool {
    is_among(CONSTANTS, name)
}

pub(in crate::input) fn is_called_letter(word: &str) -> bool {
    is_among(CALLED_LETTERS, word)
}

/// Whether an option is known to change nothing. The value has no blanks.
pub(in crate::input) fn is_harmless_option(name: &str, value: &str) -> bool {
    let value = value.trim_matches(['"', '\'']);
    let allows = |values: &str| values.is_empty() || is_among(values, value);
    let is_listed = HARMLESS_OPTIONS.iter().any(|&(names, values)| is_among(names, name) && allows(values));
    is_listed || (name == "domain" && is_exact_domain(value))
}

/// Whether SymPy's domain is Z or Q with some variables, as in `ZZ[a,b]`.
fn is_exact_domain(domain: &str) -> bool {
    let variables = domain.strip_prefix("ZZ").or_else(|| domain.strip_prefix("QQ"));
    let inside = variables.and_then(|rest| rest.strip_prefix(['[', '('])?.strip_suffix([']', ')']));
    inside.is_some_and(|names| names.chars().all(|c| c.is_alphanumeric() || "_,".contains(c)))
}

/// The small Greek letter of this name, which may be capitalised or start with `var`.
pub(in crate::input) fn greek_letter(name: &str) -> Option<char> {
    let position = |name: &str| GREEK.split(' ').position(|letter| letter.eq_ignore_ascii_case(name));
    let position = position(name).or_else(|| position(name.strip_prefix("var")?))?;
    char::from_u32('α' as u32 + position as u32)
}

/// Whether a name is a letter or two, or a Greek one, and perhaps a subscript. Few functions have such a name.
pub(in crate::input) fn is_short(name: &str) -> bool {
    let letters = name.split(|c: char| !c.is_alphabetic()).next().unwrap_or("");
    letters.chars().count() <= 2 || greek_letter(letters).is_some()
}

impl Cause {
    /// Whether `--atoms` may take such a call for a variable.
    pub fn may_be_atom(self) -> bool {
        matches!(self, Root | Transcendental | Operation)
    }

    /// Whether it is a ring, but not Z or Q.
    pub fn is_ring(self) -> bool {
        matches!(self, FiniteField | Extension | Inexact)
    }

    /// Why `word` is refused. A cure is named only where it keeps the question the same.
    pub fn explain(self, word: &str) -> String {
        let only = "only polynomials over the rationals and number fields are factored";
        match self {
            FiniteField => format!("{word} means a finite field, or modular arithmetic: {only}, in characteristic 0"),
            Extension => format!(
                "{word} means an algebraic extension, or a quotient ring, that is not read: use --extension or --absolute"
            ),
            Inexact => format!("{word} means real or complex numbers: {only}"),
            Noncommutative => format!("{word} makes variables that do not commute: {only}"),
            Root => {
                format!("{word} is a root that is rounded here, or not read: name an algebraic number with --extension")
            }
            Transcendental => format!(
                "{word} is a function, and no polynomial. --atoms takes each call for an independent variable, \
                 which ignores every identity and special value"
            ),
            Operation => format!("the function {word} is not computed here: paste its result instead"),
            NoNumber => format!("{word} has a meaning of its own here, and is no number or variable"),
            History => format!("{word} is an earlier result: give that a name, and use the name"),
            Solving => format!("{word} asks for a solution: give the linear system to the command `henselbox solve`"),
            Eliminating => format!("{word} asks to eliminate: give the equations to the command `henselbox eliminate`"),
        }
    }
}
