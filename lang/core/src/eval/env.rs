//! What the names in a term stand for while it runs.

use std::sync::Arc as Shared;

use parking_lot::Mutex;
use tidal_pattern::memory::{self, Holder};
use tidal_pattern::{Result, budget};

use super::term::{Group, Id, TermKind};
use super::value::{Value, internal_error};
use super::{Bindings, Thunk, function, list};
use crate::limits::with_stack;
use crate::types::Type;

/// The names that are bound around a term. The default binds none.
#[derive(Clone, Default)]
pub struct Env(Option<Shared<Frame>>);

struct Frame {
    contents: FrameContents,
    outer: Env,
}

enum FrameContents {
    Local(Id, Thunk),
    Bindings(Shared<Bindings>),
    /// The inside of a group: the types that it was handed, and its members if it is recursive.
    Inside(Shared<Group>, Shared<[Type]>, Option<Box<Siblings>>),
}

/// The members of a recursive group, as seen from inside it.
struct Siblings {
    kept: Mutex<Vec<Option<Thunk>>>,
    holder: Option<Holder>,
}

impl Env {
    fn with(&self, contents: FrameContents) -> Self {
        Self(Some(Shared::new(Frame {
            contents,
            outer: self.clone(),
        })))
    }

    pub(super) fn with_local(&self, id: Id, value: Thunk) -> Self {
        self.with(FrameContents::Local(id, value))
    }

    pub(crate) fn with_bindings(&self, bindings: Shared<Bindings>) -> Self {
        self.with(FrameContents::Bindings(bindings))
    }

    pub(super) fn inside(&self, group: Shared<Group>, types: Shared<[Type]>) -> Self {
        let siblings = group.recursive.then(|| Siblings {
            kept: Mutex::new(vec![None; group.members.len()]),
            holder: Holder::current(),
        });
        self.with(FrameContents::Inside(group, types, siblings.map(Box::new)))
    }

    fn find<'a, T>(&'a self, pick: impl Fn(&'a Self, &'a FrameContents) -> Option<T>) -> Option<T> {
        let (mut env, mut passed) = (self, 0);
        loop {
            let frame = env.0.as_ref()?;
            if let Some(found) = pick(env, &frame.contents) {
                budget::charge(passed / 16);
                return Some(found);
            }
            (env, passed) = (&frame.outer, passed + 1);
        }
    }

    pub(super) fn local(&self, wanted: Id) -> Result<&Thunk> {
        self.find(|_, contents| match contents {
            FrameContents::Local(id, value) if *id == wanted => Some(value),
            _ => None,
        })
        .ok_or_else(internal_error)
    }

    pub(super) fn bindings(&self, group: Id) -> Result<&Bindings> {
        self.find(|_, contents| match contents {
            FrameContents::Bindings(bindings) if bindings.group().id == group => Some(&**bindings),
            _ => None,
        })
        .ok_or_else(internal_error)
    }

    pub(super) fn sibling(&self, wanted: Id, index: usize) -> Result<Value> {
        let found = self.find(|inside, contents| match contents {
            FrameContents::Inside(group, _, Some(siblings)) if group.id == wanted => {
                Some((inside, &group.members[index], siblings))
            }
            _ => None,
        });
        let (inside, code, siblings) = found.ok_or_else(internal_error)?;
        // A kept member holds the frame that holds it, which is a circle. So only values are kept,
        // for which sharing matters, and a function is made anew.
        if let TermKind::Lambda(lambda) = &code.kind {
            budget::spend(1)?;
            return Ok(function::closure(lambda.clone(), inside.clone()));
        }
        let delay = || {
            let _charged = memory::enter(siblings.holder.as_ref());
            if let Some(holder) = &siblings.holder {
                let inside = inside.clone();
                holder.if_refused(move || inside.break_circles());
            }
            Thunk::delay(code.clone(), inside.clone())
        };
        let kept = siblings.kept.lock()[index]
            .get_or_insert_with(delay)
            .clone();
        kept.value()
    }

    /// Lets the values of the recursive group whose inside this is be freed. Whoever still uses one
    /// gets the same answers, which are worked out again, provided that the group has a holder of its own.
    pub(super) fn break_circles(&self) {
        let Some(FrameContents::Inside(group, _, Some(siblings))) =
            self.0.as_ref().map(|frame| &frame.contents)
        else {
            return;
        };
        let kept: Vec<_> = siblings.kept.lock().iter_mut().map(Option::take).collect();
        for (index, member) in kept.iter().enumerate() {
            // In `xs = 1 : map f xs`, the work that is to come holds the items before it. A part that
            // has another holder belongs to another list, and would be met again on the way to it.
            if let Some((passed, rest)) = member.as_ref().and_then(Thunk::unknown_tail)
                && (rest.holder().zip(siblings.holder.as_ref())).is_some_and(|(a, b)| a.is(b))
            {
                let (inside, id) = (self.clone(), group.id);
                rest.replace_work(move || list::skip(inside.sibling(id, index)?.into(), passed));
            }
        }
    }

    /// `ty` with the types that the enclosing groups were handed.
    pub(super) fn fill_in(&self, ty: &Type) -> Result<Type> {
        let handed = |variable: u32| {
            self.find(|_, contents| match contents {
                FrameContents::Inside(group, types, _) => types.get(
                    group
                        .parameters
                        .iter()
                        .position(|&known| known == variable)?,
                ),
                _ => None,
            })
        };
        // What is left becomes a parameter: its number would mean another variable in other code.
        ty.substitute(&mut |leaf| match leaf {
            Type::Variable(variable) => {
                Some(handed(*variable).cloned().unwrap_or(Type::Parameter(0)))
            }
            _ => None,
        })
    }
}

impl Drop for Frame {
    fn drop(&mut self) {
        with_stack(|| self.outer = Env::default());
    }
}
