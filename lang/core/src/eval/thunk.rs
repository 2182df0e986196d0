//! Values that are worked out when first needed.

use std::sync::{Arc as Shared, OnceLock};

use parking_lot::Mutex;
use tidal_pattern::Result;

use super::term::Code;
use super::value::{Value, internal_error};
use super::{Env, evaluate};
use crate::limits::{deeper, with_stack};

/// A value that is evaluated when it is first needed, and then kept.
///
/// No lock is held while it is evaluated: two threads may both do the work, but neither waits.
/// A failure is not kept, since it may only mean that one caller's budget ran out.
#[derive(Clone)]
pub struct Thunk(Shared<Cell>);

struct Cell {
    value: OnceLock<Value>,
    work: Mutex<Option<Work>>,
}

#[derive(Clone)]
enum Work {
    Evaluate(Code, Env),
    Call(Shared<dyn Fn() -> Result<Value> + Send + Sync>),
}

impl Thunk {
    pub(super) fn delay(code: Code, env: Env) -> Self {
        Self::pending(Work::Evaluate(code, env))
    }

    /// A value that `work` gives when it is first needed.
    pub fn lazy(work: impl Fn() -> Result<Value> + Send + Sync + 'static) -> Self {
        Self::pending(Work::Call(Shared::new(work)))
    }

    fn pending(work: Work) -> Self {
        Self(Shared::new(Cell {
            value: OnceLock::new(),
            work: Mutex::new(Some(work)),
        }))
    }

    /// Evaluates it, unless that has been done, and borrows the value.
    pub fn force(&self) -> Result<&Value> {
        if let Some(value) = self.0.value.get() {
            return Ok(value);
        }
        let work = self.0.work.lock().clone();
        let value = match work {
            Some(Work::Evaluate(code, env)) => evaluate(&code, &env)?,
            Some(Work::Call(call)) => deeper(|| call())?,
            None => return self.0.value.get().ok_or_else(internal_error),
        };
        let value = self.0.value.get_or_init(|| value);
        let done = self.0.work.lock().take();
        drop(done);
        Ok(value)
    }

    /// Evaluates it, unless that has been done, and clones the value.
    pub fn value(&self) -> Result<Value> {
        self.force().cloned()
    }
}

impl From<Value> for Thunk {
    fn from(value: Value) -> Self {
        Self(Shared::new(Cell {
            value: value.into(),
            work: Mutex::new(None),
        }))
    }
}

impl Drop for Cell {
    /// A long list is a long chain of cells.
    fn drop(&mut self) {
        // Most cells hold a number, which leads to no other cell and needs no check of the stack.
        if !matches!(
            self.value.get(),
            Some(Value::Int(_) | Value::Double(_) | Value::Rational(_) | Value::Bool(_))
        ) {
            with_stack(|| drop((self.value.take(), self.work.get_mut().take())));
        }
    }
}
