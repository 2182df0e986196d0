//! Conditions, loops, routines and errors.

use tidal_graph::Signal;
use tidal_pattern::error::SclangError;
use tidal_pattern::{Error, ErrorKind, Result};

use crate::call::{Answer, Call};
use crate::machine::Machine;
use crate::value::Value;

impl<'a> Machine<'a> {
    pub(super) fn flow_method(&mut self, this: Value<'a>, call: &Call<'a>) -> Answer<'a> {
        let (first, second) = (call.at(0), call.at(1));
        let run = |function| move |it: &mut Self| it.value(function, &[]);
        let give = |value| move |_: &mut Self| Ok(value);
        Ok(Some(match (call.name, this) {
            ("if", _) => self.branch(this, call, run(first), run(second))?,
            ("and" | "&&", _) => self.branch(this, call, run(first), give(Value::Bool(false)))?,
            ("or" | "||", _) => self.branch(this, call, give(Value::Bool(true)), run(first))?,
            ("not", Value::Bool(truth)) => Value::Bool(!truth),
            ("xor", Value::Bool(truth)) => Value::Bool(truth != call.truth(first)?),
            ("&", Value::Bool(truth)) => {
                if truth {
                    first
                } else {
                    this
                }
            }
            ("|", Value::Bool(truth)) => {
                if truth {
                    this
                } else {
                    first
                }
            }
            ("notNil", _) => self.is_there(this)?,
            ("isNil", _) => {
                let is_there = self.is_there(this)?;
                self.ask(is_there, "not", &[])?
            }
            ("?" | "??" | "!?", _) => {
                let is_there = self.is_there(this)?;
                let there = match this {
                    Value::Optional(optional) => self.signal(optional.number.clone())?,
                    _ => this,
                };
                match call.name {
                    "?" => self.branch(is_there, call, give(there), give(first))?,
                    "??" => self.branch(is_there, call, give(there), run(first))?,
                    _ => self.branch(
                        is_there,
                        call,
                        |it| it.value(first, &[there]),
                        give(Value::Nil),
                    )?,
                }
            }
            ("switch", _) => self.first_case(Some(this), &call.arguments, call)?,
            ("case", _) => self.first_case(None, &[&[this], &call.arguments[..]].concat(), call)?,
            ("while", _) => {
                let waits = self.waits;
                // One that waits is a routine's, and would go on for as long as the music.
                while self.waits == waits && call.truth(self.value(this, &[])?)? {
                    self.value(first, &[])?;
                }
                Value::Nil
            }
            ("loop", Value::Function(..)) => self.value(this, &[])?,
            ("do", Value::Nil) => this,
            ("do", _) => self.value(first, &[this, Value::Int(0)]).map(|_| this)?,
            ("wait" | "yield", _) => {
                self.waits += 1;
                this
            }
            ("r", Value::Function(..)) => Value::Routine(self.boxed(this)?),
            ("fork" | "forkIfNeeded" | "defer", Value::Function(..))
            | ("play" | "start", Value::Routine(_)) => self.run_now(this)?,
            ("value" | "next", Value::Routine(_)) => self.lacking("Routine.next")?,
            ("try", _) => match self.strictly(run(this)) {
                Err(error) if !matches!(error.kind(), ErrorKind::Limit(_)) => {
                    self.report(&error);
                    let error = self.inert(error)?;
                    self.value(first, &[error])?
                }
                result => result?,
            },
            ("protect", _) => {
                let result = self.strictly(run(this));
                self.value(first, &[]).and(result)?
            }
            ("throw", _) => {
                let message = self.as_text(this)?.to_owned();
                return Err(Error::of(SclangError::Thrown { message }));
            }
            _ => return Ok(None),
        }))
    }

    /// Runs one of two. If `test` is a signal, it runs both, and the signal chooses between their values.
    pub(crate) fn branch(
        &mut self,
        test: Value<'a>,
        call: &Call<'a>,
        yes: impl FnOnce(&mut Self) -> Result<Value<'a>>,
        no: impl FnOnce(&mut Self) -> Result<Value<'a>>,
    ) -> Result<Value<'a>> {
        match test {
            Value::Bool(true) => yes(self),
            Value::Bool(false) => no(self),
            Value::Signal(_) | Value::Int(_) | Value::Float(_) | Value::Array(_)
                if self.building.is_some() =>
            {
                let (yes, no) = (yes(self)?, no(self)?);
                let difference = self.binary("-", yes, no)?;
                self.mul_add(test, difference, no)
            }
            Value::Signal(_) | Value::Optional(_) | Value::Float(_) if self.event.is_some() => {
                let holds = call.signal(test)?;
                let yes = self.for_events_where(&holds, yes)?;
                let no = self.for_events_where(&(Signal::from(1.0) - &holds), no)?;
                self.either(&holds, yes, no)
            }
            _ => Err(call.refuse("true or false", test)),
        }
    }

    /// `switch` on a subject, or `case`. Tests and what they lead to take turns, and a default may follow.
    fn first_case(
        &mut self,
        subject: Option<Value<'a>>,
        cases: &[Value<'a>],
        call: &Call<'a>,
    ) -> Result<Value<'a>> {
        let [test, then, rest @ ..] = cases else {
            return self.value(cases.first().copied().unwrap_or(Value::Nil), &[]);
        };
        let mut test = self.value(*test, &[])?;
        if let Some(subject) = subject {
            test = self.equality(subject, test)?;
        }
        let go_on = |it: &mut Self| it.deeper(|it| it.first_case(subject, rest, call));
        self.branch(test, call, |it| it.value(*then, &[]), go_on)
    }
}
