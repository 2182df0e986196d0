//! What work really costs on this machine, compared with what it is charged.
//!
//! Work is counted in steps and estimates, so that a render meets the same limits everywhere. A player
//! also lends the transport a stopwatch. Work that takes longer than it was charged is then charged
//! more, which keeps the control thread in time on a slow machine, and with a slow kind of work.

/// Gives the seconds since any fixed instant. They include any time for which the thread is made to
/// wait, since a busy machine is a slow one.
pub type Stopwatch = fn() -> f64;

/// Seconds of work at the usual price that every estimate starts from, so that little work says little.
const PRIOR: f64 = 0.002;
/// What is left of the earlier measurements after each new one.
const KEPT: f64 = 0.875;
/// A measurement counts as at most this many seconds, since the machine may have stalled in it.
const LONGEST: f64 = 0.03;

#[derive(Clone, Copy, Default)]
pub(crate) struct Price {
    taken: f64,
    charged: f64,
}

impl Price {
    /// How many times longer than it is charged the work has lately taken. It is at least 1.
    pub(crate) fn factor(self) -> f64 {
        ((self.taken + PRIOR) / (self.charged + PRIOR)).max(1.0)
    }

    /// Takes note that work which was `charged` so many seconds has `taken` so many.
    pub(crate) fn record(&mut self, taken: f64, charged: f64) {
        self.taken = self.taken * KEPT + taken.min(LONGEST);
        self.charged = self.charged * KEPT + charged;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn factor_after(measurements: &[(f64, f64)]) -> f64 {
        let mut price = Price::default();
        (measurements.iter()).for_each(|&(taken, charged)| price.record(taken, charged));
        price.factor()
    }

    #[test]
    fn it_finds_the_price_of_slow_work_and_gives_no_discount() {
        assert!((4.0..5.0).contains(&factor_after(&[(0.01, 0.002); 30])));
        assert_eq!(factor_after(&[(0.001, 0.01); 30]), 1.0);
    }

    #[test]
    fn overheads_and_one_stall_are_soon_forgotten() {
        let light = [(5e-6, 1e-7); 64];
        assert!(factor_after(&light) < 1.05);
        assert!(factor_after(&[&[(3.0, 1e-7)], &light[..]].concat()) < 1.05);
    }
}
