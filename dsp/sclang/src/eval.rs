//! Works out expressions, and calls functions.

use tidal_action::{MAX_SOURCE_BYTES, Source};
use tidal_pattern::error::{LimitError, SclangError};
use tidal_pattern::{Error, ErrorKind, Result};

use crate::call::Call;
use crate::machine::{Machine, Scope};
use crate::syntax::{self, Expr, Function, Kind, Message, Parameters};
use crate::value::{Handle, Value};

/// Past so many blocks inside each other, a limit ends them all. They are then likely a recursion, which
/// would otherwise run to the limit again for each of its statements.
const MAX_BLOCKS_PAST_A_LIMIT: usize = 6;

/// About what the tree takes for each byte of a text.
const TREE_BYTES: usize = 6;

impl<'a> Machine<'a> {
    /// Gives the value of the file's last statement.
    pub(crate) fn run_file(&mut self, source: Source) -> Result<Value<'a>> {
        let source: &Source = self.heap.trees.sources.alloc(source);
        self.sources.push(source);
        let (bytes, start) = (source.text().len(), source.span(0..0));
        if bytes > MAX_SOURCE_BYTES {
            let megabytes = MAX_SOURCE_BYTES >> 20;
            return Err(Error::of(LimitError::SourceTooLong { megabytes }).at(start));
        }
        let scope = self.with_share(|it| {
            it.budget.spend(bytes / 4)?;
            it.budget.hold(bytes * TREE_BYTES)?;
            it.scope(it.letters)
        });
        let scope = scope.map_err(|error| error.at(start))?;
        self.running.push(source);
        let value = self.block(syntax::parse(source, &self.heap.trees), scope);
        self.running.pop();
        value
    }

    /// Runs statements as a notebook's: one that fails is reported, and the next is run.
    fn block(&mut self, statements: &'a [Expr<'a>], scope: &'a Scope<'a>) -> Result<Value<'a>> {
        let Some(blocks) = self.blocks else {
            return self.sequence(statements, scope);
        };
        let mut last = Value::Nil;
        for statement in statements {
            self.blocks = Some(blocks + 1);
            let value = self.with_share(|it| it.eval(statement, scope));
            self.blocks = Some(blocks);
            last = value.or_else(|error| {
                let is_limit = matches!(error.kind(), ErrorKind::Limit(_));

                if self.budget.is_spent() || is_limit && blocks >= MAX_BLOCKS_PAST_A_LIMIT {
                    return Err(error);
                }
                if is_limit {
                    self.budget.note_overrun();
                }
                self.report(&error);
                self.inert(error)
            })?;
        }
        Ok(last)
    }

    fn sequence(&mut self, statements: &'a [Expr<'a>], scope: &'a Scope<'a>) -> Result<Value<'a>> {
        (statements.iter()).try_fold(Value::Nil, |_, statement| self.eval(statement, scope))
    }

    pub(crate) fn eval(&mut self, expr: &'a Expr<'a>, scope: &'a Scope<'a>) -> Result<Value<'a>> {
        let value = self.deeper(|it| it.eval_kind(expr, scope));
        value.map_err(|error| error.or_at(expr.span))
    }

    fn eval_kind(&mut self, expr: &'a Expr<'a>, scope: &'a Scope<'a>) -> Result<Value<'a>> {
        match expr.kind {
            Kind::Literal(literal) => Ok(literal.into()),
            Kind::Variable("currentEnvironment") => Ok(Value::Dictionary(self.environment())),
            Kind::Variable("topEnvironment") => Ok(Value::Dictionary(self.environments[0])),
            Kind::Variable(name) => {
                let (scope, place) = self.find(name, scope)?;
                Ok(scope.variables.borrow()[place].1)
            }
            Kind::Environment(name) => self.environment_variable(name),
            Kind::Assign(target, value) => {
                let value = self.eval(value, scope)?;
                match target.kind {
                    Kind::Variable(name) => self.assign(name, value, scope)?,
                    Kind::Environment(name) => self.set_environment_variable(name, value)?,
                    _ => unreachable!("only a variable is assigned to"),
                }
                Ok(value)
            }
            Kind::Unpack(names, value) => {
                let value = self.eval(value, scope)?;
                self.unpack(names, value, scope).map(|()| value)
            }
            Kind::Declare(variables) => {
                for variable in variables {
                    self.declare(variable.name, Value::Nil, scope)?;
                }
                for variable in variables {
                    if let Some(default) = &variable.default {
                        let value = self.eval(default, scope)?;
                        self.assign(variable.name, value, scope)?;
                    }
                }
                Ok(Value::Nil)
            }
            Kind::Array(items) => self.array_of(items, |it, item| it.eval(item, scope)),
            Kind::Function(function) => Ok(Value::Function(function, scope)),
            Kind::Block([only]) if !matches!(only.kind, Kind::Declare(_)) => self.eval(only, scope),
            Kind::Block(statements) => {
                let scope = self.scope(scope)?;
                self.block(statements, scope)
            }
            Kind::Message(message) => {
                let (receiver, call) = self.operands(message, scope)?;
                let outer = std::mem::replace(&mut self.place, expr.span);
                let value = self.send(receiver, &call);
                self.place = outer;
                value
            }
            Kind::Fault(error, names) => {
                for name in names {
                    self.define(name, Err(error.clone()), expr.span, true)?;
                }
                Err(error.clone())
            }
        }
    }

    fn operands(
        &mut self,
        message: &'a Message<'a>,
        scope: &'a Scope<'a>,
    ) -> Result<(Value<'a>, Call<'a>)> {
        let mut call = Call::new(message.name, &[]);
        for operand in &message.operands {
            call.arguments.push(self.eval(operand, scope)?);
        }
        if let Some(spread) = &message.spread {
            let array = self.eval(spread, scope)?;
            call.arguments.extend(self.items(array)?);
        }
        for (name, value) in &message.keywords {
            call.keywords.push((name, self.eval(value, scope)?));
        }
        let receiver = if call.arguments.is_empty() {
            Value::Nil
        } else {
            call.arguments.remove(0)
        };
        Ok((receiver, call))
    }

    /// The scope that has a variable, and its place there.
    fn find(&mut self, name: &str, innermost: &'a Scope<'a>) -> Result<(&'a Scope<'a>, usize)> {
        for scope in std::iter::successors(Some(innermost), |it| it.outer) {
            let variables = scope.variables.borrow();
            self.budget.spend(1 + variables.len() / 16)?;
            if let Some(place) = variables.iter().rposition(|it| it.0 == name) {
                return Ok((scope, place));
            }
        }
        let name = name.to_owned();
        Err(Error::of(SclangError::Undeclared { name }))
    }

    fn declare(&mut self, name: &'a str, value: Value<'a>, scope: &Scope<'a>) -> Result {
        scope.variables.borrow_mut().push((name, value));
        self.budget.hold(2 * size_of::<(&str, Value)>())
    }

    fn assign(&mut self, name: &str, value: Value<'a>, scope: &'a Scope<'a>) -> Result {
        let (scope, place) = self.find(name, scope)?;
        let old = scope.variables.borrow()[place].1;
        // A test line such as `s = Synth(\a)` is not to cost the rest of the files their server.
        if let (Value::Handle(Handle::Server), Value::Inert(_)) = (old, value) {
            return Ok(());
        }
        let value = self.for_guarded_events(value, old)?;
        scope.variables.borrow_mut()[place].1 = value;
        Ok(())
    }

    fn unpack(
        &mut self,
        names: &'a Parameters<'a>,
        value: Value<'a>,
        scope: &'a Scope<'a>,
    ) -> Result {
        let mut items = self.items(value)?.into_iter();
        for variable in &names.named {
            self.assign(variable.name, items.next().unwrap_or(Value::Nil), scope)?;
        }
        if let Some(name) = names.rest {
            let rest = self.array(items)?;
            self.assign(name, rest, scope)?;
        }
        Ok(())
    }

    pub(crate) fn environment_variable(&mut self, name: &'a str) -> Result<Value<'a>> {
        if self.event.is_some() {
            return self.event_value(name);
        }
        let value = self.look_up(self.environment(), Value::Symbol(name))?;
        // A file may take it for granted that SuperDirt is running.
        Ok(match (name, value) {
            ("dirt", Value::Nil | Value::Inert(_)) => Value::Handle(Handle::Dirt),
            _ => value,
        })
    }

    pub(crate) fn set_environment_variable(
        &mut self,
        name: &'a str,
        mut value: Value<'a>,
    ) -> Result {
        if self.event.is_some() {
            let old = self.event_value(name)?;
            value = self.for_guarded_events(value, old)?;
        }
        self.put(self.environment(), Value::Symbol(name), value)
    }

    /// The scope of one call of a function.
    fn enter(
        &mut self,
        function: &'a Function<'a>,
        outer: &'a Scope<'a>,
        call: &Call<'a>,
    ) -> Result<&'a Scope<'a>> {
        let (scope, parameters) = (self.scope(outer)?, &function.parameters);
        self.budget
            .spend(parameters.named.len() * (1 + call.keywords.len()))?;
        for (place, parameter) in parameters.named.iter().enumerate() {
            let value = match (call.given(place, parameter.name), &parameter.default) {
                (Some(Value::Nil) | None, Some(default)) => self.eval(default, scope)?,
                (given, _) => given.unwrap_or(Value::Nil),
            };
            self.declare(parameter.name, value, scope)?;
        }
        if let Some(name) = parameters.rest {
            let rest = self.array(call.without(parameters.named.len()).arguments)?;
            self.declare(name, rest, scope)?;
        }
        Ok(scope)
    }

    /// `value`, which for anything but a function is the thing itself.
    pub(crate) fn apply(&mut self, callee: Value<'a>, call: &Call<'a>) -> Result<Value<'a>> {
        self.budget.spend(1)?;
        match callee {
            Value::Function(function, outer) => {
                let scope = self.enter(function, outer, call)?;
                self.sequence(function.body, scope)
            }
            Value::Ref(&value) | Value::Association(_, &value) => Ok(value),
            _ => Ok(callee),
        }
    }

    pub(crate) fn value(
        &mut self,
        callee: Value<'a>,
        arguments: &[Value<'a>],
    ) -> Result<Value<'a>> {
        self.apply(callee, &Call::new("value", arguments))
    }

    /// Runs a function that SuperCollider would run later, now, and as a [block](Self::block).
    pub(crate) fn run_now(&mut self, callee: Value<'a>) -> Result<Value<'a>> {
        match callee {
            Value::Function(function, outer) => {
                let scope = self.enter(function, outer, &Call::new("value", &[]))?;
                self.block(function.body, scope)
            }
            Value::Routine(&function) => self.deeper(|it| it.run_now(function)),
            _ => Ok(callee),
        }
    }
}
