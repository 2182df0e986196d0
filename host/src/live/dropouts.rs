//! Decides when dropouts have come often enough to call for a larger buffer.

use std::collections::VecDeque;

/// This many dropouts, within this many seconds, are too many.
const TOO_MANY: usize = 3;
const SPAN: f64 = 30.0;
/// Reports within this many seconds are of one dropout.
const SAME: f64 = 0.25;
/// Seconds for which a stream may stumble after it has started.
const SETTLING: f64 = 0.5;

#[derive(Default)]
pub(super) struct Dropouts {
    reported: u64,
    /// When the stream last started, and when the latest dropouts were, in seconds of the output.
    started: f64,
    latest: VecDeque<f64>,
}

impl Dropouts {
    /// Takes the number that the card has `reported` so far. After it gives true, it begins anew.
    pub(super) fn are_too_many(&mut self, now: f64, reported: u64) -> bool {
        let is_new = std::mem::replace(&mut self.reported, reported) < reported
            && now >= self.started + SETTLING
            && self.latest.back().is_none_or(|last| now >= last + SAME);
        self.latest.extend(is_new.then_some(now));
        self.latest.retain(|time| now < time + SPAN);
        let are_too_many = self.latest.len() >= TOO_MANY;
        if are_too_many {
            self.started = now;
            self.latest.clear();
        }
        are_too_many
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The times at which it calls for a larger buffer, given those of the reports.
    fn calls(reports: &[f64]) -> Vec<f64> {
        let (mut dropouts, mut count) = (Dropouts::default(), 0);
        let calls = reports.iter().copied().filter(|&now| {
            count += 1;
            dropouts.are_too_many(now, count)
        });
        calls.collect()
    }

    #[test]
    fn rare_dropouts_one_stall_and_a_rough_start_are_borne() {
        assert_eq!(calls(&[10.0, 26.0, 42.0, 58.0]), []);
        assert_eq!(calls(&[5.0, 5.02, 5.04, 5.06, 5.2]), []);
        assert_eq!(calls(&[0.0, 0.26, 0.49, 0.75, 1.0]), []);
    }

    #[test]
    fn each_third_in_a_short_time_is_too_many() {
        assert_eq!(
            calls(&[1.0, 9.0, 20.0, 20.3, 21.0, 22.0, 23.0]),
            [20.0, 23.0]
        );
    }
}
