//! What can go wrong.

use henselbox_kernel::Error as KernelError;

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input, a file or an option is not acceptable.
    #[error("{0}")]
    Input(String),
    /// The black box misbehaved.
    #[error("{0}")]
    BlackBox(String),
    /// A limit was reached.
    #[error("{0}")]
    Limit(String),
    /// No answer passed verification, after every retry.
    #[error("{0}")]
    Unverified(String),
    /// The job was cancelled.
    #[error("interrupted")]
    Interrupted,
}

impl Error {
    /// The same error, saying which output it concerns.
    pub(crate) fn about(self, output: Option<&String>) -> Self {
        let named = |message: String| output.map_or(message.clone(), |name| format!("{name}: {message}"));
        match self {
            Self::BlackBox(message) => Self::BlackBox(named(message)),
            Self::Limit(message) => Self::Limit(named(message)),
            Self::Unverified(message) => Self::Unverified(named(message)),
            other => other,
        }
    }
}

/// A random choice that turned out to be special. Fresh choices cure it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Unlucky {
    #[error("a leading coefficient or a discriminant vanished")]
    DegenerateImage,
    #[error("the univariate factors did not lift")]
    NoLift,
    #[error("a factor lost some of its terms")]
    LostSupport,
    #[error("two monomials had the same value")]
    Collision,
    #[error("a known factor vanished at a probe")]
    ZeroDivisor,
    #[error("the product of the factors was not the box")]
    Mismatch,
}

/// Why one attempt ended early.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    Unlucky(Unlucky),
    Fatal(Error),
}

/// The result of work that may need to be tried again.
pub(crate) type Attempt<T> = Result<T, Failure>;

impl From<Unlucky> for Failure {
    fn from(cause: Unlucky) -> Self {
        Self::Unlucky(cause)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Fatal(error)
    }
}

impl From<KernelError> for Failure {
    fn from(error: KernelError) -> Self {
        match error {
            KernelError::DivisionByZero | KernelError::NotCoprime => Unlucky::DegenerateImage.into(),
            KernelError::NoLift => Unlucky::NoLift.into(),
            KernelError::BadNode { .. } => Unlucky::Collision.into(),
            _ => Error::Limit(error.to_string()).into(),
        }
    }
}

impl Failure {
    /// The error to report when no retry is left.
    pub fn into_error(self) -> Error {
        match self {
            Self::Fatal(error) => error,
            Self::Unlucky(cause) => Error::Unverified(format!(
                "no verified answer: in the last attempt {cause}. Is the box one polynomial with integer coefficients?"
            )),
        }
    }
}

/// Fails with `cause` unless `holds`.
pub(crate) fn ensure(holds: bool, cause: Unlucky) -> Attempt<()> {
    if holds { Ok(()) } else { Err(cause.into()) }
}
