//! A stand-in for the scheduler, which says what is playing.

use std::collections::BTreeMap;

use tidal_lang::{Action, Options, Piece, Source, Update};
use tidal_pattern::{Arc, Key};

pub(crate) struct Stage {
    piece: Piece,
    streams: BTreeMap<String, String>,
    pub(crate) cps: Option<f64>,
    pub(crate) update: Update,
}

impl Stage {
    pub(crate) fn load(text: &str) -> Self {
        Self::load_with(text, Options::default())
    }

    pub(crate) fn load_with(text: &str, options: Options) -> Self {
        let (piece, update) = Piece::load(Source::new("live.tidal", text), options);
        let mut stage = Self {
            piece,
            streams: BTreeMap::new(),
            cps: None,
            update,
        };
        stage.apply();
        stage
    }

    pub(crate) fn save(&mut self, text: &str) -> &Self {
        self.update = self.piece.save(Source::new("live.tidal", text));
        self.apply();
        self
    }

    fn apply(&mut self) {
        for action in &self.update.actions {
            match action {
                Action::Play {
                    stream, pattern, ..
                } => {
                    let mut events = pattern.query(Arc::new(0, 1)).unwrap();
                    events.retain(|event| event.has_onset());
                    events.sort_by(|a, b| a.part.start.cmp(&b.part.start));
                    let sounds = events
                        .iter()
                        .filter_map(|event| Some(event.value.get(Key::S)?.as_text()?.as_str()));
                    self.streams
                        .insert(stream.to_string(), sounds.collect::<Vec<_>>().join(" "));
                }
                Action::Stop(stream) => drop(self.streams.remove(stream.as_str())),
                Action::Hush | Action::Panic => self.streams.clear(),
                Action::SetCps(tempo) => {
                    self.cps = Some(tempo.query(Arc::new(0, 1)).unwrap()[0].value)
                }
                _ => {}
            }
        }
    }

    /// The sounds of each stream's first cycle, as in `1: bd sn, 2: hh`.
    pub(crate) fn playing(&self) -> String {
        self.streams
            .iter()
            .map(|(stream, sounds)| format!("{stream}: {sounds}"))
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// The lines of the last update's errors.
    pub(crate) fn errors(&self) -> Vec<usize> {
        self.update
            .diagnostics
            .iter()
            .filter(|each| each.is_error())
            .map(|each| each.line())
            .collect()
    }
}
