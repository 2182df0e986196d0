//! Control busses, which events set whether or not they have an onset.

use std::sync::Arc as Shared;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use tidal_lang::{Action, StreamId};
use tidal_pattern::{Event, Pattern, Structure};
use tidal_transport::{BusChange, Cue, Destinations, Transport};

use crate::{actions, cues, steady};

#[derive(Default)]
struct Changes(Vec<f64>);

impl Destinations for Changes {
    fn take_cue(&mut self, _: &Cue) -> bool {
        true
    }

    fn set_bus(&mut self, _: &StreamId, change: BusChange) {
        self.0.push(change.value);
    }
}

/// The values that `code` puts on busses when it is run half-way through a cycle.
fn values_from_mid_cycle(code: &str) -> Vec<f64> {
    let (mut transport, mut changes) = (steady(""), Changes::default());
    cues(&mut transport, 0.5);
    transport.apply(actions(code));
    transport.advance(0.0, 1.5, &mut changes);
    changes.0.dedup();
    changes.0
}

#[test]
fn fragments_set_a_bus_however_the_stream_came_to_name_it() {
    for code in [
        "d1 $ s \"pad\" # lpfbus 1 \"1 2 3 4\"",
        "sweep = lpfbus 1\nwide x = x # sweep \"1 2 3 4\"\nd1 $ wide $ s \"pad\"",
        "sweep <- pure (lpfbus 1 \"1 2 3 4\")\nd1 $ s \"pad\" # sweep",
        "d1 $ s \"pad\"\nall (# lpfbus 1 \"1 2 3 4\")",
        "d1 $ s \"pad\" # lpfbus 1 \"1 2 3 4\"\njumpIn 1 4 $ s \"bd\"",
    ] {
        assert_eq!(values_from_mid_cycle(code), [3.0, 4.0, 1.0, 2.0], "{code}");
    }
}

#[test]
fn a_bus_that_is_tied_by_hand_follows_fragments_from_the_first_onset() {
    let code = "d1 $ s \"pad\" # lpf \"1 2 3 4\" # pI \"^cutoff\" 1";
    assert_eq!(values_from_mid_cycle(code), [1.0, 2.0]);
}

/// How many events the stream that `code` plays last is made to work out in a cycle.
fn events_worked_out(code: &str) -> usize {
    let count = Shared::new(AtomicUsize::new(0));
    let mut all = actions(&format!("setcps 1\n{code}"));
    let Some(Action::Play { pattern, .. }) = all.last_mut() else {
        panic!("{all:?}");
    };
    let counted = count.clone();
    let anything = Pattern::new(|arc, _, sink| sink(Event::new(None, arc.clone(), ())));
    *pattern = pattern.app(&anything, Structure::Left, move |controls, ()| {
        counted.fetch_add(1, Relaxed);
        controls
    });
    let mut transport = Transport::default();
    transport.apply(all);
    cues(&mut transport, 1.0);
    count.load(Relaxed)
}

#[test]
fn only_a_stream_that_names_a_bus_is_asked_for_fragments() {
    let (bus, plain) = ("s \"pad\" # lpfbus 1 500", "s \"pad\"");
    assert_eq!(events_worked_out(&format!("d1 $ {bus}")), 32);
    for other in ["unused =", "d1 $", "d2 $"] {
        let code = format!("{other} {bus}\nd1 $ {plain}");
        assert_eq!(events_worked_out(&code), 1, "{code}");
    }
}
