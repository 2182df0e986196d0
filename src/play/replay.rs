//! `tidal-synth play JOURNAL`: performs a set again.
//!
//! This thread works out each edit a few seconds early, and the transport carries it out at its cycle.

use std::collections::VecDeque;
use std::iter;
use std::sync::mpsc::{self, SyncSender, TrySendError};
use std::thread;

use tidal_host::{Batch, Dated, Fact, Player, Scheduler, Snapshot};
use tidal_journal::Code;
use tidal_pattern::Time;

use super::{Live, Play};
use crate::failure::Failure;
use crate::journal::Keeping;
use crate::journal::replaying::{Opened, shown};
use crate::rig::Setup;
use crate::stage::Stage;
use crate::{arguments, load, terminal, watch};

/// Facts are handed over this many seconds before they are heard, which is more than any look-ahead.
const EARLY: f64 = 8.0;
/// The most facts that the transport has yet to take.
const MAX_WAITING: usize = 8192;

impl Play {
    pub(super) fn replay(&self, stage: Stage) -> Result<(), Failure> {
        let from = self.from.clone().unwrap_or(Time::ZERO);
        if self.cycles.as_ref().is_some_and(|end| *end <= from) {
            return Err(arguments::end_before_start());
        }
        let sounds = self.samples.open(&self.file)?;
        let opened = Opened::to_hear(&self.file, &from, sounds.library, self.idle_flag())?;
        let end = self.cycles.clone().unwrap_or(opened.set.cycles.clone());
        let mut scheduler = Scheduler::new();
        drop(scheduler.follow(Box::new(opened.replay()?)));
        scheduler.run_up(&from);
        scheduler.end_at(&end - &from);
        let (sender, handed) = mpsc::sync_channel(MAX_WAITING);
        let later = scheduler.follow(Box::new(iter::from_fn(move || handed.try_recv().ok())));
        let mut feed = Feed {
            later: later.take_while(move |dated| dated.at < end),
            sender,
            refused: None,
            unheard: VecDeque::new(),
            prepared: 0,
            reached: from.to_f64(),
        };
        feed.hand_over(&scheduler.snapshot(0.0));
        load::show_start(&Default::default(), &mut scheduler);

        let mut settings = self.output.settings(&Setup {
            speakers: opened.speakers(),
            ..Setup::default()
        });
        (settings.link, settings.midi_clock) = (false, None);
        if opened.input().is_some() {
            terminal::warning("the audio input that was kept is heard only in a render");
        }
        let mut keeping = Keeping::default();
        let player =
            (self.output).start(scheduler, opened.set.library(), settings, &mut keeping)?;
        let code = Code::new(self.reading.options(), None);
        let mut live = Live::open(&self.file, player, stage, (code, keeping), sounds.advice)?;
        terminal::say(format_args!(
            "playing {} again, which ends at cycle {}; Ctrl-C stops",
            self.file.display(),
            shown(&opened.set.cycles)
        ));
        while live.attend() {
            let snapshot = live.player.monitor().snapshot();
            feed.hand_over(&snapshot);
            feed.prepare(&live.player, snapshot.played);
            feed.tell(&mut live.stage, snapshot.played);
            thread::sleep(watch::INTERVAL);
        }
        live.finish().map_err(|error| self.output.explain(error))
    }

    /// A flag that has been given, and has no bearing on a journal.
    fn idle_flag(&self) -> Option<&'static str> {
        (self.manual.then_some("--manual"))
            .or(self.reading.given_flag())
            .or(self.samples.rig_flag())
            .or(self.output.journalling.given_flag())
            .or(self.output.clock_flag())
    }
}

struct Feed<I: Iterator<Item = Dated>> {
    later: I,
    sender: SyncSender<Dated>,
    /// The fact for which the transport had no room.
    refused: Option<Dated>,
    /// The edits that have been handed over, each after its cycle.
    unheard: VecDeque<(f64, Batch)>,
    /// How many of those have had their sounds loaded.
    prepared: usize,
    /// The cycle of the last fact that has been handed over.
    reached: f64,
}

impl<I: Iterator<Item = Dated>> Feed<I> {
    /// One more fact than is due soon goes too, in case the tempo is about to leap.
    fn hand_over(&mut self, now: &Snapshot) {
        while self.reached <= now.played + EARLY * now.cps
            && let Some(dated) = self.refused.take().or_else(|| self.next())
        {
            let at = dated.at.to_f64();
            match self.sender.try_send(dated) {
                Ok(()) => self.reached = at,
                Err(TrySendError::Full(dated) | TrySendError::Disconnected(dated)) => {
                    return self.refused = Some(dated);
                }
            }
        }
    }

    fn next(&mut self) -> Option<Dated> {
        let dated = self.later.next()?;
        if let Fact::Apply(batch @ Batch { edit: Some(_), .. }) = &dated.fact {
            self.unheard.push_back((dated.at.to_f64(), batch.clone()));
        }
        Some(dated)
    }

    /// Loads the sounds of one more edit. That may take a moment, which the next facts cannot wait for.
    fn prepare(&mut self, player: &Player, played: f64) {
        if let Some((at, batch)) = self.unheard.get(self.prepared) {
            player.expect(&batch.actions, &Time::integer((at - played) as i64));
            self.prepared += 1;
        }
    }

    /// Says what has changed in the cycles that have been `played`.
    fn tell(&mut self, stage: &mut Stage, played: f64) {
        while let Some((_, batch)) = self.unheard.pop_front_if(|(at, _)| *at <= played) {
            self.prepared = self.prepared.saturating_sub(1);
            stage.forget_failures(&batch);
            (batch.actions.iter().filter_map(load::describe)).for_each(terminal::say);
        }
    }
}
