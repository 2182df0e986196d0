//! SuperCollider's units for noise and chance.

use super::Class::Noise as family;

ugens! {}
