//! The streams that one unit asks for values. One that has run out, or meets a NaN, gives none.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use fastrand::Rng;
use tidal_graph::ugens::{Class as Family, demands::Class};
use tidal_graph::{Stream, UgenUse};

use crate::ugen::buffers::frame_at;
use crate::ugen::noises::level;
use crate::ugen::numbers::{folded, wrapped};
use crate::ugen::{Buffers, Ports, Setup};

/// One value may take so many steps for each stream. A list of empty streams would otherwise take for ever.
const STEPS_FOR_EACH: usize = 8;

#[derive(Clone)]
pub(super) struct Streams {
    streams: Box<[Stream]>,
    /// For each port, the place of its stream.
    of_ports: Box<[usize]>,
    framed: Box<[usize]>,
    states: States,
}

#[derive(Clone)]
struct States {
    /// The present values of the unit's inputs.
    inputs: Box<[f32]>,
    each: Box<[State]>,
    random: Rng,
    buffers: Buffers,
    steps_left: usize,
}

#[derive(Clone, Default)]
struct State {
    /// How many values or items it has yet to give, once it has begun.
    left: Option<f64>,
    value: f64,
    /// The item that it is giving values of.
    item: Option<usize>,
    /// How many items it has begun.
    turns: usize,
    /// The places of its items, if it shuffles them.
    order: Box<[usize]>,
}

impl Streams {
    pub(super) fn new(setup: &Setup) -> Self {
        let UgenUse {
            streams,
            inputs,
            framed,
            ..
        } = setup.used;
        let state = |stream: &Stream| match stream {
            Stream::Ugen(Family::Demand(Class::Dshuf), inputs) => State {
                order: (0..inputs.len() - 1).collect(),
                ..State::default()
            },
            _ => State::default(),
        };
        Self {
            streams: streams[..].into(),
            of_ports: inputs.iter().map(|it| it.stream.unwrap_or(0)).collect(),
            framed: framed[..].into(),
            states: States {
                inputs: vec![0.0; inputs.len()].into(),
                each: streams.iter().map(state).collect(),
                random: setup.random(),
                buffers: setup.buffers.clone(),
                steps_left: 0,
            },
        }
    }

    pub(super) fn tune(&mut self, ports: &Ports) {
        (self.states.inputs.iter_mut().enumerate()).for_each(|(port, x)| *x = ports.get(port));
    }

    /// Takes the inputs of one frame.
    #[inline]
    pub(super) fn listen(&mut self, input: impl Fn(usize) -> f32) {
        for (place, &port) in self.framed.iter().enumerate() {
            self.states.inputs[port] = input(place);
        }
    }

    /// The value of a port that is not read on demand.
    #[inline]
    pub(super) fn input(&self, port: usize) -> f32 {
        self.states.inputs[port]
    }

    /// The value of one that is, if it was given a plain signal.
    #[inline]
    pub(super) fn signal(&self, port: usize) -> Option<f32> {
        match self.streams[self.of_ports[port]] {
            Stream::Input(input) => Some(self.input(input)),
            _ => None,
        }
    }

    pub(super) fn next(&mut self, port: usize) -> Option<f32> {
        self.states.steps_left = STEPS_FOR_EACH * self.streams.len();
        self.states.next(&self.streams, self.of_ports[port])
    }

    pub(super) fn reset(&mut self, port: usize) {
        self.states.steps_left = STEPS_FOR_EACH * self.streams.len();
        self.states.reset(&self.streams, self.of_ports[port]);
    }
}

