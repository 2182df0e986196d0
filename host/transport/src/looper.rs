//! The looper: banks of sounds that are recorded as the music plays, under tidal-looper's names.

use std::collections::{BTreeMap, VecDeque};
use std::fmt;

use tidal_pattern::{ArcStr, ControlMap, Key};
use tidal_sampler::{Change, EngineHandle, INPUT_CHANNELS, ORBITS, Recording, Sound, Tap};

use crate::cue::Cue;
use crate::named;

/// The bank that is recorded into unless `lname` names another.
pub(crate) const USUAL_BANK: &str = "loop";
/// How many loops a bank has. `n` wraps.
const LOOPS: usize = 8;

const MAX_BANKS: usize = 64;
const MAX_NAME_BYTES: usize = 64;
const MAX_SECONDS: f64 = 600.0;
const LEAST_SECONDS: f64 = 0.01;
const MAX_MEGABYTES: usize = 1024;
/// The most takes that are being recorded, or are about to be.
const MAX_RECORDING: usize = 256;
/// A take counts as over this many seconds before its end, since times are rounded.
const SLACK_SECONDS: f64 = 1e-3;
/// By this many seconds after its end, all of a take has come in.
const SETTLING_SECONDS: f64 = 1.0;

/// What the name of a sound asks of the looper.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    Replace,
    Overdub,
    Free,
    Save,
}

impl Command {
    pub(crate) fn named(sound: &str) -> Option<Self> {
        Some(match sound {
            "looper" | "rlooper" => Self::Replace,
            "olooper" => Self::Overdub,
            "freeLoops" => Self::Free,
            "persistLoops" => Self::Save,
            _ => return None,
        })
    }
}

/// Why the looper did not do what an event asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LoopFault {
    /// It was to record the audio input, and there is none.
    NoInput,
    /// `lname` cannot be the name of a bank.
    Name,
    /// `recordSource` is neither `in` nor `out`.
    Source,
    /// The event is too short or too long.
    Length,
    /// There are too many banks or takes, or they take too much memory.
    Full,
    /// There is no loop to play or to save.
    Empty,
    /// Loops were to be saved, and the user has named no folder for them.
    NoFolder,
}

impl fmt::Display for LoopFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoInput => f.write_str("the looper has no audio input to record: give one with `--input`, or record an orbit with `# recordSource \"out\"`"),
            Self::Name => write!(f, "`lname` can have up to {MAX_NAME_BYTES} letters, digits, `_` and `-`, and must start with a letter or a digit"),
            Self::Source => f.write_str("`recordSource` must be \"in\" or \"out\""),
            Self::Length => write!(f, "a loop lasts as long as its event, which must be from {LEAST_SECONDS} to {MAX_SECONDS} s"),
            Self::Full => write!(f, "a loop is not recorded: there can be {MAX_BANKS} banks of {MAX_MEGABYTES} MB in all, and {MAX_RECORDING} takes at once; `freeLoops` makes room"),
            Self::Empty => f.write_str("no loop has been recorded yet; `s \"looper\"` records one"),
            Self::NoFolder => f.write_str("`persistLoops` saves nothing until `--loops` names a folder"),
        }
    }
}

/// A bank that is to be written to files.
pub struct SavedLoops {
    /// It is safe as the name of a folder.
    pub name: ArcStr,
    /// By their `n`, up to the last that has been recorded.
    pub sounds: Vec<Option<Sound>>,
}

#[derive(Default)]
struct Loop {
    latest: Option<Sound>,
    /// What plays until the second at which that is complete.
    earlier: Option<(Sound, f64)>,
}

impl Loop {
    fn at(&self, seconds: f64) -> Option<&Sound> {
        let earlier = self
            .earlier
            .as_ref()
            .filter(|(_, until)| seconds < until - SLACK_SECONDS);
        earlier.map(|(sound, _)| sound).or(self.latest.as_ref())
    }
}

#[derive(Default)]
struct Bank {
    loops: [Loop; LOOPS],
    is_saved: bool,
}

#[derive(Default)]
pub(crate) struct Looper {
    banks: BTreeMap<ArcStr, Bank>,
    /// When each take ends that may still be recorded, with the memory that it has.
    recording: Vec<(f64, usize)>,
    /// Each with the second at which it was asked for.
    saving: VecDeque<(f64, SavedLoops)>,
}

/// The bank that an event of the looper names.
pub(crate) fn bank_of(controls: &ControlMap) -> Result<ArcStr, LoopFault> {
    let Some(name) = named::value(controls, "lname") else {
        return Ok(USUAL_BANK.into());
    };
    let is_safe = |name: &&ArcStr| {
        name.len() <= MAX_NAME_BYTES
            && name.starts_with(char::is_alphanumeric)
            && name
                .chars()
                .all(|it| it.is_alphanumeric() || "_-".contains(it))
    };
    name.as_text()
        .filter(is_safe)
        .cloned()
        .ok_or(LoopFault::Name)
}

fn place_of(n: f64) -> usize {
    (n as i64).rem_euclid(LOOPS as i64) as usize
}

fn bytes(sound: &Sound) -> usize {
    sound.channels() * sound.frames() * size_of::<f32>()
}

impl Looper {
    /// If `name` is one of its banks: loop `n` of that as it is at this second, if that has been recorded.
    #[inline]
    pub(crate) fn find(&self, name: &str, n: f64, seconds: f64) -> Option<Option<&Sound>> {
        Some(self.banks.get(name)?.loops[place_of(n)].at(seconds))
    }

