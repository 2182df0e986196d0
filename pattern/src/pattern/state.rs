//! What a query knows besides its arc.

use std::collections::BTreeMap;

use arcstr::ArcStr;

use super::fork::Memo;
use crate::budget::Meter;
use crate::wanted::Wanted;
use crate::{Context, ControlValue, Event};

/// Named values from outside the pattern, such as a fader's position: what `cF` and `"^name"` read.
pub type Inputs = BTreeMap<ArcStr, ControlValue>;

static NO_INPUTS: Inputs = Inputs::new();

/// The surroundings of a query: control inputs, whether events should say where they were
/// written, and whether only onsets matter. The default has no inputs, no spans and every event.
#[derive(Clone, Copy)]
pub struct State<'a> {
    inputs: &'a Inputs,
    spans: bool,
    pub(crate) wanted: Wanted,
    /// Whether the arc follows from the patterns alone, as an event's whole does, and not from slicing.
    pub(super) is_anchored: bool,
    /// Whether a control that is added to an event goes on moving while that lasts.
    pub(super) controls_move: bool,
    pub(crate) memo: Option<&'a Memo>,
    /// This thread's meter, once a query has begun.
    pub(super) meter: Option<&'a Meter>,
}

impl<'a> State<'a> {
    /// A state with these control inputs.
    pub fn new(inputs: &'a Inputs) -> State<'a> {
        State {
            inputs,
            spans: false,
            wanted: Wanted::All,
            is_anchored: false,
            controls_move: false,
            meter: None,
            memo: None,
        }
    }

    /// Sets whether events carry their [`Context`], which costs time.
    #[must_use]
    pub fn with_spans(self, spans: bool) -> State<'a> {
        State {
            spans,
            memo: None,
            ..self
        }
    }

    /// Lets the query leave out events that have no onset, which makes thin slices several times
    /// cheaper. Some may still come, and an error that only they would meet may go unnoticed.
    ///
    /// ```
    /// use tidal_pattern::{Arc, Pattern, State, Time};
    ///
    /// let (state, mut events) = (State::default().for_onsets(), Vec::new());
    /// Pattern::pure("bd").query_with(&Arc::new(Time::new(1, 2), 2), &state, &mut events)?;
    /// assert_eq!(events, Pattern::pure("bd").query(Arc::new(1, 2))?);
    /// # Ok::<(), tidal_pattern::Error>(())
    /// ```
    #[must_use]
    pub fn for_onsets(self) -> State<'a> {
        self.wanting(Wanted::Starts)
    }

    #[inline]
    pub(crate) fn wanting(self, wanted: Wanted) -> State<'a> {
        State { wanted, ..self }
    }

    /// The state for an arc that does not depend on how time is sliced. A signal that is an argument
    /// is then read where the arc starts, as in Tidal.
    #[doc(hidden)]
    #[must_use]
    #[inline]
    pub fn anchored(self) -> State<'a> {
        State {
            is_anchored: true,
            ..self
        }
    }

    /// The state for a section of the mixer. `#` and its kin then read a signal where the arc starts, and
    /// not where the event that it is added to does.
    #[doc(hidden)]
    #[must_use]
    pub fn with_moving_controls(self) -> State<'a> {
        State {
            controls_move: true,
            ..self.anchored()
        }
    }

    /// This state, which is for a section if `other` is.
    #[inline]
    pub(crate) fn moving_as(self, other: &State<'_>) -> State<'a> {
        if other.controls_move {
            self.with_moving_controls()
        } else {
            self
        }
    }

    /// The state in which to ask another pattern about the extent of `event`.
    #[inline]
    pub(crate) fn about<T>(self, event: &Event<T>) -> State<'a> {
        State {
            is_anchored: self.is_anchored || event.is_discrete(),
            ..self.in_full()
        }
    }

    pub(super) fn with_meter(self, meter: &'a Meter) -> State<'a> {
        State {
            meter: Some(meter),
            ..self
        }
    }

    /// The state for a pattern all of whose events count.
    #[inline]
    pub(crate) fn in_full(self) -> State<'a> {
        self.wanting(Wanted::All)
    }

    /// The control inputs.
    pub fn inputs(&self) -> &'a Inputs {
        self.inputs
    }

    /// Whether events carry their [`Context`].
    #[inline]
    pub fn wants_spans(&self) -> bool {
        self.spans
    }

    /// The context for an event written at `written`.
    #[inline]
    pub(crate) fn context(&self, written: &Context) -> Context {
        if self.spans {
            written.clone()
        } else {
            Context::NONE
        }
    }
}

impl Default for State<'_> {
    fn default() -> Self {
        State::new(&NO_INPUTS)
    }
}