impl States {
    fn take_step(&mut self) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        Some(())
    }

    fn reset(&mut self, all: &[Stream], place: usize) {
        let state = &mut self.each[place];
        (state.left, state.item, state.turns) = (None, None, 0);
        let passed_on = match &all[place] {
            &Stream::Function(_, a) => &[a][..],
            &Stream::Operator(_, a, b) => &[a, b],
            Stream::Ugen(
                Family::Demand(
                    Class::Dswitch | Class::Dswitch1 | Class::Ddup | Class::Dbufrd | Class::Dbufwr,
                ),
                inputs,
            ) => inputs,
            _ => &[],
        };
        for &input in passed_on {
            if self.take_step().is_some() {
                self.reset(all, input);
            }
        }
    }

    fn next(&mut self, all: &[Stream], place: usize) -> Option<f32> {
        self.take_step()?;
        let value = match &all[place] {
            &Stream::Input(port) => self.inputs[port],
            &Stream::Function(function, a) => {
                function.on_numbers()(self.next(all, a)?.into()) as f32
            }
            &Stream::Operator(operator, a, b) => {
                let (a, b) = (self.next(all, a), self.next(all, b));
                operator.apply(a?.into(), b?.into()) as f32
            }
            Stream::Ugen(Family::Demand(class), inputs) => {
                self.of_unit(all, place, *class, inputs)?
            }
            Stream::Ugen(..) => return None,
        };
        (!value.is_nan()).then_some(value)
    }

    fn of_unit(
        &mut self,
        all: &[Stream],
        place: usize,
        class: Class,
        inputs: &[usize],
    ) -> Option<f32> {
        match (class, inputs) {
            (Class::Dseries | Class::Dgeom, &[start, step, length]) => {
                let step = self.next(all, step).map(f64::from);
                if self.begin(all, place, length, 1) {
                    self.each[place].value = self.next(all, start)?.into();
                }
                let state = self.count_off(place)?;
                let value = state.value;
                state.value = match class {
                    Class::Dseries => value + step.unwrap_or(0.0),
                    _ => value * step.unwrap_or(1.0),
                };
                Some(value as f32)
            }
            (Class::Dwhite | Class::Diwhite, &[low, high, length]) => {
                self.begin(all, place, length, 1);
                self.count_off(place)?;
                let (low, high) = (self.next(all, low)?, self.next(all, high)?);
                Some(self.draw(low, high, class == Class::Diwhite))
            }
            (Class::Dbrown | Class::Dibrown, &[low, high, step, length]) => {
                let (low, high, step) = (
                    self.next(all, low)?,
                    self.next(all, high)?,
                    self.next(all, step)?,
                );
                let is_whole = class == Class::Dibrown;
                let [low, high, step] =
                    [low, high, step].map(|it| if is_whole { it.trunc() } else { it });
                if self.begin(all, place, length, 1) {
                    self.each[place].value = self.draw(low, high, is_whole).into();
                }
                let moved = if is_whole {
                    self.draw(-step, step, true)
                } else {
                    step * level(&mut self.random)
                };
                let state = self.count_off(place)?;
                let value = state.value as f32;
                state.value = folded(value + moved, low, high).into();
                Some(value)
            }
            (Class::Ddup, &[count, values]) => {
                if self.each[place].left.is_none_or(|left| left < 1.0) {
                    self.each[place].value = self.next(all, values)?.into();
                    self.each[place].left = Some(self.next(all, count)?.round().max(1.0).into());
                }
                Some(self.count_off(place)?.value as f32)
            }
            (Class::Dbufrd | Class::Dbufwr, &[ref written @ .., buffer, phase, loops]) => {
                let (number, phase, loops) = (
                    self.next(all, buffer)?,
                    self.next(all, phase)?,
                    self.next(all, loops)?,
                );
                let written = written.first().map(|&values| self.next(all, values));
                let buffer = self.buffers.get(number)?;
                let index = frame_at(buffer, phase.into(), loops != 0.0) as usize * buffer.channels;
                if let Some(value) = written {
                    buffer.set(index, value?);
                }
                Some(buffer.get(index))
            }
            (Class::Dswitch1, &[index, ref items @ ..]) => {
                let item = self.chosen(all, index, items)?;
                self.next(all, items[item])
            }
            (_, &[first, ref items @ ..]) => self.of_list(all, place, class, first, items),
            (_, []) => None,
        }
    }

    /// `first` gives the repeats, or the places of the items.
    fn of_list(
        &mut self,
        all: &[Stream],
        place: usize,
        class: Class,
        first: usize,
        items: &[usize],
    ) -> Option<f32> {
        let count = items.len();
        let items_a_repeat = if matches!(class, Class::Dseq | Class::Dshuf) {
            count
        } else {
            1
        };
        if class != Class::Dswitch && self.begin(all, place, first, items_a_repeat) {
            self.random.shuffle(&mut self.each[place].order);
        }
        // Only `Dswitch` stays with a plain signal.
        let lasts =
            |item: usize| class == Class::Dswitch || !matches!(all[items[item]], Stream::Input(_));
        loop {
            let State {
                item: last, turns, ..
            } = self.each[place];
            if let Some(value) = last
                .filter(|&item| lasts(item))
                .and_then(|item| self.next(all, items[item]))
            {
                return Some(value);
            }
            self.take_step()?;
            let item = match (class, last) {
                (Class::Dswitch, _) => self.chosen(all, first, items)?,
                _ if self.count_off(place).is_none() => return None,
                (Class::Dxrand, Some(last)) if count > 1 => {
                    (last + self.random.usize(1..count)) % count
                }
                (Class::Drand | Class::Dxrand, _) => self.random.usize(..count),
                (Class::Dshuf, _) => self.each[place].order[turns % count],
                _ => turns % count,
            };
            (self.each[place].item, self.each[place].turns) = (Some(item), turns.wrapping_add(1));
            if !lasts(item) {
                return self.next(all, items[item]);
            }
            self.reset(all, items[item]);
        }
    }

    /// Gives whether it had yet to begin. It is then to last for `each` × the next value of `length`.
    fn begin(&mut self, all: &[Stream], place: usize, length: usize, each: usize) -> bool {
        let is_new = self.each[place].left.is_none();
        if is_new {
            let length = self.next(all, length).unwrap_or(0.0).round();
            self.each[place].left = Some(f64::from(length) * each as f64);
        }
        is_new
    }

    /// Its state, unless it has run out.
    fn count_off(&mut self, place: usize) -> Option<&mut State> {
        let state = &mut self.each[place];
        *state.left.as_mut().filter(|left| **left >= 1.0)? -= 1.0;
        Some(state)
    }

    fn chosen(&mut self, all: &[Stream], index: usize, items: &[usize]) -> Option<usize> {
        let index = f64::from(self.next(all, index)? + 0.5).floor();
        Some((wrapped(index, 0.0, items.len() as f64) as usize).min(items.len() - 1))
    }

    fn draw(&mut self, low: f32, high: f32, is_whole: bool) -> f32 {
        let share = self.random.f32();
        match is_whole {
            true => low.round() + (share * (high.round() - low.round() + 1.0)).floor(),
            false => low + share * (high - low),
        }
    }
}
