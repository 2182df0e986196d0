//! Playing patterns at the same time.

use crate::{ControlPattern, Join, Key, Operator, Pattern, PatternValue, Structure, Time};

/// Plays all the patterns at once.
pub fn stack<T: PatternValue>(layers: impl IntoIterator<Item = Pattern<T>>) -> Pattern<T> {
    let layers: Vec<_> = layers.into_iter().collect();
    if let [only] = layers.as_slice() {
        return only.clone().with_pure_value(None);
    }
    let steps = layers
        .iter()
        .map(|layer| layer.steps().cloned())
        .reduce(|a, b| Some(a?.lcm(&b?)));
    Pattern::new(move |arc, state, sink| {
        layers
            .iter()
            .try_for_each(|layer| layer.run(arc, state, sink))
    })
    .with_steps(steps.flatten())
}

impl<T: PatternValue> Pattern<T> {
    /// Plays this pattern and `other` at once (also `<>`).
    pub fn overlay(&self, other: &Pattern<T>) -> Pattern<T> {
        stack([self.clone(), other.clone()]).with_steps(None)
    }

    /// Plays the pattern together with `f` of it.
    pub fn superimpose(&self, f: impl FnOnce(Pattern<T>) -> Pattern<T>) -> Pattern<T> {
        stack([self.clone(), f(self.clone())])
    }

    /// Plays the pattern together with `f` of a copy that is `cycles` late.
    pub fn off(
        &self,
        cycles: impl Into<Pattern<Time>>,
        f: impl Fn(Pattern<T>) -> Pattern<T> + Send + Sync + 'static,
    ) -> Pattern<T> {
        let pattern = self.clone();
        cycles
            .into()
            .map(move |cycles| pattern.superimpose(|copy| f(copy.early_by(-cycles))))
            .join(Join::Inner)
    }
}

impl ControlPattern {
    /// Plays the pattern on the left, and `f` of it on the right.
    pub fn jux(&self, f: impl FnOnce(ControlPattern) -> ControlPattern) -> ControlPattern {
        self.jux_by(1.0, f)
    }

    /// Like [`jux`](Self::jux), with the two sides `width` apart, from 0 to 1.
    pub fn jux_by(
        &self,
        width: impl Into<Pattern<f64>>,
        f: impl FnOnce(ControlPattern) -> ControlPattern,
    ) -> ControlPattern {
        let offset = width
            .into()
            .app(&Pattern::pure(2.0), Structure::Both, |width, sides| {
                width / sides
            });
        let side = |towards| {
            self.try_app(&offset, Structure::Left, move |mut controls, &offset| {
                controls.combine_one(Operator::Add, Key::PAN, &0.5.into())?;
                controls.combine_one(towards, Key::PAN, &offset.into())?;
                Ok(controls)
            })
        };
        stack([side(Operator::Subtract), f(side(Operator::Add))]).with_steps_of(self)
    }
}
