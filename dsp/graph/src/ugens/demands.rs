//! SuperCollider's units that give values on demand.

use super::Class::Demand as family;

ugens! {}
