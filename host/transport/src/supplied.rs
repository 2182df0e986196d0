//! The values that SuperDirt gives a SynthDef's arguments, where those are not simply the event's.

use tidal_pattern::{ControlMap, ControlName, Key};

use crate::cue::Cue;

/// The fade at the end of a voice, in seconds, and the most of the voice that it takes.
const FADE: (f64, f64) = (0.001, 0.190_98);

/// What is known of an event besides its controls.
#[derive(Clone, Copy)]
pub(crate) struct Note {
    pub(crate) seconds: f64,
    /// Its pitch, before `speed`.
    pub(crate) hz: Option<f64>,
    /// Whether the engine pans it round a ring, so that a SynthDef is to stay in the middle.
    pub(crate) is_centred: bool,
    delta: f64,
    cps: f64,
    cycle: f64,
}

impl Default for Note {
    fn default() -> Self {
        Self {
            seconds: 1.0,
            hz: None,
            is_centred: false,
            delta: 1.0,
            cps: 1.0,
            cycle: 0.0,
        }
    }
}

impl Note {
    /// Its length and its pitch are still to be worked out.
    pub(crate) fn of(cue: &Cue) -> Self {
        let (delta, cps) = (cue.delta, cue.cps);
        Self {
            seconds: delta,
            hz: None,
            is_centred: false,
            delta,
            cps,
            cycle: cue.event.part.start.to_f64(),
        }
    }
}

/// Works out an argument from the event's own value of that name, its controls and its note.
pub(crate) type Supplier = fn(Option<f64>, &ControlMap, &Note) -> Option<f64>;

/// There is none for an argument that just gets the event's value, or keeps its default.
pub(crate) fn supplier(argument: &str) -> Option<Supplier> {
    Some(match argument {
        "gate" => |_, _, _| None,
        "freq" => |_, controls, note| hz(controls, note),
        "midinote" => |own, controls, note| {
            let has_note = [Key::NOTE, Key::N]
                .iter()
                .any(|&key| controls.get(key).is_some());
            own.or_else(|| {
                Some(69.0 + 12.0 * (hz(controls, note).filter(|_| has_note)? / 440.0).log2())
            })
        },
        "sustain" => |_, controls, note| {
            let fades = if span(controls)[0] == 0.0 { 1.0 } else { 2.0 };
            Some(note.seconds - fades * fade(controls, note))
        },
        "fadeTime" => |_, controls, note| Some(fade(controls, note)),
        "pan" => |own, controls, note| {
            if note.is_centred {
                return Some(0.0);
            }
            let channel = controls.number(Key::CHANNEL).unwrap_or(0.0);
            Some(2.0 * own.unwrap_or(0.5) + channel - 1.0)
        },
        "speed" => |_, controls, note| Some(speed(controls, note)),
        "endSpeed" => |_, controls, note| {
            Some(speed(controls, note) * (1.0 + controls.number(Key::ACCELERATE).unwrap_or(0.0)))
        },
        "begin" => |_, controls, _| Some(span(controls)[0]),
        "end" => |_, controls, _| Some(span(controls)[1]),
        "length" => |_, controls, _| Some((span(controls)[1] - span(controls)[0]).abs()),
        "delayAmp" => |_, controls, _| controls.number(Key::DELAY).or(Some(0.0)),
        "delta" => |own, _, note| own.or(Some(note.delta)),
        "cps" => |own, _, note| own.or(Some(note.cps)),
        "cycle" => |own, _, note| own.or(Some(note.cycle)),
        "amp" => |own, _, _| own.or(Some(0.4)),
        "octave" => |own, _, _| own.or(Some(5.0)),
        "numChannels" => |_, _, _| Some(2.0),
        "gain" | "loop" | "dur" => |own, _, _| own.or(Some(1.0)),
        "offset" | "lag" | "cut" | "dry" | "lock" | "overgain" | "orbit" => {
            |own, _, _| own.or(Some(0.0))
        }
        _ => return None,
    })
}

/// An event with no pitch leaves `freq` at its default.
fn hz(controls: &ControlMap, note: &Note) -> Option<f64> {
    let of_midi = || {
        let number = controls.number(ControlName::find("midinote")?.key())?;
        Some(440.0 * ((number - 69.0) / 12.0).exp2())
    };
    let has_note = || {
        [Key::NOTE, Key::N]
            .iter()
            .any(|&key| controls.get(key).is_some())
    };
    (controls.number(Key::FREQ).or_else(of_midi)).or_else(|| note.hz.filter(|_| has_note()))
}

fn fade(controls: &ControlMap, note: &Note) -> f64 {
    (controls.number(Key::FADE_TIME).unwrap_or(FADE.0)).min(FADE.1 * note.seconds)
}

fn speed(controls: &ControlMap, note: &Note) -> f64 {
    let is_in_cycles = controls
        .get(Key::UNIT)
        .and_then(|it| it.as_text())
        .is_some_and(|unit| unit == "c");
    controls.number(Key::SPEED).unwrap_or(1.0) * if is_in_cycles { note.cps } else { 1.0 }
}

/// `begin` and `end`, which a negative speed swaps.
fn span(controls: &ControlMap) -> [f64; 2] {
    let [begin, end] = [(Key::BEGIN, 0.0), (Key::END, 1.0)]
        .map(|(key, usual)| controls.number(key).unwrap_or(usual));
    match controls.number(Key::SPEED).is_some_and(|speed| speed < 0.0) {
        true => [end, begin],
        false => [begin, end],
    }
}
