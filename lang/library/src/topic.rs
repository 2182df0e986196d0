//! One entry of the manual.

/// What there is to know about one function, control or operator.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Topic {
    /// Its name, then its aliases.
    pub names: Vec<String>,
    /// Its type, in Haskell's notation.
    pub signature: String,
    /// What it does.
    pub meaning: String,
    /// A statement that plays something, or an expression that is `True`.
    pub example: String,
    /// The heading that it stands under.
    pub family: &'static str,
}