    /// Carries out the `command` of a cue, whose onset is on this `frame` of the engine.
    pub(crate) fn obey(
        &mut self,
        command: Command,
        cue: &Cue,
        (frame, now): (u64, f64),
        engine: &mut EngineHandle,
    ) -> Result<(), LoopFault> {
        let name = bank_of(&cue.event.value)?;
        match command {
            Command::Replace | Command::Overdub => {
                self.recording
                    .retain(|&(end, _)| end + SETTLING_SECONDS > now);
                self.record(name, command == Command::Overdub, cue, frame, engine)?;
            }
            // The bank stays, so that playing it is silent and no fault.
            Command::Free => self
                .banks
                .get_mut(&name)
                .into_iter()
                .for_each(|bank| *bank = Bank::default()),
            Command::Save => self.save(name, cue.seconds)?,
        }
        Ok(())
    }

    fn record(
        &mut self,
        name: ArcStr,
        overdubs: bool,
        cue: &Cue,
        frame: u64,
        engine: &mut EngineHandle,
    ) -> Result<(), LoopFault> {
        let (controls, rate) = (&cue.event.value, engine.rate());
        let (tap, channels) = source_of(controls, engine.layout().has_input)?;
        if !(LEAST_SECONDS..=MAX_SECONDS).contains(&cue.delta) {
            return Err(LoopFault::Length);
        }
        let frames = (cue.delta * f64::from(rate)).round() as usize;
        let place = place_of(controls.number(Key::N).unwrap_or(0.0));
        let old = self
            .banks
            .get(&name)
            .and_then(|bank| bank.loops[place].latest.clone());
        let kept = old.filter(|old| overdubs && old.rate() == rate);
        let needed = if kept.is_some() {
            0
        } else {
            channels * frames * size_of::<f32>()
        };
        let is_full = self.recording.len() >= MAX_RECORDING
            || self.banks.len() >= MAX_BANKS && !self.banks.contains_key(&name)
            || self.bytes() + needed > MAX_MEGABYTES << 20;
        if is_full {
            return Err(LoopFault::Full);
        }
        let sound = kept
            .or_else(|| Sound::blank(channels, frames, rate))
            .ok_or(LoopFault::Full)?;
        if !engine.change_mixer(0, Change::Record(Recording::new(sound.clone(), tap, frame))) {
            return Err(LoopFault::Full);
        }
        let end = cue.seconds + sound.seconds();
        self.recording.push((end, needed));
        let bank = self.banks.entry(name).or_default();
        bank.is_saved = false;
        if needed > 0 {
            let own = &mut bank.loops[place];
            own.earlier = own.at(cue.seconds).map(|earlier| (earlier.clone(), end));
            own.latest = Some(sound);
        }
        Ok(())
    }

    /// Errs on the high side, since a take that is being recorded counts twice.
    fn bytes(&self) -> usize {
        let loops = self.banks.values().flat_map(|bank| &bank.loops);
        let sounds =
            loops.flat_map(|it| it.latest.iter().chain(it.earlier.as_ref().map(|it| &it.0)));
        let waiting = self
            .saving
            .iter()
            .flat_map(|(_, it)| it.sounds.iter().flatten());
        sounds
            .chain(waiting)
            .map(bytes)
            .chain(self.recording.iter().map(|it| it.1))
            .sum()
    }

    /// A bank that has not changed since it was saved is not saved again.
    fn save(&mut self, name: ArcStr, seconds: f64) -> Result<(), LoopFault> {
        let bank = self.banks.get_mut(&name).ok_or(LoopFault::Empty)?;
        let mut sounds = Vec::from_iter(bank.loops.iter().map(|it| it.at(seconds).cloned()));
        while sounds.pop_if(|last| last.is_none()).is_some() {}
        if sounds.is_empty() {
            return Err(LoopFault::Empty);
        }
        // What is still being recorded is waited for.
        let ends = self.recording.iter().map(|&(end, _)| end);
        if !std::mem::replace(&mut bank.is_saved, true) && self.saving.len() < MAX_BANKS {
            self.saving
                .push_back((ends.fold(seconds, f64::max), SavedLoops { name, sounds }));
        }
        Ok(())
    }

    /// The next bank to be saved, if all of it has come in by the second `now`.
    pub(crate) fn take_saved(&mut self, now: f64) -> Option<SavedLoops> {
        let ready = self
            .saving
            .pop_front_if(|(due, _)| *due + SETTLING_SECONDS <= now);
        ready.map(|(_, loops)| loops)
    }

    /// The second at which the last take that is to be saved ends.
    pub(crate) fn saving_until(&self) -> Option<f64> {
        self.saving.iter().map(|&(due, _)| due).reduce(f64::max)
    }
}

/// What an event records, and in how many channels.
fn source_of(controls: &ControlMap, has_input: bool) -> Result<(Tap, usize), LoopFault> {
    let number = named::number(controls, "linput").unwrap_or(0.0) as i64;
    let source = named::value(controls, "recordSource").map(|it| it.as_text().map(ArcStr::as_str));
    let (tap, channels) = match source {
        Some(Some("out")) => (Tap::Orbit(number.rem_euclid(ORBITS as i64) as usize), 2.0),
        None | Some(Some("in")) if has_input => (
            Tap::Input(number.clamp(0, INPUT_CHANNELS as i64) as usize),
            1.0,
        ),
        None | Some(Some("in")) => return Err(LoopFault::NoInput),
        Some(_) => return Err(LoopFault::Source),
    };
    Ok((
        tap,
        named::number(controls, "channels")
            .unwrap_or(channels)
            .clamp(1.0, 2.0) as usize,
    ))
}
