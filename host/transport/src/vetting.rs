//! What would become of an event, told without making a voice or loading a sound.

use tidal_pattern::ControlMap;
use tidal_sampler::{Library, Listing, Params, SoundError};

use crate::definitions::{OnOrbit, Source};
use crate::looper::{Command, bank_of};
use crate::mixing::Wishes;
use crate::named;
use crate::reading::{Routes, SoundKind, Unused, given_to};
use crate::scheduler::Scheduler;
use crate::sound_name::SoundName;
use crate::supplied::Note;

/// What the engine would make of one event.
#[derive(Clone, Debug, PartialEq)]
pub struct Vetting {
    /// The name of the sound that would play, with any `bank` in front.
    pub sound: String,
    /// Whether there is such a sound.
    pub supply: Supply,
    /// The name that `bank` makes, if there is no such sound and so the plain name plays.
    pub not_in_bank: Option<String>,
    /// The controls that nothing would act on. A missing sound is taken for a sample.
    pub unused: Vec<Unused>,
    /// Why SynthDefs that it needs could not be built.
    pub faults: Vec<String>,
    /// The bank that it records a loop into, if it is the looper's.
    pub records: Option<String>,
}

/// Whether there is a sound of some name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Supply {
    /// It is a file, a synth, one of the piece's instruments, or the kit's sound for a stock bank.
    Found,
    /// The kit plays it, though the name is not stock.
    StandIn,
    /// Nothing plays, for this reason.
    Missing(SoundError),
    /// It is a SynthDef that could not be built, for the first of the [`faults`](Vetting::faults).
    Unbuilt,
}

/// Vets the `controls` of an event against `library`, and the instruments and effects that `scheduler`
/// has been given. There is nothing to tell of an event that names no sound.
pub fn vet(controls: &ControlMap, scheduler: &Scheduler, library: &Library) -> Option<Vetting> {
    let definitions = &scheduler.definitions;
    let mut controls = controls.clone();
    definitions.add_presets(&mut controls, library);
    let (controls, note) = (&controls, Note::default());
    let exists = |name: &str| definitions.has_instrument(name) || library.has(name);
    let sound = SoundName::in_event(controls, exists)?;
    let cast = definitions.cast((&sound.name, sound.n), controls, || note, library);
    let graphs = cast.graphs;
    let command = Command::named(&sound.name).filter(|_| !exists(&sound.name));
    let (kind, supply) = match cast.source {
        _ if command.is_some() => (SoundKind::Sample, Supply::Found),
        Source::Instrument(_) => (SoundKind::Instrument, Supply::Found),
        Source::Unbuilt => (SoundKind::Instrument, Supply::Unbuilt),
        Source::Library(name) => match library.listing(name, sound.n) {
            Ok(Listing::Sample) => (SoundKind::Sample, Supply::Found),
            Ok(Listing::StandIn) => (SoundKind::Sample, Supply::StandIn),
            Ok(Listing::Synth(synth)) => (SoundKind::Synth(synth), Supply::Found),
            Ok(Listing::Feed) => (SoundKind::Instrument, Supply::Found),
            Err(error) => (SoundKind::Sample, Supply::Missing(error)),
        },
    };
    let mut unused = Vec::new();
    let mut leave = |control: Unused| {
        // Whether there is a ring of speakers is not known here.
        let is_used = definitions.has_a_use_for(&control)
            || named::is_of_a_ring(&control.control)
            || command.is_some();
        if !unused.contains(&control) && !is_used {
            unused.push(control);
        }
    };
    Routes::default().read(&mut Params::new(), controls, (kind, &graphs), &mut leave);
    for definition in &graphs {
        given_to(definition, controls, &note, &mut leave);
    }
    let on_orbits = (definitions.rig.iter().flat_map(|rig| rig.orbits.values())).flatten();
    let of_orbits = on_orbits.filter_map(|effect| match effect {
        OnOrbit::Own {
            parameters,
            effect: Err(fault),
            ..
        } => (parameters.iter().any(|it| controls.get(it.key()).is_some())).then_some(fault),
        _ => None,
    });
    let faults = (cast.faults.into_iter().chain(of_orbits.take(1)))
        .map(|it| it.brief())
        .collect();
    Some(Vetting {
        faults,
        records: command
            .and_then(|_| bank_of(controls).ok())
            .map(|name| name.to_string()),
        sound: sound.name.into_owned(),
        supply,
        not_in_bank: sound.lacking.map(|(_, wanted)| wanted),
        unused,
    })
}

/// The `controls` of a section that nothing would act on.
pub fn vet_section(controls: &ControlMap, scheduler: &Scheduler) -> Vec<Unused> {
    let mut unused = Vec::new();
    Wishes::of(controls, &scheduler.definitions, true, |it| unused.push(it));
    unused
}
