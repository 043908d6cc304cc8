//! Why a question has no answer.

use std::{fmt, io};

use crate::budget::{self, Limit, input, read};
use crate::ghost::search::SearchError;
use crate::linalg::FieldError;

/// The answer to a question, or why there is none.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a question has no answer. It prints as the cause.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// What a front end needs to know of an [`Error`], beside its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Bad input, or a file that cannot be read or written.
    Input,
    /// The question needs a group, and a module has only matrices.
    NoGroup,
    /// Sound input that is too large: for this limit, or for one that cannot be raised.
    Limit(Option<Limit>),
    /// The clock of the budget has stopped.
    Stopped,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl ToString) -> Self {
        Self { kind, message: message.to_string() }
    }

    pub(crate) fn input(message: impl ToString) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    /// Says what the error is about.
    pub(crate) fn about(self, subject: impl fmt::Display) -> Self {
        Self::new(self.kind, format_args!("{subject}: {}", self.message))
    }

    /// The kind of fault.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl ErrorKind {
    pub(crate) fn of(error: &budget::Error) -> Self {
        match error {
            budget::Error::Module(input::Error::Limit { what, .. }) if what.contains("memory") => {
                Self::Limit(Some(Limit::Memory))
            }
            budget::Error::Module(input::Error::NoGroup) => Self::NoGroup,
            // No limit takes the work that lists the elements further.
            budget::Error::Limit { limit: Limit::Order, needed, .. }
                if !needed.parse().is_ok_and(|order: usize| order <= budget::MAX_ELEMENTS) =>
            {
                Self::Limit(None)
            }
            budget::Error::Limit { limit, .. } => Self::Limit(Some(*limit)),
            budget::Error::Stopped => Self::Stopped,
            _ if error.is_limit() => Self::Limit(None),
            _ => Self::Input,
        }
    }
}

impl From<budget::Error> for Error {
    fn from(error: budget::Error) -> Self {
        Self::new(ErrorKind::of(&error), error)
    }
}

impl From<input::Error> for Error {
    fn from(error: input::Error) -> Self {
        budget::Error::from(error).into()
    }
}

impl From<FieldError> for Error {
    fn from(error: FieldError) -> Self {
        input::Error::from(error).into()
    }
}

impl From<read::ReadError> for Error {
    fn from(error: read::ReadError) -> Self {
        let kind = match error.limit() {
            None => ErrorKind::Input,
            Some(read::Limit::Dimension) => ErrorKind::Limit(Some(Limit::Dimension)),
            Some(read::Limit::Memory) => ErrorKind::Limit(Some(Limit::Memory)),
            Some(_) => ErrorKind::Limit(None),
        };
        Self::new(kind, error)
    }
}

impl From<SearchError> for Error {
    fn from(error: SearchError) -> Self {
        match error {
            SearchError::Computation(error) => error.into(),
            other => Self::input(other),
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::input(error)
    }
}

/// `; did you mean X?` for the candidate nearest to a misspelt word, or nothing.
pub(crate) fn suggestion(
    word: &str,
    candidates: impl IntoIterator<Item = impl AsRef<str>>,
) -> String {
    let word = word.to_lowercase();
    let distances = candidates.into_iter().map(|candidate| {
        (strsim::damerau_levenshtein(&word, &candidate.as_ref().to_lowercase()), candidate)
    });
    match distances.min_by_key(|(distance, _)| *distance) {
        Some((distance, best)) if distance <= (word.len() + 1) / 3 => {
            format!("; did you mean {}?", best.as_ref())
        }
        _ => String::new(),
    }
}
