//! Notes that sound together: spreading them out, or keeping one at a time.

use super::stack;
use crate::{Arc, ArcStr, Event, Join, Pattern, PatternValue, Result, Time, budget};

/// Which notes of a chord of `size` the arpeggio called `mode` plays. An unknown one goes up.
fn order(mode: &str, size: usize) -> Vec<usize> {
    fn back(notes: &[usize]) -> Vec<usize> {
        notes.iter().rev().copied().collect()
    }
    fn turn_round(notes: &[usize]) -> Vec<usize> {
        let last = notes.len().saturating_sub(1);
        [&notes[..last], &back(notes)[..last]].concat()
    }
    let top = size.saturating_sub(1);
    let up: Vec<usize> = (0..size).collect();
    let inwards = || -> Vec<usize> {
        (0..size)
            .map(|turn| {
                if turn % 2 == 0 {
                    turn / 2
                } else {
                    top - turn / 2
                }
            })
            .collect()
    };
    let pinky = || -> Vec<usize> { (0..top).flat_map(|note| [note, top]).collect() };
    let thumb = || -> Vec<usize> { (1..size).flat_map(|note| [0, note]).collect() };
    match mode {
        "down" => back(&up),
        "updown" => turn_round(&up),
        "downup" => turn_round(&back(&up)),
        "up&down" => [up.clone(), back(&up)].concat(),
        "down&up" => [back(&up), up].concat(),
        "converge" => inwards(),
        "diverge" => back(&inwards()),
        "disconverge" => [&inwards()[..top], &back(&inwards())].concat(),
        "pinkyup" => pinky(),
        "pinkyupdown" => turn_round(&pinky()),
        "thumbup" => thumb(),
        "thumbupdown" => turn_round(&thumb()),
        _ => up,
    }
}

/// Cuts `events` wherever one's part begins or ends, and lists what sounds in each piece.
///
/// Fragments of one note follow each other, so they never share a piece and are no chord. Tidal
/// takes them for one only when a single query happens to see both.
fn moments<T: Clone>(events: &[Event<T>]) -> Result<Vec<Vec<Event<T>>>> {
    if events.iter().all(|event| event.part == events[0].part) {
        return Ok(vec![events.to_vec()]);
    }
    let mut moments = Vec::new();
    for piece in Arc::between_edges(events.iter().map(|event| &event.part)) {
        budget::spend(events.len() as u64)?;
        let sounding = events
            .iter()
            .filter(|event| event.part.contains(&piece.start));
        let moment: Vec<_> = sounding
            .map(|event| Event {
                part: piece.clone(),
                ..event.clone()
            })
            .collect();
        budget::reserve(moment.len() as u64)?;
        moments.extend((!moment.is_empty()).then_some(moment));
    }
    Ok(moments)
}

/// The chords among `events`, in order of time: notes with the same whole that sound together.
fn chords<T: Clone>(mut events: Vec<Event<T>>) -> Result<Vec<Vec<Event<T>>>> {
    events.sort_by(|a, b| a.whole.cmp(&b.whole));
    let mut chords = Vec::new();
    for notes in events.chunk_by(|a, b| a.whole == b.whole) {
        chords.append(&mut moments(notes)?);
    }
    Ok(chords)
}

/// `note` with a new whole, if any of its part lies in that.
fn narrowed<T>(note: Event<T>, whole: Arc) -> Option<Event<T>> {
    Some(Event {
        part: whole.intersect(&note.part)?,
        whole: Some(whole),
        ..note
    })
}

/// Share number `index` when `whole` is cut into `count`.
fn share(whole: &Arc, index: usize, count: usize) -> Arc {
    let length = whole.duration() / Time::from(count as i64);
    let start = Time::from(index as i64) * &length + &whole.start;
    Arc::new(start.clone(), start + length)
}

/// Lets each event start only once those before it have ended.
fn one_at_a_time<T>(mut events: Vec<Event<T>>) -> impl Iterator<Item = Event<T>> {
    events.sort_by(|a, b| a.whole.cmp(&b.whole));
    let mut busy_until: Option<Time> = None;
    events.into_iter().filter_map(move |event| {
        let Arc { start, stop } = event.whole_or_part().clone();
        let waits_until = busy_until.clone().filter(|end| start < *end);
        if waits_until.as_ref().is_some_and(|end| stop <= *end) {
            return None;
        }
        busy_until = Some(stop.clone());
        match waits_until {
            Some(start) => narrowed(event, Arc::new(start, stop)),
            None => Some(event),
        }
    })
}

impl Arc {
    /// The stretches from each end of one of `arcs` to the next such end.
    pub(super) fn between_edges<'a>(arcs: impl Iterator<Item = &'a Arc>) -> Vec<Arc> {
        let mut edges: Vec<&Time> = arcs.flat_map(|arc| [&arc.start, &arc.stop]).collect();
        edges.sort();
        edges.dedup();
        edges
            .windows(2)
            .map(|ends| Arc::new(ends[0].clone(), ends[1].clone()))
            .collect()
    }
}

