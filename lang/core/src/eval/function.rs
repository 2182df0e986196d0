//! Function values, and calling them.

use std::sync::Arc as Shared;

use tidal_pattern::{Result, budget};

use super::term::{Code, Lambda};
use super::value::{Value, internal_error};
use super::{Env, Thunk, evaluate_owned};
use crate::limits::deeper;
use crate::types::Type;

/// A function with the arguments that it has been given so far.
pub struct Function {
    callee: Callee,
    given: Vec<Thunk>,
}

#[derive(Clone)]
enum Callee {
    Closure(Shared<Lambda>, Env),
    Native(Native, Shared<[Type]>),
}

/// What a function written in Rust is called with.
pub struct Call<'a> {
    /// As many arguments as the function's arity, not evaluated yet.
    pub arguments: &'a [Thunk],
    /// What each type variable of its signature stands for, in alphabetical order.
    pub types: &'a [Type],
}

/// A function written in Rust.
#[derive(Clone)]
pub struct Native {
    arity: usize,
    run: Shared<Run>,
}

type Run = dyn Fn(&Call) -> Result<Value> + Send + Sync;

impl Native {
    /// A function that calls `run` once it has `arity` arguments.
    pub fn new(arity: usize, run: impl Fn(&Call) -> Result<Value> + Send + Sync + 'static) -> Self {
        Self {
            arity,
            run: Shared::new(run),
        }
    }

    /// The arguments that `function` has so far, if it is this one.
    pub fn given_in<'a>(&self, function: &'a Value) -> Option<&'a [Thunk]> {
        let Value::Function(function) = function else {
            return None;
        };
        matches!(&function.callee, Callee::Native(own, _) if Shared::ptr_eq(&own.run, &self.run))
            .then_some(&function.given[..])
    }

    /// The function at these types; or if it takes no arguments, its result.
    pub fn value(&self, types: Shared<[Type]>) -> Result<Value> {
        if self.arity == 0 {
            return (self.run)(&Call {
                arguments: &[],
                types: &types,
            });
        }
        Ok(partial(Callee::Native(self.clone(), types), Vec::new()))
    }
}

pub(super) fn closure(lambda: Shared<Lambda>, env: Env) -> Value {
    partial(Callee::Closure(lambda, env), Vec::new())
}

/// A function of one argument.
pub fn unary(run: impl Fn(&Thunk) -> Result<Value> + Send + Sync + 'static) -> Value {
    let native = Native::new(1, move |call| run(&call.arguments[0]));
    partial(Callee::Native(native, Shared::default()), Vec::new())
}

fn partial(callee: Callee, given: Vec<Thunk>) -> Value {
    Value::Function(Shared::new(Function { callee, given }))
}

/// A value, or the code that will give it.
pub(super) enum Next {
    Done(Value),
    Run(Code, Env),
}

impl Next {
    fn finish(self) -> Result<Value> {
        match self {
            Self::Done(value) => Ok(value),
            Self::Run(code, env) => evaluate_owned(code, env),
        }
    }
}

/// Calls a function, and leaves it to the caller to run its body.
pub(super) fn enter(mut function: Value, mut arguments: Vec<Thunk>) -> Result<Next> {
    loop {
        budget::spend(1)?;
        let Value::Function(called) = &function else {
            return Err(internal_error());
        };
        arguments.splice(..0, called.given.iter().cloned());
        let arity = match &called.callee {
            Callee::Closure(lambda, _) => lambda.parameters.len(),
            Callee::Native(native, _) => native.arity,
        };
        if arguments.len() < arity {
            return Ok(Next::Done(partial(called.callee.clone(), arguments)));
        }
        let later = arguments.split_off(arity);
        let next = match &called.callee {
            Callee::Closure(lambda, env) => {
                let bound = lambda.parameters.iter().zip(arguments);
                Next::Run(
                    lambda.body.clone(),
                    bound.fold(env.clone(), |env, (id, value)| env.with_local(*id, value)),
                )
            }
            Callee::Native(native, types) => Next::Done((native.run)(&Call {
                arguments: &arguments,
                types,
            })?),
        };
        if later.is_empty() {
            return Ok(next);
        }
        (function, arguments) = (next.finish()?, later);
    }
}

impl Value {
    /// Calls this function.
    pub fn apply<const N: usize>(&self, arguments: [Thunk; N]) -> Result<Self> {
        deeper(|| enter(self.clone(), arguments.into())?.finish())
    }
}

impl Thunk {
    /// Calls this function when the result is needed.
    pub fn apply_later<const N: usize>(&self, arguments: [Self; N]) -> Self {
        let function = self.clone();
        Self::lazy(move || function.force()?.apply(arguments.clone()))
    }
}
