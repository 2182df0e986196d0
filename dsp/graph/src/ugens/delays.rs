//! SuperCollider's units that delay.

use super::Class::Delay as family;

ugens! {}
