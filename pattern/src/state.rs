//! What a query knows besides its arc.

use std::collections::BTreeMap;

use arcstr::ArcStr;

use crate::pattern::Memo;
use crate::{Context, ControlValue};

/// Named values from outside the pattern, such as a fader's position: what `cF` and `"^name"` read.
pub type Inputs = BTreeMap<ArcStr, ControlValue>;

static NO_INPUTS: Inputs = Inputs::new();

/// The surroundings of a query: control inputs, and whether events should say where they were
/// written. The default has no inputs and no spans.
#[derive(Clone, Copy)]
pub struct State<'a> {
    inputs: &'a Inputs,
    spans: bool,
    pub(crate) memo: Option<&'a Memo>,
}

impl<'a> State<'a> {
    /// A state with these control inputs.
    pub fn new(inputs: &'a Inputs) -> State<'a> {
        State {
            inputs,
            spans: false,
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