impl<T: PatternValue> Pattern<T> {
    /// Plays the notes that `arrange` makes of each chord one after another, in the chord's time.
    pub fn arp_with<U: PatternValue>(
        &self,
        arrange: impl Fn(Vec<Event<T>>) -> Result<Vec<Event<U>>> + Send + Sync + 'static,
    ) -> Pattern<U> {
        self.with_events(move |events| {
            let mut played = Vec::new();
            for chord in chords(events)? {
                let notes = arrange(chord)?;
                let count = notes.len();
                played.extend(notes.into_iter().enumerate().filter_map(|(index, note)| {
                    let whole = share(note.whole.as_ref()?, index, count);
                    narrowed(note, whole)
                }));
            }
            Ok(played)
        })
    }

    /// Plays the notes of each chord one after another (also `arpg`).
    pub fn arpeggiate(&self) -> Pattern<T> {
        self.arp_with(Ok)
    }

    /// Arpeggiates in a named order, such as `updown` or `converge`.
    pub fn arp(&self, mode: &Pattern<ArcStr>) -> Pattern<T> {
        self.vary_steps(mode, |pattern, mode| {
            pattern.arp_with(move |chord| {
                Ok(order(&mode, chord.len())
                    .into_iter()
                    .map(|note| chord[note].clone())
                    .collect())
            })
        })
    }

    /// Staggers the onsets of each chord over a `fraction` of it; below zero, from the top down.
    pub fn rolled_by(&self, fraction: impl Into<Pattern<Time>>) -> Pattern<T> {
        self.vary_steps(&fraction.into().segment(1), Pattern::rolled_with)
    }

    /// [`rolled_by`](Self::rolled_by) a constant, which keeps the steps.
    pub fn rolled_with(&self, fraction: Time) -> Pattern<T> {
        self.with_events(move |events| {
            let mut played = Vec::new();
            // Unlike an arpeggio, a roll takes only notes that are listed next to each other.
            let moments = moments(&events)?;
            for chord in moments
                .iter()
                .flat_map(|moment| moment.chunk_by(|a, b| a.whole == b.whole))
            {
                let mut chord = chord.to_vec();
                if !fraction.is_positive() {
                    chord.reverse();
                }
                let gap = fraction.abs() / Time::from(chord.len() as i64);
                played.extend(chord.into_iter().zip(0..).filter_map(|(note, index)| {
                    let Some(whole) = &note.whole else {
                        return Some(note);
                    };
                    let start = Time::from(index) * &gap * whole.duration() + &whole.start;
                    let whole = Arc::new(start, whole.stop.clone());
                    narrowed(note, whole)
                }));
            }
            Ok(played)
        })
        .split_queries()
    }

    /// Repeats each event `count` times, rounded up, with `f` applied once more to each repeat.
    pub fn ply_with(
        &self,
        count: impl Into<Pattern<Time>>,
        f: impl Fn(Pattern<T>) -> Pattern<T> + Send + Sync + 'static,
    ) -> Pattern<T> {
        let pattern = self.clone();
        count
            .into()
            .map(move |count| pattern.ply_with_by(&count, &f))
            .join(Join::Inner)
    }

    /// [`ply_with`](Self::ply_with) a constant (`_plyWith`).
    pub fn ply_with_by(&self, count: &Time, f: &dyn Fn(Pattern<T>) -> Pattern<T>) -> Pattern<T> {
        let count = count.max(&Time::ONE).ceil().to_i64().unwrap_or(i64::MAX);
        Pattern::sized(count, |count| {
            let layered = (1..count).fold(self.clone(), |later, _| {
                stack([self.clone(), f(later)]).with_steps(None)
            });
            layered.arpeggiate()
        })
    }

    /// Plays all the values that `f` makes of each value at once (`flatpat`).
    pub fn flat_map<U: PatternValue>(&self, f: fn(T) -> Result<Vec<U>>) -> Pattern<U> {
        let pattern = self.clone();
        Pattern::new(move |arc, state, sink| {
            pattern.run(arc, state, &mut |event| {
                let (event, value) = event.take_value();
                f(value)?.into_iter().try_for_each(|note| {
                    budget::spend_on_event()?;
                    sink(event.clone().map(|()| note))
                })
            })
        })
        .with_steps_of(self)
    }

    /// Keeps one event at a time: each waits until those before it have ended.
    pub fn mono(&self) -> Pattern<T> {
        let pattern = self.clone();
        Pattern::new(move |arc, state, sink| {
            arc.for_each_cycle(|piece| {
                // Whole cycles are compared, so that onsets do not depend on how time is sliced.
                let mut events = Vec::new();
                pattern.query_with(&Arc::cycle_of(&piece.start), state, &mut events)?;
                if !events.iter().all(Event::is_discrete) {
                    events.clear();
                    pattern.query_with(piece, state, &mut events)?;
                }
                one_at_a_time(events)
                    .filter_map(|mut event| event.part.clip(piece).then_some(event))
                    .try_for_each(&mut *sink)
            })
        })
    }
}
