//! What is rendered: a piece or the journal of a set, either of which can be played more than once.

use std::collections::BTreeSet;

use tidal_host::{Dated, Fact, KeptInput, Library, ONCE, RenderSettings, Scheduler};
use tidal_journal::Replay;
use tidal_lang::{Action, StreamId};
use tidal_pattern::Time;

use super::Render;
use super::length::{Arrangements, Cycles};
use crate::failure::Failure;
use crate::journal::replaying::Opened;
use crate::rig::Advice;
use crate::samples::Sounds;
use crate::{load, terminal};

pub(super) struct Music {
    /// What to render of it.
    pub settings: RenderSettings,
    pub library: Library,
    pub advice: Advice,
    score: Score,
}

enum Score {
    /// The actions of its load, and then that of the rig.
    Piece(Vec<Action>),
    /// With the cycle from which its facts are left out, if the render ends before it does.
    Journal(Box<Opened>, Option<Time>),
}

impl Render {
    /// Gives a scheduler too, which is ready to play it.
    pub(super) fn load(&self, sounds: Sounds) -> Result<(Music, Scheduler), Failure> {
        match self.is_of_journal() {
            true => self.load_journal(sounds),
            false => self.load_piece(sounds),
        }
    }

    fn load_piece(&self, sounds: Sounds) -> Result<(Music, Scheduler), Failure> {
        let mut settings = self.settings()?;
        let (mut scheduler, mut actions) = load::playable(&self.file, self.reading.start()?)?;
        let arrangements = Arrangements::of(&scheduler, &actions);
        match (&self.cycles, self.seconds) {
            (Some(Cycles::Auto), _) => {
                let end = arrangements.end()?;
                if end <= self.from {
                    let reason =
                        format!("the arrangement ends at cycle {end}, which is not after --from");
                    return Err(Failure::Usage(reason));
                }
                terminal::say(format_args!("the arrangement ends at cycle {end}"));
                settings.cycles = Some(end);
            }
            (None, None) if arrangements.go_on_after(&settings.last_cycle()) => {
                terminal::warning(format_args!(
                    "the arrangement goes on after cycle {}; `--cycles auto` renders it to its end",
                    settings.last_cycle()
                ));
            }
            _ => {}
        }
        scheduler.apply(sounds.rig.action());
        actions.extend(sounds.rig.action());
        let music = Music {
            settings,
            library: sounds.library,
            advice: sounds.advice,
            score: Score::Piece(actions),
        };
        Ok((music, scheduler))
    }

    /// What no flag says is as it was in the set.
    fn load_journal(&self, sounds: Sounds) -> Result<(Music, Scheduler), Failure> {
        let mut settings = self.settings()?;
        let idle = self.reading.given_flag().or(self.samples.rig_flag());
        let opened = Opened::to_hear(&self.file, &self.from, sounds.library, idle)?;
        let end = settings.cycles.clone();
        if end.is_none() {
            settings.cycles = Some(opened.set.cycles.clone());
            settings.stop_fade = opened.set.fade.filter(|_| !self.finishing.is_loop);
        }
        settings.rate = self.rate.or(opened.rate()).unwrap_or(settings.rate);
        // The file then has the two channels that a recording makes of a ring.
        if self.speakers.is_none() && self.stems.is_none() {
            settings.speakers = opened.speakers().unwrap_or(settings.speakers);
        }
        let scheduler = following(opened.replay()?, end.clone(), Vec::new());
        let music = Music {
            settings,
            library: opened.set.library(),
            advice: sounds.advice,
            score: Score::Journal(Box::new(opened), end),
        };
        Ok((music, scheduler))
    }
}

impl Music {
    /// Every stream that is given something to play, in order.
    pub(super) fn streams(&self) -> Result<Vec<StreamId>, Failure> {
        let mut streams = BTreeSet::new();
        let mut add = |actions: &[Action]| {
            streams.extend(actions.iter().filter_map(|action| match action {
                Action::Play { stream, .. } | Action::Overlay { stream, .. } => {
                    Some(stream.clone())
                }
                Action::Once { .. } => Some(StreamId::new(ONCE)),
                _ => None,
            }));
        };
        match &self.score {
            Score::Piece(actions) => add(actions),
            Score::Journal(opened, end) => {
                for dated in before(opened.quiet_replay()?, end.clone()) {
                    if let Fact::Apply(batch) = dated.fact {
                        add(&batch.actions);
                    }
                }
            }
        }
        Ok(streams.into_iter().collect())
    }

    /// A scheduler that plays it again, with the faders of these `streams` down throughout.
    pub(super) fn without(&self, streams: Vec<StreamId>) -> Result<Scheduler, Failure> {
        let faders = Vec::from_iter(streams.iter().map(|it| Action::Fader(it.clone(), 0.0)));
        let mut scheduler = match &self.score {
            Score::Piece(actions) => {
                let mut scheduler = Scheduler::new();
                scheduler.apply(actions.iter().cloned());
                scheduler
            }
            Score::Journal(opened, end) => following(opened.quiet_replay()?, end.clone(), streams),
        };
        scheduler.apply(faders);
        Ok(scheduler)
    }

    /// The audio input of a set, if that was kept.
    pub(super) fn kept_input(&self) -> Option<KeptInput> {
        match &self.score {
            Score::Piece(_) => None,
            Score::Journal(opened, _) => opened.input(),
        }
    }
}

fn before(replay: Replay, end: Option<Time>) -> impl Iterator<Item = Dated> {
    replay.take_while(move |dated| end.as_ref().is_none_or(|end| dated.at < *end))
}

/// The faders of the `fixed` streams stay where they are.
fn following(replay: Replay, end: Option<Time>, fixed: Vec<StreamId>) -> Scheduler {
    let facts = before(replay, end).map(move |mut dated| {
        if let Fact::Apply(batch) = &mut dated.fact {
            (batch.actions)
                .retain(|it| !matches!(it, Action::Fader(stream, _) if fixed.contains(stream)));
        }
        dated
    });
    let mut scheduler = Scheduler::new();
    drop(scheduler.follow(Box::new(facts)));
    scheduler
}
