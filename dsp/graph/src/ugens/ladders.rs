//! SuperCollider's units that model circuits and bodies.

use super::Class::Ladder as family;

ugens! {}
