//! Whoever plays the music besides the engine.

use crate::busses::BusChange;
use crate::cue::Cue;
use tidal_action::StreamId;

/// MIDI ports, OSC targets or a MIDI file. Times are in seconds of the music.
pub trait Destinations {
    /// Offers a cue. Gives true if it is now dealt with, so that the engine leaves it out.
    fn take_cue(&mut self, cue: &Cue) -> bool;

    /// Tells of the instruments that the cues from now on can name: the piece's own, and the rig's.
    fn define<'a>(
        &mut self,
        _own: impl Iterator<Item = &'a str>,
        _of_rig: impl Iterator<Item = &'a str>,
    ) {
    }

    /// Sets a control bus for a stream.
    fn set_bus(&mut self, _stream: &StreamId, _change: BusChange) {}

    /// Ends every note at `seconds`, and forgets those that were to start later.
    fn end_notes(&mut self, _seconds: f64) {}

    /// Ends every sound at `seconds`, tails included.
    fn cut(&mut self, _seconds: f64) {}

    /// Whether `cue` is such a note, which is to be forgotten even if it has yet to be offered.
    fn is_note(&self, _cue: &Cue) -> bool {
        false
    }
}

/// A function sees every cue, and leaves all of them to the engine.
impl<F: FnMut(&Cue)> Destinations for F {
    fn take_cue(&mut self, cue: &Cue) -> bool {
        self(cue);
        false
    }
}
