//! SuperDirt's sound library: samples, aliases and MIDI sounds.

use tidal_pattern::Result;

use crate::call::{Answer, Call};
use crate::library::{join_path, split_path};
use crate::machine::Machine;
use crate::setup::{MidiSound, Samples, SamplesKind};
use crate::value::{Handle, Value};

impl<'a> Machine<'a> {
    pub(super) fn sound_library_method(&mut self, call: &Call<'a>) -> Answer<'a> {
        match call.name {
            "loadSoundFiles" => self.load_banks(call)?,
            "loadSoundFileFolder" | "loadSoundFile" => {
                let is_folder = call.name == "loadSoundFileFolder";
                let [path] = call.bind(if is_folder { "folderPath" } else { "path" });
                let [name, appends] = call.without(1).bind("name appendToExisting=false");
                let (path, name) = (call.text(path)?, self.as_text(name)?.to_owned());
                let kind = if is_folder {
                    SamplesKind::Folder(name)
                } else {
                    SamplesKind::File(name)
                };
                self.note_samples(path, kind, call.truth(appends)?)?;
            }
            "loadOnly" => {
                let [names, folder, appends] = call.bind("names path appendToExisting=false");
                if folder.is_nil() {
                    self.note_samples("", SamplesKind::Stock, false)?;
                }
                for name in self.items(names)?.into_iter().filter(|_| !folder.is_nil()) {
                    let name = call.text(name)?;
                    let path = join_path(call.text(folder)?, name);
                    self.note_samples(
                        &path,
                        SamplesKind::Folder(name.to_owned()),
                        call.truth(appends)?,
                    )?;
                }
            }
            "addSynth" => {
                let [name, event, appends] = call.bind("name event appendToExisting=false");
                let presets = match event {
                    Value::Dictionary(presets) => presets,
                    Value::Nil => self.dictionary(Vec::new())?,
                    _ => return Err(call.refuse("an Event", event)),
                };
                let (name, appends) = (call.text(name)?, call.truth(appends)?);
                self.count_texts(&[Value::Symbol(name)])?;
                let sounds = self.dirt.aliases.entry(name).or_default();
                sounds.truncate(if appends { sounds.len() } else { 0 });
                sounds.push((presets, self.place));
            }
            "freeSynths" => {
                for name in self.items(call.at(0))? {
                    self.dirt.aliases.remove(call.text(name)?);
                }
            }
            "addMIDI" => {
                let [name, device, event] = call.bind("name device event");
                let Value::Handle(Handle::MidiOut(number)) = device else {
                    return Err(call.refuse("a MIDIOut", device));
                };
                if !event.is_nil() {
                    self.pass_over("the presets of a MIDI sound are not carried over");
                }
                let (name, port) = (
                    call.text(name)?.to_owned(),
                    self.dirt.midi_ports[number].clone(),
                );
                self.budget.spend(self.setup.midi.len())?;
                self.budget.hold(name.len() + format!("{port:?}").len())?;
                self.setup.midi.retain(|earlier| earlier.name != name);
                self.setup.midi.push(MidiSound { name, port });
            }
            "addBuffer" | "freeSoundFiles" | "freeAllSoundFiles" | "loadSoundFilePaths" => {
                self.pass_over("of samples, only the paths of files and folders are carried over");
            }
            "buffers" | "bufferEvents" | "synthEvents" | "group" | "vowels"
            | "audioRoutingBusses" | "controlBusses" => {
                return self.lacking(&format!("~dirt.{}", call.name)).map(Some);
            }
            _ => return Ok(None),
        }
        Ok(Some(Value::Handle(Handle::Dirt)))
    }

    fn load_banks(&mut self, call: &Call<'a>) -> Result {
        // SuperDirt does not pass on whether to append.
        let [paths, _, naming] = call.bind("paths appendToExisting namingFunction");
        let folders = match paths {
            Value::Nil => return self.note_samples("", SamplesKind::Stock, false),
            Value::Array(_) => self.items(paths)?,
            _ if naming.is_nil() => {
                return self.note_samples(call.text(paths)?, SamplesKind::Banks, false);
            }
            _ => Vec::from_iter(
                self.matching(call.text(paths)?)?
                    .into_iter()
                    .map(Value::Text),
            ),
        };
        for folder in folders {
            let path = call.text(folder)?;
            if path.ends_with('/') {
                let name = self.value(naming.or(Value::Text(split_path(path).1)), &[folder])?;
                let kind = SamplesKind::Folder(self.as_text(name)?.to_owned());
                self.note_samples(path, kind, false)?;
            }
        }
        Ok(())
    }

    fn note_samples(&mut self, path: &str, kind: SamplesKind, appends: bool) -> Result {
        let name = match &kind {
            SamplesKind::Folder(name) | SamplesKind::File(name) => name,
            SamplesKind::Stock | SamplesKind::Banks => "",
        };
        self.count_texts(&[path, name].map(Value::Text))?;
        let source = self.this_file().clone();
        self.setup.samples.push(Samples {
            path: path.to_owned(),
            kind,
            appends,
            line: source.line_at(self.place.start as usize),
            source,
        });
        Ok(())
    }
}
