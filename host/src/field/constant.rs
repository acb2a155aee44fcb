//! Algebraic numbers as variables of a box.
//!
//! The name of such a variable says which number it is. So every matrix, list, checkpoint and answer carries its field.

use std::fmt;

use dashu_int::IBig;

use crate::job::names::CONSTANT_MARK;
use crate::poly::Polynomial;
use crate::zx::Zx;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Constant {
    /// The positive root. The square root of a negative number is I times that of its absolute value.
    Radical { radicand: IBig, index: u32 },
    /// Any one root of a polynomial.
    Named { name: String, minimal: Zx },
    /// All roots of a monic polynomial. A factor that has it stands for the product over those.
    Conjugates(Zx),
}

impl Constant {
    pub const I: Self = Self::Radical { radicand: IBig::NEG_ONE, index: 2 };

    /// The number that a variable stands for, if any.
    pub fn of_variable(variable: &str) -> Option<Self> {
        let (first, rest) = variable.strip_prefix(CONSTANT_MARK)?.strip_suffix(']')?.split_once(';')?;
        let integers =
            || rest.split(';').map(|digits| digits.parse().ok()).collect::<Option<Zx>>().filter(|all| all.len() > 1);
        Some(match first.parse() {
            Ok(radicand) => Self::Radical { radicand, index: rest.parse().ok().filter(|&index| index > 1)? },
            Err(_) if first == "*" => Self::Conjugates(integers()?),
            Err(_) => Self::Named { name: first.into(), minimal: integers()? },
        })
    }

    /// The constants among some variables, with their positions.
    pub fn among(variables: &[String]) -> Vec<(usize, Self)> {
        variables.iter().enumerate().filter_map(|(position, name)| Some((position, Self::of_variable(name)?))).collect()
    }

    pub fn variable(&self) -> String {
        let listed = |minimal: &Zx| minimal.iter().map(IBig::to_string).collect::<Vec<_>>().join(";");
        match self {
            Self::Radical { radicand, index } => format!("{CONSTANT_MARK}{radicand};{index}]"),
            Self::Named { name, minimal } => format!("{CONSTANT_MARK}{name};{}]", listed(minimal)),
            Self::Conjugates(minimal) => format!("{CONSTANT_MARK}*;{}]", listed(minimal)),
        }
    }

    /// The ordinary variable that it takes the place of, where it is given as an extension.
    pub fn replaces(&self) -> Option<&str> {
        match self {
            Self::Named { name, .. } => Some(name),
            _ => (*self == Self::I).then_some("I"),
        }
    }

    pub fn minimal(&self) -> Zx {
        match self {
            Self::Radical { radicand, index } => {
                let zeros = std::iter::repeat_n(IBig::ZERO, *index as usize - 1);
                [-radicand].into_iter().chain(zeros).chain([IBig::ONE]).collect()
            }
            Self::Named { minimal, .. } | Self::Conjugates(minimal) => minimal.clone(),
        }
    }

    pub fn degree(&self) -> usize {
        match self {
            Self::Radical { index, .. } => *index as usize,
            Self::Named { minimal, .. } | Self::Conjugates(minimal) => minimal.len() - 1,
        }
    }
}

impl fmt::Display for Constant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            _ if let Some(name) = self.replaces() => write!(f, "{name}"),
            Self::Radical { radicand, index: 2 } => write!(f, "sqrt({radicand})"),
            Self::Radical { radicand, index } => write!(f, "root({radicand},{index})"),
            _ => write!(f, "r"),
        }
    }
}

/// A variable as people write it.
pub(crate) fn spelled(variable: &str) -> String {
    Constant::of_variable(variable).map_or_else(|| variable.into(), |constant| constant.to_string())
}

/// The algebraic number that a variable stands for. In an answer, these follow all other variables.
///
/// ```
/// let answer = henselbox::factor(&"x^2 - 2*sqrt(3)*x + 3".parse::<henselbox::Formula>()?, &Default::default())?;
/// assert_eq!(answer.to_string(), "(x - sqrt(3))^2");
/// assert_eq!(henselbox::Generator::of(&answer.variables[1]).unwrap().name, "sqrt(3)");
/// # Ok::<(), henselbox::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Generator {
    /// `I`, `sqrt(n)`, `root(n,k)`, or the name that it was given.
    pub name: String,
    /// In variable 0.
    pub minimal_polynomial: Polynomial,
    /// Whether it is from [`Options::absolute`](crate::Options::absolute). A factor that has it then stands for the
    /// product over all roots of that polynomial.
    pub is_every_root: bool,
}

impl Generator {
    /// There is none for an ordinary variable.
    pub fn of(variable: &str) -> Option<Self> {
        let constant = Constant::of_variable(variable)?;
        Some(Self {
            name: constant.to_string(),
            minimal_polynomial: Polynomial::univariate(0, &constant.minimal()),
            is_every_root: matches!(constant, Constant::Conjugates(_)),
        })
    }
}
