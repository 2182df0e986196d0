//! The Haskell that TidalCycles files are written in: syntax, types, evaluation and library.
