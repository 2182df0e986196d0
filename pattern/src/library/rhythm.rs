//! Giving a pattern another rhythm.

use crate::{Pattern, PatternValue, Structure, Time};

impl<T: PatternValue> Pattern<T> {
    /// Plays this pattern's values in the rhythm of the true events of `rhythm` (`struct`).
    pub fn structure(&self, rhythm: &Pattern<bool>) -> Pattern<T> {
        rhythm
            .filter(|&on| on)
            .app(self, Structure::Left, |_, value| value.clone())
    }

    /// Keeps this pattern's rhythm, but only while `gate` is true.
    pub fn mask(&self, gate: &Pattern<bool>) -> Pattern<T> {
        self.app(&gate.filter(|&on| on), Structure::Left, |value, _| value)
    }

    /// Samples the pattern `count` times a cycle, which makes a signal discrete.
    pub fn segment(&self, count: impl Into<Pattern<Time>>) -> Pattern<T> {
        self.vary_steps(&count.into(), |pattern, count| {
            let ticks = Pattern::pure(())
                .fast_by(count.clone())
                .with_steps(Some(count));
            ticks.app(pattern, Structure::Left, |(), value| value.clone())
        })
    }

    /// Repeats each event `count` times within its own length.
    pub fn ply(&self, count: impl Into<Pattern<Time>>) -> Pattern<T> {
        self.vary(&count.into(), |pattern, count| {
            pattern.app(
                &Pattern::pure(()).fast_by(count),
                Structure::Squeeze,
                |value, ()| value,
            )
        })
    }
}
