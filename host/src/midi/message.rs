//! The MIDI messages that an event stands for.

use std::collections::HashSet;
use std::mem;

use tidal_pattern::{ControlMap, ControlName, ControlValue, Key};
use tidal_transport::Notice;

pub(super) const NOTE_OFF: u8 = 0x80;
pub(super) const NOTE_ON: u8 = 0x90;
const KEY_PRESSURE: u8 = 0xa0;
pub(super) const CONTROL: u8 = 0xb0;
const PROGRAM: u8 = 0xc0;
pub(super) const PRESSURE: u8 = 0xd0;
pub(super) const BEND: u8 = 0xe0;
pub(super) const SYSEX: u8 = 0xf0;
const QUARTER_FRAME: u8 = 0xf1;
pub(super) const SONG_POSITION: u8 = 0xf2;
const SYSEX_END: u8 = 0xf7;
pub(super) const CLOCK: u8 = 0xf8;
pub(super) const START: u8 = 0xfa;
pub(super) const CONTINUE: u8 = 0xfb;
pub(super) const STOP: u8 = 0xfc;

/// A controller's number.
const ALL_NOTES_OFF: u8 = 123;
const MAX_SYSEX_BYTES: usize = 8192;
/// A pattern can make up names without end. After this many, no more are told or remembered.
const MAX_IGNORED: usize = 1000;
/// SuperDirt's default, which gives a velocity of 50.
const USUAL_AMP: f64 = 0.4;
/// A note ends this many seconds early, or by this part of its length if that is less.
const GAP: f64 = 0.001;
const GAP_PART: f64 = 0.19;

