//! Which Tidal a text was written for.

use std::fmt;
use std::str::FromStr;

use tidal_pattern::error::NameError;
use tidal_pattern::{Error, Result};

/// A version of Tidal, or the language of one of the papers on it. Each gives some names another
/// meaning; the patterns underneath are the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// Tidal 1.10, named `today`.
    #[default]
    Today,
    /// The paper of 2010, named `2010`.
    Paper2010,
    /// Tidal 0.4 and the papers of 2014, named `0.4`.
    V0_4,
    /// Tidal 0.9, named `0.9`.
    V0_9,
    /// The paper of 2024, named `2024`.
    Paper2024,
    /// Today's, with mini-notation that needs no quotes, named `mixed`.
    Mixed,
}

impl Dialect {
    const ALL: [Self; 6] = [
        Self::Today,
        Self::Paper2010,
        Self::V0_4,
        Self::V0_9,
        Self::Paper2024,
        Self::Mixed,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::Today => "today",
            Self::Paper2010 => "2010",
            Self::V0_4 => "0.4",
            Self::V0_9 => "0.9",
            Self::Paper2024 => "2024",
            Self::Mixed => "mixed",
        }
    }

    /// Whether it is from before Tidal 1.0, so that old spellings need no advice.
    pub fn is_old(self) -> bool {
        matches!(self, Self::Paper2010 | Self::V0_4 | Self::V0_9)
    }

    /// The cycles a second of a piece that sets no tempo, if they are not today's.
    pub fn first_cps(self) -> Option<f64> {
        matches!(self, Self::V0_4 | Self::V0_9).then_some(1.0)
    }

    /// Whether `name`, which is no dialect's, was probably meant to be one.
    pub(crate) fn is_misspelt(name: &str) -> bool {
        is_version(name) || name.len() < 8 && strsim::osa_distance(name, Self::Mixed.name()) == 1
    }
}

/// Whether `name` is like `0.7.1` or `2012`, and not like a date or a count.
fn is_version(name: &str) -> bool {
    let is_number = name.chars().all(|c| c.is_ascii_digit() || c == '.');
    is_number && (name.starts_with("0.") || name.len() == 4 && name.starts_with("20"))
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Dialect {
    type Err = Error;

    /// Reads a dialect's name, or a full version such as `0.9.10` or `1.7`.
    fn from_str(text: &str) -> Result<Self> {
        let is_named = |dialect: &Self| text.eq_ignore_ascii_case(dialect.name());
        let numbers: Option<Vec<u32>> = text.split('.').map(|part| part.parse().ok()).collect();
        let by_version = match numbers.as_deref() {
            Some([1, _, ..]) => Some(Self::Today),
            Some([0, 9, ..]) => Some(Self::V0_9),
            Some([0, 4, ..] | [2014]) => Some(Self::V0_4),
            _ => None,
        };
        (Self::ALL.into_iter().find(is_named).or(by_version)).ok_or_else(|| {
            let names = Self::ALL.map(Self::name).join(", ");
            Error::of(NameError::UnknownDialect {
                name: text.to_string(),
                known: names.to_string(),
            })
        })
    }
}
