//! TidalCycles patterns: exact time, combinators, mini-notation and controls.
