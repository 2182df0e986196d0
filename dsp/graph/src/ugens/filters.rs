//! SuperCollider's units that filter.

use super::Class::Filter as family;

ugens! {}
