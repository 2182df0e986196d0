//! SuperCollider's units that reverberate.

use super::Class::Reverb as family;

ugens! {}
