//! Decides when a sound card is lost.
//!
//! Drivers do not say so. Their callbacks just stop, or run unpaced, or errors come without end;
//! and a flood of errors may also pass.

/// Seconds for which a card may stand still, give errors, or run ahead, before it counts as lost.
const PATIENCE: f64 = 1.5;

/// The most seconds of sound that a working card takes at once.
pub(super) const MAX_BURST: f64 = 1.0;

/// What a card had done at one moment.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Reading {
    /// Seconds on the wall clock since the card started.
    pub(super) wall: f64,
    /// Seconds of sound that it has taken.
    pub(super) played: f64,
    /// Errors that it has reported.
    pub(super) errors: u64,
}

#[derive(Default)]
pub(super) struct Watchdog {
    last: Reading,
    /// The last reading at which all was well.
    good: Reading,
    /// Seconds by which the card has lately outrun the wall clock.
    lead: f64,
}

impl Watchdog {
    /// Takes a reading, and tells whether the card is still to be trusted.
    pub(super) fn accepts(&mut self, now: Reading) -> bool {
        let (wall, played) = (now.wall - self.last.wall, now.played - self.last.played);
        // Twice real time is allowed for, so that drift and catching up leak away.
        self.lead = (self.lead + played - 2.0 * wall).max(0.0);
        if played > 0.0 && now.errors == self.last.errors && self.lead < MAX_BURST {
            self.good = now;
        }
        // One long gap between readings means that the machine stalled, not the card.
        let stalled = wall > PATIENCE / 2.0;
        if stalled {
            self.good = now;
        }
        self.last = now;
        now.wall - self.good.wall < PATIENCE && self.lead < 2.0 * PATIENCE
    }

    /// Whether all was well at the last reading.
    pub(super) fn is_content(&self) -> bool {
        self.good.wall == self.last.wall
    }

    /// The seconds that the card would have played by `wall`, had nothing gone wrong.
    pub(super) fn expected(&self, wall: f64) -> f64 {
        self.good.played + wall - self.good.wall
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Watches for ten seconds a card whose seconds played and errors are functions of the time.
    fn lost_at(card: impl Fn(f64) -> (f64, u64)) -> Option<(f64, Watchdog)> {
        let mut watchdog = Watchdog::default();
        let lost = (1..=320).map(|step| f64::from(step) / 32.0).find(|&wall| {
            let (played, errors) = card(wall);
            !watchdog.accepts(Reading {
                wall,
                played,
                errors,
            })
        });
        lost.map(|wall| (wall, watchdog))
    }

    #[test]
    fn a_card_that_plays_in_bursts_or_errs_for_a_moment_is_kept() {
        assert!(lost_at(|t| ((t * 4.0).ceil() / 4.0, 0)).is_none());
        assert!(lost_at(|t| (t, (t.min(1.0) * 9000.0) as u64)).is_none());
    }

    #[test]
    fn a_card_that_stops_is_lost_and_time_goes_on() {
        let (wall, watchdog) = lost_at(|t| (t.min(2.0), 0)).unwrap();
        assert_eq!(wall, 2.0 + PATIENCE);
        assert_eq!(watchdog.expected(5.0), 5.0);
    }

    #[test]
    fn a_card_with_endless_errors_is_lost() {
        assert_eq!(lost_at(|t| (t, (t * 9000.0) as u64)).unwrap().0, PATIENCE);
    }

    #[test]
    fn a_card_that_runs_unpaced_is_lost_and_its_time_is_not_believed() {
        let (wall, watchdog) = lost_at(|t| (t + (t - 2.0).max(0.0) * 500.0, 0)).unwrap();
        assert!(wall < 2.1);
        assert_eq!(watchdog.expected(5.0), 5.0);
    }
}
