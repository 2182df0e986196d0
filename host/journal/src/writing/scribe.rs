//! Turns notes into the lines of a journal.

use std::collections::{BTreeMap, HashMap};
use std::mem;
use std::time::Instant;

use base64::prelude::{BASE64_STANDARD, Engine};
use tidal_action::{Moment, Source};
use tidal_lang::Options;
use tidal_pattern::Time;
use tidal_sclang::Input;
use tidal_transport::{Batch, Dated, Fact, guarded};

use super::Note;
use super::fingerprints::Fingerprints;
use crate::code::Edit;
use crate::format::control::{Control, Cycles, Value};
use crate::format::{
    Does, EditEntry, Entry, Happening, RigEntry, RigInput, SIGNATURE, SoundFile, Start, Text,
    VERSION, folder_name, hunks,
};
use crate::reading::{Answer, RigReading};

/// With more bytes of texts than this remembered, they are forgotten, and each is next written whole.
const MAX_REMEMBERED: usize = 64 << 20;
/// The work that finding the value of one control input may take.
const INPUT_STEPS: u64 = 20_000;
/// The most controls in one entry.
const MAX_CONTROLS: usize = 256;

pub(super) struct Scribe {
    lines: String,
    pub(super) fingerprints: Fingerprints,
    /// Until the options have completed it.
    start: Option<Start>,
    /// The latest text of each name, and the bytes of all.
    texts: HashMap<String, Source>,
    text_bytes: usize,
    /// As the last edit saw them.
    inputs: BTreeMap<String, Value>,
    /// The controls of one instant. Of a fader that moves fast, only the last position counts.
    controls: Option<(Time, Vec<Control>)>,
}

impl Scribe {
    pub(super) fn new(start: Start) -> Self {
        Self {
            lines: format!("{SIGNATURE}{VERSION}\n"),
            fingerprints: Fingerprints::default(),
            start: Some(start),
            texts: HashMap::new(),
            text_bytes: 0,
            inputs: BTreeMap::new(),
            controls: None,
        }
    }

    /// The lines since this was last called.
    pub(super) fn take(&mut self) -> String {
        self.end_controls();
        mem::take(&mut self.lines)
    }

    /// Adds the samples whose files can be read `until` then.
    pub(super) fn add_samples(&mut self, until: Instant) {
        for sample in self.fingerprints.work(until) {
            self.write(&Entry::Sample(sample));
        }
    }

    pub(super) fn add(&mut self, note: Note) {
        let entry = match note {
            Note::Options(options) => self.start(&options),
            Note::Edit {
                number,
                edit,
                moment,
                reading,
                errors,
            } => {
                let entry = EditEntry {
                    does: self.does(edit),
                    inputs: self.changed_inputs(&moment),
                    now: Cycles(moment.cycle),
                    cps: moment.cps,
                    boot: reading.boot.iter().map(|it| self.name(it)).collect(),
                    scripts: self.named(reading.scripts),
                    errors,
                };
                Some(Entry::Edit(number, entry))
            }
            Note::Rig(number, reading) => Some(Entry::Rig(number, self.rig(reading))),
            Note::Fact(dated) => self.fact(dated),
            Note::End => None,
        };
        entry.into_iter().for_each(|entry| self.write(&entry));
    }

    fn write(&mut self, entry: &Entry) {
        self.end_controls();
        entry.write(&mut self.lines);
    }

    fn start(&mut self, options: &Options) -> Option<Entry> {
        Some(Entry::Start(Start {
            dialect: options.dialect.to_string(),
            literal: options.literal,
            lines: options.lines.as_ref().map(|it| [*it.start(), *it.end()]),
            ..self.start.take()?
        }))
    }

    fn fact(&mut self, Dated { at, fact }: Dated) -> Option<Entry> {
        let happening = match fact {
            Fact::Apply(Batch {
                edit: Some(number), ..
            }) => Happening::Edit(number),
            Fact::Apply(batch) => {
                (batch.actions.iter().filter_map(Control::of)).for_each(|it| self.control(&at, it));
                return None;
            }
            Fact::Tempo(cps) if cps.is_finite() => Happening::Tempo(cps),
            Fact::Delay(seconds) => Happening::Delay(seconds),
            Fact::Skip(cycles) => Happening::Skip(Cycles(cycles)),
            Fact::Silent(is_silent) => Happening::Silent(is_silent),
            Fact::MidiSounds(names) => Happening::MidiSounds(names),
            Fact::Output { rate, speakers } => Happening::Output { rate, speakers },
            Fact::InputDelay { from, seconds } => Happening::InputDelay { from, seconds },
            Fact::Reached(seconds) => Happening::Seconds((seconds * 10.0).round() / 10.0),
            Fact::Stop { seconds, fade } => Happening::Stop { seconds, fade },
            Fact::Library(library) => Happening::Listing(self.fingerprints.follow(library)),
            Fact::Tempo(_) => return None,
        };
        Some(Entry::At(Cycles(at), happening))
    }

