//! What has played, so that keys can step back and forward through it.

use std::collections::{BTreeMap, HashSet, VecDeque};

use tidal_action::Action;
use tidal_action::slot::{Change, Slot};

/// How many states of the music are remembered.
const KEPT: usize = 64;
/// A pattern holds the whole text that it came from, so fewer states of a very long piece are kept.
const KEPT_TEXT_BYTES: usize = 2 << 20;

/// The action that decides each stream, section and instrument, `all` and the tempo, with a number that tells
/// it from others. Mutes, solos and levels are the performer's, and no step changes them.
type State = BTreeMap<Slot, (u64, Action)>;

#[derive(Default)]
pub(crate) struct History {
    /// The oldest first.
    states: VecDeque<State>,
    /// How far the one that plays is from the newest.
    pub(crate) steps_back: usize,
    count: u64,
}

impl History {
    /// After steps back, a change adds to what plays then. Nothing that has played is forgotten for that.
    pub(crate) fn note(&mut self, actions: &[Action]) {
        let before = self.state(self.steps_back);
        let mut state = before.cloned().unwrap_or_default();
        for action in actions {
            match Change::of(action) {
                Change::Takes(
                    slot @ (Slot::Stream(_)
                    | Slot::Section(_)
                    | Slot::Graph(..)
                    | Slot::All
                    | Slot::Tempo),
                ) => {
                    let mut action = action.clone();
                    if let Action::Play { transition, .. } = &mut action {
                        *transition = None;
                    }
                    state.insert(slot, (self.count + 1, action));
                }
                Change::Releases(slot) => drop(state.remove(&slot)),
                Change::Hushes => state.retain(|slot, _| !matches!(slot, Slot::Stream(_))),
                _ => {}
            }
        }
        if !changes(before.unwrap_or(&State::new()), &state).is_empty() {
            self.states.push_back(state);
            (self.count, self.steps_back) = (self.count + 1, 0);
            self.forget_oldest();
        }
    }

    /// One step back is possible however long the piece is.
    fn forget_oldest(&mut self) {
        let (mut seen, mut bytes) = (HashSet::new(), 0);
        let fitting = self.states.iter().rev().take(KEPT).take_while(|state| {
            let texts = state
                .values()
                .filter_map(|(_, action)| Some(action.origin()?.source().text()));
            let new = texts.filter(|text| seen.insert(text.as_ptr()));
            bytes += new.map(str::len).sum::<usize>();
            bytes <= KEPT_TEXT_BYTES
        });
        let forgotten = self.states.len().saturating_sub(fitting.count().max(2));
        self.states.drain(..forgotten);
    }

    /// What takes the music one step back, or forward. At either end that is nothing.
    pub(crate) fn step(&mut self, back: bool) -> Vec<Action> {
        let target = if back {
            self.steps_back + 1
        } else {
            self.steps_back.saturating_sub(1)
        };
        let Some((from, to)) = self.state(self.steps_back).zip(self.state(target)) else {
            return Vec::new();
        };
        let actions = changes(from, to);
        self.steps_back = target;
        actions
    }

    fn state(&self, steps_back: usize) -> Option<&State> {
        self.states.iter().rev().nth(steps_back)
    }
}

fn changes(from: &State, to: &State) -> Vec<Action> {
    let gone = from.keys().filter(|slot| !to.contains_key(slot));
    let new = (to.iter())
        .filter(|(slot, (number, _))| from.get(slot).is_none_or(|(old, _)| old != number));
    (gone.filter_map(|slot| slot.clone().undo()))
        .chain(new.map(|(_, (_, action))| action.clone()))
        .collect()
}

#[cfg(test)]
mod tests {
    use tidal_lang::{Options, Piece, Source};

    use super::*;

    #[test]
    fn fewer_states_of_a_long_piece_are_kept() {
        let steps_back = |bytes: usize| {
            let mut history = History::default();
            for take in 0..70 {
                let text = format!("d1 $ n {take}\n\n-- {}", "x".repeat(bytes));
                let source = Source::new("piece.tidal", &text);
                history.note(&Piece::load(source, Options::default()).1.actions);
            }
            (0..70).filter(|_| !history.step(true).is_empty()).count()
        };
        assert_eq!([100, 500_000].map(steps_back), [63, 3]);
    }
}
