//! Actions. Running one only writes down what is to be done, so a statement that fails half-way
//! has done nothing.

use std::sync::Arc as Shared;

use tidal_pattern::{Result, budget};

use super::Thunk;
use super::value::Value;
use crate::limits::deeper;
use crate::{Action, Origin};

/// What an action can see and change.
pub(crate) struct World {
    /// The statement that is running.
    pub origin: Origin,
    pub actions: Vec<Action>,
}

type Run = dyn Fn(&mut World) -> Result<Thunk> + Send + Sync;

#[derive(Clone)]
pub(crate) struct Io(Shared<Run>);

impl Io {
    pub(crate) fn new(run: impl Fn(&mut World) -> Result<Thunk> + Send + Sync + 'static) -> Self {
        Self(Shared::new(run))
    }

    /// An action that makes one change and gives `()`.
    pub(crate) fn action(make: impl Fn(&Origin) -> Action + Send + Sync + 'static) -> Self {
        Self::new(move |world| {
            world.actions.push(make(&world.origin));
            Ok(Value::unit().into())
        })
    }

    pub(crate) fn run(&self, world: &mut World) -> Result<Thunk> {
        budget::spend(1)?;
        deeper(|| (self.0)(world))
    }
}
