//! The effects of a voice, and their order.
//!
//! Each effect is a file with a function that reads an event's parameters and returns a [`Stage`]
//! if the effect is on, and a row in [`ORDER`]. That function runs outside the audio callback and
//! makes all the state that the effect will need.

mod pass;
mod shape;
mod vowel;

use crate::Params;
use crate::filter::Coefficients;

/// Makes a stage from an event's parameters and the sample rate, if they ask for it.
type Build = fn(&Params, f64) -> Option<Stage>;

/// SuperDirt's order, whatever the order in the code.
pub(crate) const ORDER: &[Build] = &[vowel::build, shape::build, pass::high, pass::low];

/// One step of a voice's chain.
pub(crate) enum Stage {
    /// A two-pole filter and its state for each side. Those of several voices share a vector.
    Filter(Coefficients, [[f32; 2]; 2]),
    /// Anything else.
    Effect(Box<dyn Effect>),
}

impl Stage {
    pub(crate) fn filter(coefficients: Coefficients) -> Self {
        Self::Filter(coefficients, [[0.0; 2]; 2])
    }

    pub(crate) fn is_linear(&self) -> bool {
        match self {
            Self::Filter(..) => true,
            Self::Effect(effect) => effect.is_linear(),
        }
    }
}

/// Signal code that runs in the audio callback: it must not allocate, free, lock or panic.
pub(crate) trait Effect: Send {
    /// Processes the next frames of one side (0 or 1) in place, at most a block of them.
    fn process(&mut self, side: usize, signal: &mut [f32]);

    /// Whether scaling the input only scales the output. If so, panning can wait until afterwards
    /// and a mono source needs only side 0.
    fn is_linear(&self) -> bool;
}
