//! Which stretch of a piece goes into a file, and the run-up to it that is played unheard.

use std::path::PathBuf;

use tidal_pattern::Time;
use tidal_transport::Transport;

const DEFAULT_CYCLES: i64 = 16;
/// The most cycles that are played unheard before an excerpt, for their tails, tempo and counters.
const RUN_UP_CYCLES: i64 = 256;
const MAX_HOURS: f64 = 24.0;

/// What to render.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RenderSettings {
    /// Frames a second.
    pub rate: u32,
    /// The cycle on which the sound begins, with whatever still rings from earlier ones.
    pub from: Time,
    /// Only onsets before this cycle are played. The default is 16 after `from`, or as many as fit
    /// `seconds`.
    pub cycles: Option<Time>,
    /// The exact length. Without it, the sound lasts for all its cycles and until its tails end.
    pub seconds: Option<f64>,
    /// Whether to give each orbit's own sound as well.
    pub stems: bool,
    /// With more than two, sounds are panned round a ring of so many, and there are no stems.
    pub speakers: u8,
    /// The folder in which `persistLoops` saves its banks.
    pub loops: Option<PathBuf>,
    /// Whether the onsets before `from` ring into the sound. A loop has its own tails there.
    pub earlier_tails: bool,
    /// The second of the music from which it fades out, as a player does when it is stopped.
    #[doc(hidden)]
    pub stop_fade: Option<f64>,
}

impl RenderSettings {
    /// The cycle at which the onsets end, unless `seconds` ends them.
    #[doc(hidden)]
    pub fn last_cycle(&self) -> Time {
        (self.cycles.clone()).unwrap_or_else(|| &self.from + &Time::integer(DEFAULT_CYCLES))
    }
}

impl Default for RenderSettings {
    fn default() -> Self {
        Self {
            rate: 48_000,
            from: Time::ZERO,
            cycles: None,
            seconds: None,
            stems: false,
            speakers: 2,
            loops: None,
            earlier_tails: true,
            stop_fade: None,
        }
    }
}

/// A render would fill the disk, most likely by mistake.
#[derive(Debug, thiserror::Error)]
#[error("this would last {:.0} hours, and a render can last at most {MAX_HOURS}", .0 / 3600.0)]
pub struct TooLong(f64);

impl TooLong {
    /// For a render by `transport` that is expected to last so many `seconds`.
    pub(crate) fn check(mut seconds: f64, transport: &Transport) -> Result<(), Self> {
        // In a replay, a tempo that is far too slow may be put right a moment later.
        seconds = (transport.next_fact_seconds()).map_or(seconds, |next| seconds.min(next));
        match seconds > MAX_HOURS * 3600.0 {
            true => Err(Self(seconds)),
            false => Ok(()),
        }
    }
}

/// The stretch that [`RenderSettings`] ask for.
pub(crate) struct Excerpt {
    /// Its length, if that was given in seconds.
    pub(crate) exact_seconds: Option<f64>,
    /// Where the transport is to end once it has done the run-up.
    end: Option<Time>,
    /// The second of the music at which it starts. That depends on the tempo, so the run-up finds it.
    pub(crate) start: Option<f64>,
    /// The seconds of a replay that lie before the run-up, and that its clock does not count.
    pub(crate) left_out: f64,
}

impl Excerpt {
    /// Sets `transport` to play the run-up, and to end where the excerpt starts.
    pub(crate) fn plan(settings: &RenderSettings, transport: &mut Transport) -> Self {
        let RenderSettings { from, seconds, .. } = settings;
        let run_up = from.clone().min(Time::integer(RUN_UP_CYCLES));
        let skipped = from - &run_up;
        let left_out = match skipped.is_positive() {
            true => transport.leave_out(&skipped),
            false => 0.0,
        };
        transport.end_at(Some(run_up));
        let has_end = seconds.is_none() || settings.cycles.is_some();
        Self {
            exact_seconds: *seconds,
            end: has_end.then(|| &settings.last_cycle() - &skipped),
            start: None,
            left_out,
        }
    }

    /// Lets `transport` go on into the excerpt, if it has just done the run-up. Gives whether it has.
    pub(crate) fn start_if_due(&mut self, transport: &mut Transport) -> bool {
        let is_due = self.start.is_none() && transport.scheduler().has_ended();
        if is_due {
            self.start = transport.end_seconds();
            transport.end_at(self.end.take());
        }
        is_due
    }
}