/// The controls that make a message with no note.
pub(super) const COMMANDS: [Key; 7] = [
    Key::CCN,
    Key::CCV,
    Key::NRPN,
    Key::PROG_NUM,
    Key::MIDIBEND,
    Key::MIDITOUCH,
    Key::MIDICMD,
];
/// The other controls that are read here, or have done their work earlier.
#[rustfmt::skip]
const DETAILS: [Key; 25] = [
    Key::S, Key::CPS, Key::NUDGE, Key::ORBIT, Key::MIDICHAN, Key::N, Key::NOTE, Key::OCTAVE,
    Key::FREQ, Key::AMP, Key::GAIN, Key::OVERGAIN, Key::SUSTAIN, Key::LEGATO, Key::POLY_TOUCH,
    Key::VAL, Key::CTL_NUM, Key::CONTROL, Key::SONG_PTR, Key::ARRAY, Key::HOURS, Key::MINUTES,
    Key::SECONDS, Key::FRAMES, Key::FRAME_RATE,
];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Message {
    /// A note that is ended after this many seconds.
    Note(Note, f64),
    /// Any other message, whole and valid.
    Bytes(Vec<u8>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Note {
    pub(super) channel: u8,
    pub(super) key: u8,
    pub(super) velocity: u8,
}

impl Note {
    pub(super) fn bytes(self, status: u8) -> Vec<u8> {
        vec![status | self.channel, self.key, self.velocity]
    }
}

/// Why a message cannot be made. There are only so many of these, so all can be remembered.
type Flaw = &'static str;

/// Turns events into messages, and names once whatever it cannot.
#[derive(Default)]
pub(super) struct Translator {
    flaws: HashSet<Flaw>,
    ignored: HashSet<ControlName>,
    newly_ignored: Vec<&'static str>,
    notices: Vec<Notice>,
}

impl Translator {
    /// The messages of an event whose whole lasts `delta` seconds, in the order of sending.
    pub(super) fn translate(&mut self, controls: &ControlMap, delta: f64) -> Vec<Message> {
        for (name, _) in controls.entries() {
            if !COMMANDS.contains(&name.key())
                && !DETAILS.contains(&name.key())
                && self.ignored.len() < MAX_IGNORED
                && self.ignored.insert(name.clone())
            {
                self.newly_ignored.push(name.kept_text());
            }
        }
        let Some(channel) = within(controls.number(Key::MIDICHAN).unwrap_or(0.0), 15) else {
            self.refuse("`midichan` must be from 0 to 15");
            return Vec::new();
        };
        let event = Event {
            controls,
            channel: channel as u8,
            delta,
        };
        if event.pitch().is_none() && !COMMANDS.iter().any(|&key| event.has(key)) {
            self.refuse("an event has no note, controller or command; add one, as in `# n 0`");
        }
        let parts = [
            event.controller(),
            event.nrpn(),
            Ok(event.settings()),
            event.note(),
            event.command(),
        ];
        (parts.into_iter())
            .filter_map(|part| part.map_err(|flaw| self.refuse(flaw)).ok())
            .flatten()
            .collect()
    }

    pub(super) fn refuse(&mut self, flaw: Flaw) {
        if self.flaws.insert(flaw) {
            self.notices.push(Notice::BadMidi(flaw));
        }
    }

    pub(super) fn notices(&mut self) -> Vec<Notice> {
        if !self.newly_ignored.is_empty() {
            (self.notices).push(Notice::NotMidi(mem::take(&mut self.newly_ignored)));
        }
        mem::take(&mut self.notices)
    }
}

struct Event<'a> {
    controls: &'a ControlMap,
    channel: u8,
    delta: f64,
}

type Part = Result<Vec<Message>, Flaw>;

impl Event<'_> {
    fn has(&self, key: Key) -> bool {
        self.controls.get(key).is_some()
    }

    fn number(&self, key: Key) -> Option<f64> {
        self.controls.number(key)
    }

    fn command_name(&self) -> Option<&str> {
        Some(self.controls.get(Key::MIDICMD)?.as_text()?)
    }

    fn on_channel(&self, status: u8, data: &[u8]) -> Message {
        Message::Bytes([&[status | self.channel], data].concat())
    }

    fn controller(&self) -> Part {
        match (self.number(Key::CCN), self.number(Key::CCV)) {
            (Some(number), Some(value)) => self.control_change(number, value),
            (None, None) => Ok(Vec::new()),
            _ => Err("`ccn` and `ccv` need each other"),
        }
    }

    fn control_change(&self, number: f64, value: f64) -> Part {
        let number = within(number, 127).ok_or("a controller's number must be from 0 to 127")?;
        Ok(vec![
            self.on_channel(CONTROL, &[number as u8, seven(value)]),
        ])
    }

    fn nrpn(&self) -> Part {
        let Some(number) = self.number(Key::NRPN) else {
            return Ok(Vec::new());
        };
        let number = within(number, 16_383).ok_or("`nrpnn` must be from 0 to 16383")?;
        let [fine_number, number] = fourteen(number.into());
        let [fine_value, value] = fourteen(self.number(Key::VAL).unwrap_or(0.0));
        // The last two deselect the parameter, so that a stray controller cannot change it.
        let changes = [
            [99, number],
            [98, fine_number],
            [6, value],
            [38, fine_value],
            [101, 127],
            [100, 127],
        ];
        Ok(changes.map(|data| self.on_channel(CONTROL, &data)).into())
    }

    /// The program, the bend and the pressure.
    fn settings(&self) -> Vec<Message> {
        let value = |key, command| {
            let commanded = self.command_name() == Some(command);
            (self.number(key)).or_else(|| self.number(Key::VAL).filter(|_| commanded))
        };
        let messages = [
            (self.number(Key::PROG_NUM)).map(|it| self.on_channel(PROGRAM, &[seven(it)])),
            value(Key::MIDIBEND, "bend").map(|it| self.on_channel(BEND, &fourteen(it))),
            value(Key::MIDITOUCH, "touch").map(|it| self.on_channel(PRESSURE, &[seven(it)])),
        ];
        messages.into_iter().flatten().collect()
    }

    /// In semitones, with middle C at 60.
    fn pitch(&self) -> Option<f64> {
        if let Some(hertz) = self.number(Key::FREQ) {
            return Some(69.0 + 12.0 * (hertz / 440.0).log2());
        }
        let note = self.number(Key::NOTE).or(self.number(Key::N))?;
        Some(note + 12.0 * self.number(Key::OCTAVE).unwrap_or(5.0))
    }

    fn velocity(&self) -> u8 {
        let gain = self.number(Key::GAIN).unwrap_or(1.0).min(2.0);
        let gain = gain + self.number(Key::OVERGAIN).unwrap_or(0.0);
        seven(127.0 * self.number(Key::AMP).unwrap_or(USUAL_AMP) * gain.powi(4))
    }

    fn seconds(&self) -> f64 {
        let legato = self.number(Key::LEGATO).unwrap_or(1.0);
        let seconds = (self.number(Key::SUSTAIN).unwrap_or(self.delta * legato)).max(0.0);
        seconds - GAP.min(GAP_PART * seconds)
    }

    fn note(&self) -> Part {
        let Some(pitch) = self.pitch() else {
            return Ok(Vec::new());
        };
        let key = within((pitch + 0.5).floor(), 127)
            .ok_or("a note must be from -60 to 67, which are MIDI's 0 and 127")?;
        let note = Note {
            channel: self.channel,
            key: key as u8,
            velocity: self.velocity(),
        };
        Ok(match (self.number(Key::POLY_TOUCH), self.command_name()) {
            (Some(value), _) => vec![self.on_channel(KEY_PRESSURE, &[note.key, seven(value)])],
            (_, Some("noteOff")) => vec![Message::Bytes(note.bytes(NOTE_OFF))],
            // A velocity of 0 would end an equal note that is sounding.
            _ if note.velocity == 0 => Vec::new(),
            _ => vec![Message::Note(note, self.seconds())],
        })
    }

    fn command(&self) -> Part {
        let Some(name) = self.command_name() else {
            return Ok(Vec::new());
        };
        let system = |bytes: &[u8]| Ok(vec![Message::Bytes(bytes.into())]);
        let made_already = |made: bool, flaw| made.then(Vec::new).ok_or(flaw);
        match name {
            "noteOn" | "noteOff" => {
                made_already(self.pitch().is_some(), "`noteOn` and `noteOff` need a note")
            }
            "polyTouch" => made_already(
                self.pitch().is_some() && self.has(Key::POLY_TOUCH),
                "key pressure needs a note and `polyTouch`",
            ),
            "program" => made_already(self.has(Key::PROG_NUM), "`program` needs `progNum`"),
            "bend" => made_already(
                self.has(Key::MIDIBEND) || self.has(Key::VAL),
                "`bend` needs `val`",
            ),
            "touch" => made_already(
                self.has(Key::MIDITOUCH) || self.has(Key::VAL),
                "`touch` needs `val`",
            ),
            "control" => match (self.number(Key::CTL_NUM), self.number(Key::CONTROL)) {
                (Some(number), Some(value)) => self.control_change(number, value),
                _ => made_already(self.has(Key::CCN), "`control` needs `ctlNum` and `control`"),
            },
            "allNotesOff" => Ok(vec![self.on_channel(CONTROL, &[ALL_NOTES_OFF, 0])]),
            "midiClock" => system(&[CLOCK]),
            "start" => system(&[START]),
            "continue" => system(&[CONTINUE]),
            "stop" => system(&[STOP]),
            "songPtr" => {
                let [low, high] = fourteen(self.number(Key::SONG_PTR).unwrap_or(0.0));
                system(&[SONG_POSITION, low, high])
            }
            "smpte" => self.time_code(),
            "sysex" => system(self.sysex()?),
            _ => Err(
                "`midicmd` must be one of: noteOn noteOff polyTouch control program bend \
                      touch allNotesOff midiClock start continue stop songPtr smpte sysex",
            ),
        }
    }

    fn sysex(&self) -> Result<&[u8], Flaw> {
        let bytes: &[u8] = match self.controls.get(Key::ARRAY) {
            Some(ControlValue::Blob(bytes)) => bytes,
            _ => &[],
        };
        match bytes {
            [SYSEX, data @ .., SYSEX_END] if data.is_ascii() && bytes.len() <= MAX_SYSEX_BYTES => {
                Ok(bytes)
            }
            _ => Err("`sysex` needs an `array` of 240, up to 8190 bytes below 128, and 247"),
        }
    }

    /// Eight quarter frames, which carry four bits each.
    fn time_code(&self) -> Part {
        let rate = match self.number(Key::FRAME_RATE).unwrap_or(25.0) {
            0.0 | 24.0 => 0,
            1.0 | 25.0 => 1,
            2.0 | 29.0..30.0 => 2,
            3.0 | 30.0 => 3,
            _ => return Err("`frameRate` must be 24, 25, 29.97 or 30"),
        };
        let field = |key, most| seven(self.number(key).unwrap_or(0.0)).min(most);
        let fields = [
            field(Key::FRAMES, 29),
            field(Key::SECONDS, 59),
            field(Key::MINUTES, 59),
            field(Key::HOURS, 23) | (rate << 5),
        ];
        let pieces = fields.into_iter().flat_map(|it| [it & 0xf, it >> 4]);
        let message = |(piece, place): (u8, u8)| vec![QUARTER_FRAME, (place << 4) | piece];
        Ok(pieces.zip(0..8).map(message).map(Message::Bytes).collect())
    }
}

/// A number that says where a message goes. Clipping one would send it to the wrong place.
fn within(number: f64, most: u16) -> Option<u16> {
    let whole = number.floor();
    (0.0..=most.into()).contains(&whole).then_some(whole as u16)
}

/// Clipped and truncated to seven bits.
fn seven(value: f64) -> u8 {
    (value as u8).min(127)
}

/// Clipped and truncated to fourteen bits: the low seven, then the high.
fn fourteen(value: f64) -> [u8; 2] {
    let value = (value as u16).min(16_383);
    [(value & 0x7f) as u8, (value >> 7) as u8]
}
