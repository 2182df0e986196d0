//! Limits on the reading of a piece, so that no file can hang the program.

/// Files that one piece reads, with its boot file and with `:script`.
pub(crate) const MAX_INCLUDED_FILES: usize = 64;

/// Faulty definitions of a name that are passed over in search of one that works.
pub(crate) const MAX_FAULTY_DEFINITIONS: usize = 64;

/// Unknown names in one reading of a file for which a known one is suggested.
pub(crate) const MAX_SUGGESTIONS: usize = 200;
