//! SuperCollider's units for triggers.

use super::Class::Trigger as family;

ugens! {}
