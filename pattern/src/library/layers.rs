//! Playing patterns at the same time.

use crate::{
    ControlMap, ControlPattern, ControlValue, Join, Key, Operator, Pattern, PatternValue,
    Structure, Time,
};

/// Plays all the patterns at once.
pub fn stack<T: PatternValue>(layers: impl IntoIterator<Item = Pattern<T>>) -> Pattern<T> {
    stack_vec(layers.into_iter().collect())
}

#[inline(never)]
fn stack_vec<T: PatternValue>(layers: Vec<Pattern<T>>) -> Pattern<T> {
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
    .selective()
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

    /// Plays `count` copies, each `gap` cycles later than the last.
    pub fn stutter(&self, count: i64, gap: &Time) -> Pattern<T> {
        Pattern::sized(count, |_| {
            stack((0..count).map(|copy| self.early_by(Time::from(-copy) * gap)))
        })
    }

    /// Adds `f` of the pattern 1½ `gap`s later, and then `f` of all that 2½ later.
    pub fn ghost_with(&self, gap: &Time, f: impl Fn(Pattern<T>) -> Pattern<T>) -> Pattern<T> {
        [3, 5].into_iter().fold(self.clone(), |pattern, halves| {
            pattern.superimpose(|copy| f(copy).early_by(Time::new(-halves, 2) * gap))
        })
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
            .lead(&Pattern::pure(2.0), Structure::Both, |width, sides| {
                width / sides
            });
        let side = |towards| {
            self.try_lead(&offset, Structure::Left, move |mut controls, &offset| {
                controls.combine_one(Operator::Add, Key::PAN, &0.5.into())?;
                controls.combine_one(towards, Key::PAN, &offset.into())?;
                Ok(controls)
            })
        };
        stack([side(Operator::Subtract), f(side(Operator::Add))]).with_steps_of(self)
    }

    /// Combines one control of every event with a constant, as `|* speed 2` does.
    pub fn adjust(
        &self,
        operator: Operator,
        structure: Structure,
        key: Key,
        value: impl Into<ControlValue>,
    ) -> ControlPattern {
        self.combine(
            operator,
            structure,
            &Pattern::pure(ControlMap::single(key, value)),
        )
    }

    /// Sets one control of every event, as `# pan 0` does.
    pub fn fixed(&self, key: Key, value: impl Into<ControlValue>) -> ControlPattern {
        self.adjust(Operator::KeepRight, Structure::Left, key, value)
    }

    /// Like [`jux`](Self::jux), with each side in a cut group of its own.
    pub fn jux_cut(&self, f: impl FnOnce(ControlPattern) -> ControlPattern) -> ControlPattern {
        let side = |pan: f64, group: i64| self.fixed(Key::PAN, pan).fixed(Key::CUT, group);
        stack([side(0.0, -1), f(side(1.0, -2))])
    }

    /// Like [`jux`](Self::jux), across a ring of four speakers.
    pub fn jux4(&self, f: impl FnOnce(ControlPattern) -> ControlPattern) -> ControlPattern {
        stack([self.fixed(Key::PAN, 0.625), f(self.fixed(Key::PAN, 0.125))])
    }

    /// Spreads `layers` evenly round the speakers: `jux'`, its functions applied.
    pub fn jux_all(layers: &[ControlPattern]) -> ControlPattern {
        stack(layers.iter().zip(0..).map(|(layer, index)| {
            layer.adjust(
                Operator::Add,
                Structure::Left,
                Key::PAN,
                f64::from(index) / layers.len() as f64,
            )
        }))
    }

    /// Like [`jux_all`](Self::jux_all), with a cut group for each layer (`juxcut'`).
    pub fn jux_cut_all(layers: &[ControlPattern]) -> ControlPattern {
        stack(layers.iter().zip(0_i64..).map(|(layer, index)| {
            layer
                .adjust(Operator::Add, Structure::Left, Key::CUT, 1 - index)
                .fixed(Key::PAN, index as f64 / layers.len() as f64)
        }))
    }

    /// Adds ghost notes: quieter, shorter and higher echoes, on a grid of `gap` cycles (`ghost'`).
    pub fn ghost(&self, gap: &Time) -> ControlPattern {
        self.ghost_with(gap, |copy| {
            copy.adjust(Operator::Multiply, Structure::Both, Key::SPEED, 1.25)
                .fixed(Key::END, 0.2)
                .adjust(Operator::Multiply, Structure::Both, Key::GAIN, 0.7)
        })
    }
}
