//! What would become of an event, told without making a voice or loading a sound.

use tidal_graph::Purpose;
use tidal_pattern::ControlMap;
use tidal_sampler::{Library, Listing, Params, SoundError};

use crate::reading::{Routes, SoundKind, Unused, given_to};
use crate::scheduler::Scheduler;
use crate::sound_name::SoundName;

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
}

/// Vets the `controls` of an event against `library`, and the instruments and effects that `scheduler`
/// has been given. There is nothing to tell of an event that names no sound.
pub fn vet(controls: &ControlMap, scheduler: &Scheduler, library: &Library) -> Option<Vetting> {
    let definitions = &scheduler.definitions;
    let exists = |name: &str| definitions.has_instrument(name) || library.has(name);
    let named = SoundName::in_event(controls, exists)?;
    let graphs = definitions.for_event(&named.name, controls);
    let (kind, supply) = match graphs.first() {
        Some(first) if first.graph.purpose == Purpose::Instrument => {
            (SoundKind::Instrument, Supply::Found)
        }
        _ => match library.listing(&named.name, named.n) {
            Ok(Listing::Sample) => (SoundKind::Sample, Supply::Found),
            Ok(Listing::StandIn) => (SoundKind::Sample, Supply::StandIn),
            Ok(Listing::Synth(synth)) => (SoundKind::Synth(synth), Supply::Found),
            Ok(Listing::AudioBus) => (SoundKind::Instrument, Supply::Found),
            Err(error) => (SoundKind::Sample, Supply::Missing(error)),
        },
    };
    let mut unused = Vec::new();
    let mut leave = |control| {
        if !unused.contains(&control) {
            unused.push(control);
        }
    };
    Routes::default().read(&mut Params::new(), controls, (kind, &graphs), &mut leave);
    for definition in &graphs {
        given_to(definition, controls, &mut leave);
    }
    Some(Vetting {
        sound: named.name.into_owned(),
        supply,
        not_in_bank: named.lacking.map(|(_, wanted)| wanted),
        unused,
    })
}
