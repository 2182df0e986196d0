//! What a cue gives the instrument and the effects that a piece has defined.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use tidal_graph::Purpose;
use tidal_pattern::Key;
use tidal_sampler::{Bus, Graphs, Onset, Params, Sound, Unready, Voice};

use super::Voicer;
use crate::cue::Cue;
use crate::definitions::Cast;
use crate::notice::Notice;
use crate::reading::given_to;
use crate::sounds::Sounds;
use crate::supplied::Note;

/// The most streams whose last notes are remembered. It is well above how many can play at once.
pub(super) const MAX_REMEMBERED: usize = 4096;

#[derive(Clone, Copy)]
pub(super) struct LastNote {
    seconds: f64,
    hz: f64,
    /// The pitch of the onset before, from which all the notes of a chord come.
    hz_before: f64,
    /// How many notes came before it at the same onset.
    place_in_chord: u64,
}

impl LastNote {
    fn after(last: Option<&Self>, seconds: f64, hz: f64) -> Self {
        let (hz_before, place_in_chord) = match last {
            Some(last) if last.seconds == seconds => (last.hz_before, last.place_in_chord + 1),
            Some(last) => (last.hz, 0),
            None => (hz, 0),
        };
        Self {
            seconds,
            hz,
            hz_before,
            place_in_chord,
        }
    }
}

impl Voicer {
    /// The voice of a cue that has these `graphs`.
    pub(crate) fn voice_with_graphs(
        &mut self,
        (cue, onset): (&Cue, Onset),
        (sound, params): (&Sound, &Params),
        Cast { graphs, order, .. }: Cast,
        sounds: &Sounds,
    ) -> Result<Option<Voice>, Unready> {
        let (stream, controls) = (&cue.stream, &cue.event.value);
        let note = LastNote::after(
            self.last_notes.get(stream),
            cue.seconds,
            Voice::hz_of(sound, params),
        );
        // Nothing that another stream does has a bearing on this.
        let identity = (stream, cue.seconds.to_bits(), note.place_in_chord);
        let mut given = Graphs {
            hz_bus: controls.number(Key::FREQ.bus_key()).map(Bus::new),
            last_hz: note.hz_before,
            seed: BuildHasherDefault::<DefaultHasher>::new().hash_one(identity),
            order,
            ..Graphs::default()
        };
        let (hz, seconds) = Voice::pitch_and_length(sound, params, onset);
        let mut for_synth_defs = Note::of(cue);
        (for_synth_defs.hz, for_synth_defs.seconds) = (Some(hz), seconds);
        for_synth_defs.is_centred = params.ring.is_some();
        for definition in graphs {
            let values = given_to(definition, controls, &for_synth_defs, |unused| {
                self.told.unused(unused)
            });
            match definition.graph.purpose {
                Purpose::Instrument => given.controls = values,
                Purpose::Effect => given.effects.push((definition.graph.clone(), values)),
            }
        }
        let find = |bank: &str, n, is_wavetable| sounds.for_unit(stream, bank, n, is_wavetable);
        let voice = Voice::with_graphs(sound, params, onset, given, find)?;
        if self.last_notes.len() >= MAX_REMEMBERED {
            self.last_notes.clear();
        }
        self.last_notes.insert(stream.clone(), note);
        Ok(voice)
    }

    pub(crate) fn tell(&mut self, notice: Option<Notice>) {
        self.told.notices.extend(notice);
    }
}
