//! Using a pattern in several branches while asking it only once.
//!
//! `sometimes f p` plays some events of `p` as they are and the rest through `f`. Were each branch
//! to ask `p` for itself, the cost would double with every nesting.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

use smallvec::SmallVec;

use super::{Pattern, PatternValue};
use crate::wanted::Wanted;
use crate::{Arc, Event, Result, State, budget};

/// The most answers kept at once; each look-up goes through all of them.
const MAX_ANSWERS: usize = 256;

type Events<T> = SmallVec<[Event<T>; 2]>;

/// Answers given so far within the query of the outermost fork.
#[derive(Default)]
pub(crate) struct Memo(RefCell<SmallVec<[Answer; 4]>>);

struct Answer {
    forked: u64,
    arc: Arc,
    wanted: Wanted,
    is_anchored: bool,
    /// [`Events`] of the forked pattern's type; `None` if there were none.
    events: Option<Rc<dyn Any>>,
}

/// A pattern that branches share.
#[derive(Clone)]
pub(crate) struct Forked<T: 'static> {
    id: u64,
    pattern: Pattern<T>,
}

impl<T: PatternValue> Pattern<T> {
    /// The pattern that `build` makes from branches of this one.
    pub(crate) fn fork<U: PatternValue>(
        &self,
        build: impl FnOnce(&Forked<T>) -> Pattern<U>,
    ) -> Pattern<U> {
        // Only compared for equality, and too wide to wrap around, so no pattern can observe it.
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let id = NEXT_ID.fetch_add(1, Ordering::Relaxed);
        build(&Forked {
            id,
            pattern: self.clone(),
        })
        .wrap(|branches, arc, state, sink| {
            if state.memo.is_some() {
                return branches.run(arc, state, sink);
            }
            let memo = Memo::default();
            let mut state = *state;
            state.memo = Some(&memo);
            branches.run(arc, &state, sink)
        })
        .selective()
    }
}

impl<T: PatternValue> Forked<T> {
    /// The forked pattern's events, each cut down to the part that `select` gives it, or else dropped.
    pub(crate) fn branch(
        &self,
        select: impl Fn(&Event<T>) -> Option<Arc> + Send + Sync + 'static,
    ) -> Pattern<T> {
        let forked = self.clone();
        Pattern::new(move |arc, state, sink| {
            let answer = forked.ask(arc, state)?;
            let events = answer
                .as_deref()
                .and_then(<dyn Any>::downcast_ref::<Events<T>>);
            for event in events.into_iter().flatten() {
                budget::spend_on_event()?;
                if let Some(part) = select(event) {
                    sink(Event {
                        part,
                        ..event.clone()
                    })?;
                }
            }
            Ok(())
        })
        .selective()
        .with_steps_of(&self.pattern)
    }

    /// All of the forked pattern's events.
    pub(crate) fn whole(&self) -> Pattern<T> {
        self.branch(|event| Some(event.part.clone()))
            .with_metadata_of(&self.pattern)
    }

    fn ask(&self, arc: &Arc, state: &State<'_>) -> Result<Option<Rc<dyn Any>>> {
        if let Some(Memo(answers)) = state.memo {
            let answers = answers.borrow();
            budget::charge(answers.len() as u64 / 16);
            if let Some(known) = answers.iter().rev().find(|it| {
                it.forked == self.id
                    && it.wanted == state.wanted
                    && it.is_anchored == state.is_anchored
                    && it.arc == *arc
            }) {
                return Ok(known.events.clone());
            }
        }
        let mut found = Events::new();
        self.pattern.run(arc, state, &mut |event| {
            if state.wanted.includes(&event) {
                found.push(event);
            }
            Ok(())
        })?;
        let events = (!found.is_empty()).then(|| Rc::new(found) as Rc<dyn Any>);
        if let Some(Memo(answers)) = state.memo {
            let mut answers = answers.borrow_mut();
            if answers.len() == MAX_ANSWERS {
                answers.drain(..MAX_ANSWERS / 2);
            }
            answers.push(Answer {
                forked: self.id,
                arc: arc.clone(),
                wanted: state.wanted,
                is_anchored: state.is_anchored,
                events: events.clone(),
            });
        }
        Ok(events)
    }
}
