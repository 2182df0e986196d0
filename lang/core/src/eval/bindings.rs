//! The values of a group of definitions, which are kept once they have been worked out.

use std::mem;
use std::sync::Arc as Shared;

use parking_lot::Mutex;
use tidal_pattern::budget;
use tidal_pattern::freeing;
use tidal_pattern::memory::{self, Cache, Holder};

use super::term::{Group, TermKind};
use super::{Env, Thunk};
use crate::types::Type;

/// A definition that goes while it holds more than this has its circles broken. A smaller one is left,
/// since a stream that still plays a part of it would have to work that out again.
const WORTH_FREEING: usize = 8 << 20;

/// A group of definitions in its environment. Each is evaluated once for each choice of types.
pub struct Bindings {
    group: Shared<Group>,
    env: Env,
    holder: Option<Holder>,
    /// Whether nothing else is charged to its holder.
    owns_holder: bool,
    instances: Mutex<Vec<Instance>>,
}

struct Instance {
    types: Shared<[Type]>,
    members: Vec<Thunk>,
    inside: Env,
}

/// Instances that are let go of. Dropping this breaks the circles in them, which would never be freed.
struct Forgotten(Vec<Instance>);

impl Bindings {
    /// A group inside an expression.
    pub(crate) fn new(group: Shared<Group>, env: Env) -> Self {
        Self {
            holder: Holder::current().or_else(|| group.holder.clone()),
            owns_holder: false,
            group,
            env,
            instances: Mutex::default(),
        }
    }

    /// A group that a statement defines, which is a holder of its own.
    pub(crate) fn standing_alone(group: Shared<Group>, env: Env) -> Shared<Self> {
        let holder = Holder::current().map(|statement| statement.another());
        let bindings = Shared::new(Self {
            owns_holder: holder.is_some(),
            holder,
            group,
            env,
            instances: Mutex::default(),
        });
        if let Some(holder) = &bindings.holder {
            holder.keeps_in(Shared::<Self>::downgrade(&bindings));
        }
        bindings
    }

    pub(super) fn group(&self) -> &Group {
        &self.group
    }

    pub(crate) fn member(&self, index: usize, types: Shared<[Type]>) -> Thunk {
        if let Some(holder) = self.holder.as_ref().filter(|_| self.owns_holder) {
            holder.note_use();
        }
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
        let _charged = memory::enter(self.holder.as_ref());
        let inside = self.env.inside(self.group.clone(), types.clone());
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
            inside,
        }
    }
}

impl Cache for Bindings {
    fn forget(&self) {
        // Freed outside the lock, for which a query may be waiting.
        let instances = mem::take(&mut *self.instances.lock());
        drop(Forgotten(instances));
    }
}

impl Drop for Bindings {
    fn drop(&mut self) {
        let is_large = |holder: &Holder| holder.bytes() > WORTH_FREEING;
        if self.owns_holder && self.group.recursive && self.holder.as_ref().is_some_and(is_large) {
            freeing::leave(Forgotten(mem::take(self.instances.get_mut())));
        }
    }
}

impl Drop for Forgotten {
    fn drop(&mut self) {
        (self.0.iter()).for_each(|instance| instance.inside.break_circles());
    }
}
