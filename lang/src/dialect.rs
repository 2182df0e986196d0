//! What the dialects change.

mod guess;
pub(crate) mod layer;
pub(crate) mod periods;

pub(crate) use guess::guess;