    fn control(&mut self, at: &Time, control: Control) {
        if (self.controls.as_ref()).is_some_and(|(old, all)| old != at || all.len() == MAX_CONTROLS)
        {
            self.end_controls();
        }
        let (_, controls) = self
            .controls
            .get_or_insert_with(|| (at.clone(), Vec::new()));
        controls.retain(|earlier| !control.overrides(earlier));
        controls.push(control);
    }

    fn end_controls(&mut self) {
        if let Some((at, controls)) = self.controls.take() {
            Entry::At(Cycles(at), Happening::Controls(controls)).write(&mut self.lines);
        }
    }

    fn does(&mut self, edit: Edit) -> Does {
        match edit {
            Edit::Save(source) => Does::Save(self.name(&source)),
            Edit::Adopt(source) => Does::Adopt(self.name(&source)),
            Edit::Run(source) => Does::Run(self.name(&source)),
            Edit::Lines(source, lines) => {
                Does::Lines(self.name(&source), *lines.start(), *lines.end())
            }
            Edit::Module(source) => Does::Module(self.name(&source)),
            Edit::Boot => Does::Boot,
            Edit::Back => Does::Back,
            Edit::Forward => Does::Forward,
            Edit::Controls(actions) => {
                Does::Controls(actions.iter().filter_map(Control::of).collect())
            }
        }
    }

    fn changed_inputs(&mut self, moment: &Moment) -> Vec<(String, Option<Value>)> {
        let inputs = moment.inputs.iter().filter_map(|(name, value)| {
            let value = guarded(INPUT_STEPS, || Ok(Value::of(value, &moment.cycle)));
            Some((name.to_string(), value.ok()??))
        });
        let old = mem::replace(&mut self.inputs, inputs.collect());
        let gone = old.keys().filter(|name| !self.inputs.contains_key(*name));
        let new = (self.inputs.iter()).filter(|(name, value)| old.get(*name) != Some(value));
        (gone.map(|name| (name.clone(), None)))
            .chain(new.map(|(name, value)| (name.clone(), Some(value.clone()))))
            .collect()
    }

    fn rig(&mut self, reading: RigReading) -> RigEntry {
        let input = |input: &Input| match input {
            Input::Text(source) => RigInput::Text(self.name(source)),
            Input::Compiled(source, bytes) => {
                RigInput::Compiled(source.name().to_owned(), BASE64_STANDARD.encode(bytes))
            }
        };
        let sounds = (reading.sounds.into_iter())
            .map(|it| it.map(|path| SoundFile::of(&path).map_err(|error| error.to_string())));
        RigEntry {
            inputs: reading.inputs.iter().map(input).collect(),
            texts: self.named(reading.texts),
            sounds: sounds.collect(),
            matches: reading.matches,
            folders: (reading.folders.into_iter())
                .map(|(which, path)| (folder_name(which).to_owned(), path))
                .collect(),
        }
    }

    fn named(&mut self, answers: Vec<Answer<Source>>) -> Vec<Answer<String>> {
        let answers = answers.into_iter();
        (answers.map(|it| it.map(|source| Ok(self.name(&source))))).collect()
    }

    /// Writes the text, unless its name stands for it already.
    fn name(&mut self, source: &Source) -> String {
        let name = source.name().to_owned();
        if self.text_bytes > MAX_REMEMBERED {
            (self.texts, self.text_bytes) = Default::default();
        }
        let old = self.texts.insert(name.clone(), source.clone());
        self.text_bytes += source.text().len();
        self.text_bytes -= old.as_ref().map_or(0, |old| old.text().len());
        let old = old.filter(|old| old.is_private() == source.is_private());
        if old.as_ref().is_some_and(|old| old.text() == source.text()) {
            return name;
        }
        let (mut text, mut lines) = (Text::default(), Vec::new());
        if source.is_private() {
            let blank = source.text().bytes().take_while(|&it| it == b'\n').count();
            text.private = Some([blank + 1, source.text().split('\n').count()]);
        } else {
            (lines, text.hunks) =
                hunks::between(old.as_ref().map_or("", Source::text), source.text());
        }
        (text.name, text.lines) = (name.clone(), lines.len());
        self.write(&Entry::Text(text, lines));
        name
    }
}
