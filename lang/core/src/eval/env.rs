//! What the names in a term stand for while it runs.

use std::sync::{Arc as Shared, OnceLock};

use parking_lot::Mutex;
use tidal_pattern::{Result, budget};

use super::Thunk;
use super::term::{Group, Id, TermKind};
use super::value::internal_error;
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
    /// The inside of a group: the types that it was handed, and its members as seen from there.
    Inside(Shared<Group>, Shared<[Type]>, Box<[OnceLock<Thunk>]>),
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
            FrameContents::Bindings(bindings) if bindings.group.id == group => Some(&**bindings),
            _ => None,
        })
        .ok_or_else(internal_error)
    }

    pub(super) fn sibling(&self, wanted: Id, index: usize) -> Result<Thunk> {
        self.find(|inside, contents| match contents {
            FrameContents::Inside(group, _, cells) if group.id == wanted => {
                let code = &group.members[index];
                let delay = || Thunk::delay(code.clone(), inside.clone());
                // A kept member holds the frame that holds it, and is never freed. So only values
                // are kept, for which sharing matters, and a function is made anew.
                let is_function = matches!(code.kind, TermKind::Lambda(_));
                Some(if is_function {
                    delay()
                } else {
                    cells[index].get_or_init(delay).clone()
                })
            }
            _ => None,
        })
        .ok_or_else(internal_error)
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

/// A group of definitions in its environment. Each is evaluated once for each choice of types.
pub struct Bindings {
    group: Shared<Group>,
    env: Env,
    instances: Mutex<Vec<Instance>>,
}

struct Instance {
    types: Shared<[Type]>,
    members: Vec<Thunk>,
}

impl Bindings {
    pub(crate) fn new(group: Shared<Group>, env: Env) -> Self {
        Self {
            group,
            env,
            instances: Mutex::default(),
        }
    }

    pub(crate) fn member(&self, index: usize, types: Shared<[Type]>) -> Thunk {
        let mut instances = self.instances.lock();
        budget::charge(instances.len() as u64);
        let known = instances
            .iter()
            .position(|instance| instance.types == types);
        let position = known.unwrap_or_else(|| {
            instances.push(self.instantiate(types));
            instances.len() - 1
        });
        instances[position].members[index].clone()
    }

    fn instantiate(&self, types: Shared<[Type]>) -> Instance {
        let Group {
            id,
            members,
            recursive,
            ..
        } = &*self.group;
        let cells = members
            .iter()
            .filter(|_| *recursive)
            .map(|_| OnceLock::new())
            .collect();
        let inside = self.env.with(FrameContents::Inside(
            self.group.clone(),
            types.clone(),
            cells,
        ));
        let members = members.iter().enumerate().map(|(index, code)| {
            let code = if *recursive {
                TermKind::Sibling(*id, index).into()
            } else {
                code.clone()
            };
            Thunk::delay(code, inside.clone())
        });
        Instance {
            types,
            members: members.collect(),
        }
    }
}
