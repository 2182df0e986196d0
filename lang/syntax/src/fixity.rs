//! How tightly operators bind.

/// How a row of operators of the same level is grouped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// From the left: `infixl`.
    Left,
    /// From the right: `infixr`.
    Right,
    /// Such a row is an error: `infix`.
    Neither,
}

/// How tightly an operator binds.
#[derive(Clone, Copy, Debug)]
pub struct Fixity {
    /// How it groups with others of its level.
    pub side: Side,
    /// From 0, the loosest, to 9.
    pub level: u8,
}

impl Fixity {
    /// What an operator has unless it says otherwise. Tidal's `#`, `|+|` and `<~` have it too.
    pub const DEFAULT: Self = Self {
        side: Side::Left,
        level: 9,
    };

    pub(crate) const NEGATION: Self = Self {
        side: Side::Left,
        level: 6,
    };
}
