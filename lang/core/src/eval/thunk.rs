//! Values that are worked out when first needed.

use std::sync::{Arc as Shared, OnceLock};

use parking_lot::Mutex;
use tidal_pattern::memory::{self, Charge, Holder};
use tidal_pattern::{Result, freeing};

use super::term::Code;
use super::value::{Value, internal_error};
use super::{Env, evaluate_owned};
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
    charge: Option<Charge>,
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
            charge: Holder::current().map(Charge::to),
        }))
    }

    /// Evaluates it, unless that has been done, and borrows the value.
    pub fn force(&self) -> Result<&Value> {
        if let Some(value) = self.0.value.get() {
            return Ok(value);
        }
        self.work_out()
    }

    fn work_out(&self) -> Result<&Value> {
        self.holder().map_or(Ok(()), Holder::check)?;
        let _charged = memory::enter(self.holder());
        let work = self.0.work.lock().clone();
        let value = match work {
            Some(Work::Evaluate(code, env)) => evaluate_owned(code, env)?,
            Some(Work::Call(call)) => deeper(|| call())?,
            None => return self.0.value.get().ok_or_else(internal_error),
        };
        let value = self.0.value.get_or_init(|| value);
        let done = self.0.work.lock().take();
        if done.is_some() {
            self.0.charge_for(value);
        }
        Ok(value)
    }

    /// Evaluates it, unless that has been done, and clones the value.
    pub fn value(&self) -> Result<Value> {
        self.force().cloned()
    }

    pub(super) fn holder(&self) -> Option<&Holder> {
        self.0.charge.as_ref().map(Charge::holder)
    }

    /// If it is a list of which a start is known: how many items those are, and the rest.
    pub(super) fn unknown_tail(&self) -> Option<(usize, &Self)> {
        // The mark moves on at each power of two, so a ring is found within two laps.
        let (mut rest, mut mark, mut passed) = (self, self, 0_usize);
        while let Some(known) = rest.0.value.get() {
            let Value::Cons(_, tail) = known else {
                return None;
            };
            (rest, passed) = (tail, passed + 1);
            if Shared::ptr_eq(&rest.0, &mark.0) {
                return None;
            } else if passed.is_power_of_two() {
                mark = rest;
            }
        }
        (passed > 0).then_some((passed, rest))
    }

    /// Gives it another way to the same value, unless that is known by now.
    pub(super) fn replace_work(&self, work: impl Fn() -> Result<Value> + Send + Sync + 'static) {
        let new = Work::Call(Shared::new(work));
        let old = (self.0.work.lock().as_mut()).map(|old| std::mem::replace(old, new));
        drop(old);
    }
}

impl Cell {
    fn charge_for(&self, value: &Value) {
        if let Some(charge) = &self.charge
            && let Some(bytes) = value.extra_bytes()
        {
            charge.add(bytes);
        }
    }
}

impl From<Value> for Thunk {
    fn from(value: Value) -> Self {
        let cell = Cell {
            value: value.into(),
            work: Mutex::new(None),
            charge: Holder::current().map(Charge::to),
        };
        (cell.value.get()).inspect(|value| cell.charge_for(value));
        Self(Shared::new(cell))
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
            let contents = freeing::if_allowed((self.value.take(), self.work.get_mut().take()));
            with_stack(|| drop(contents));
        }
    }
}
