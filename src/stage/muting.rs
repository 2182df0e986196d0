//! What the keys do to the music.
//!
//! The keys for hush and panic mute the streams and do not stop them, so that they can be taken back.

use std::collections::BTreeSet;
use std::mem;

use tidal_host::Lane;
use tidal_lang::{Action, StreamId};

#[derive(Debug, PartialEq)]
pub(super) enum MuteKey {
    Mute(StreamId),
    Solo(StreamId),
    HearAll,
    Hush,
    Panic,
}

/// What a hush has changed, and has yet to undo.
#[derive(Default)]
pub(super) struct Muting {
    muted: BTreeSet<StreamId>,
    unsoloed: BTreeSet<StreamId>,
}

impl Muting {
    pub(super) fn is_hushed(&self) -> bool {
        !(self.muted.is_empty() && self.unsoloed.is_empty())
    }

    pub(super) fn press(&mut self, key: MuteKey, lanes: &[Lane]) -> Vec<Action> {
        let lane = |stream: &StreamId| lanes.iter().find(|lane| lane.stream == *stream);
        let action = match key {
            MuteKey::Hush if self.is_hushed() => return self.bring_back(),
            MuteKey::Hush => return self.hush(lanes),
            MuteKey::Panic => return [self.hush(lanes), vec![Action::CutSounds]].concat(),
            MuteKey::HearAll => {
                *self = Self::default();
                return vec![Action::UnmuteAll, Action::UnsoloAll];
            }
            MuteKey::Mute(stream) => lane(&stream).map(|lane| Action::Mute(stream, !lane.mute)),
            MuteKey::Solo(stream) => lane(&stream).map(|lane| Action::Solo(stream, !lane.solo)),
        };
        let mut actions = Vec::from_iter(action);
        actions.extend(self.follow(&actions));
        actions
    }

    /// What has to follow `actions`. As after Tidal's `hush`, a stream that is played anew is heard.
    /// A mute or a solo that is set meanwhile is no longer the hush's to undo.
    pub(super) fn follow(&mut self, actions: &[Action]) -> Vec<Action> {
        for action in actions {
            match action {
                Action::Mute(stream, _) => drop(self.muted.remove(stream)),
                Action::Solo(stream, _) => drop(self.unsoloed.remove(stream)),
                Action::UnmuteAll => self.muted.clear(),
                Action::UnsoloAll => self.unsoloed.clear(),
                _ => {}
            }
        }
        let revived = actions.iter().filter_map(|action| match action {
            Action::Play { stream, .. } | Action::Stop(stream) => self.muted.take(stream),
            _ => None,
        });
        revived.map(|stream| Action::Mute(stream, false)).collect()
    }

    fn hush(&mut self, lanes: &[Lane]) -> Vec<Action> {
        let streams =
            |test: fn(&&Lane) -> bool| lanes.iter().filter(test).map(|lane| lane.stream.clone());
        self.muted.extend(streams(|lane| !lane.mute));
        self.unsoloed.extend(streams(|lane| lane.solo));
        let mutes = (self.muted.iter()).map(|stream| Action::Mute(stream.clone(), true));
        mutes.chain([Action::UnsoloAll, Action::EndNotes]).collect()
    }

    fn bring_back(&mut self) -> Vec<Action> {
        let Self { muted, unsoloed } = mem::take(self);
        let unmutes = muted.into_iter().map(|stream| Action::Mute(stream, false));
        let solos = unsoloed
            .into_iter()
            .map(|stream| Action::Solo(stream, true));
        unmutes.chain(solos).collect()
    }
}
