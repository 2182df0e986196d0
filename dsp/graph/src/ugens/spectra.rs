//! SuperCollider's units for spectra.

use super::Class::Spectrum as family;

ugens! {}
