//! SuperCollider's units that shape and scale.

use super::Class::Shaper as family;

ugens! {}
