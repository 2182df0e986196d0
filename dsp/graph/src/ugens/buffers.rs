//! SuperCollider's units for buffers and grains.

use super::Class::Buffer as family;

ugens! {}
