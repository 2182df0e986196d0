//! What the engine has been told of one section, and telling it the difference.

use std::collections::BTreeMap;
use std::sync::Arc as Shared;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use tidal_action::StreamId;
use tidal_graph::MIDDLE_C_HZ;
use tidal_graph::limits::{MAX_GRAPH_COST, MAX_GRAPH_MEGABYTES};
use tidal_sampler::mixer::Insert;
use tidal_sampler::{Bus, Change, Given, MASTER, NoteFacts, Plan, Unready, samples_of};

use super::Desk;
use super::wishes::{Effect, Make, Wish, Wishes};
use crate::definitions::{Definition, Fault};
use crate::notice::Notice;
use crate::scheduler::Reading;

/// An effect is made anew at most this often, in seconds, even if a signal moves what it reads only once.
const REST_SECONDS: f64 = 0.02;

struct Placed {
    /// There is none once it is to be made anew.
    make: Option<Make>,
    values: Vec<Option<f64>>,
    made_at: f64,
    /// What its graph takes, if it has one.
    cost: u32,
    bytes: usize,
    is_broken: Option<Shared<AtomicBool>>,
}

pub(super) struct Sent {
    number: usize,
    places: BTreeMap<usize, Placed>,
    gains: [f32; 2],
    /// The frame of the latest change. None may come before it, since each says only what differs.
    frame: u64,
}

impl Sent {
    pub(super) fn new(number: usize) -> Self {
        Self {
            number,
            places: BTreeMap::new(),
            gains: [1.0; 2],
            frame: 0,
        }
    }

    pub(super) fn cut_tails(&mut self) {
        self.places
            .values_mut()
            .for_each(|placed| placed.make = None);
    }

    /// Has the section be as `reading` has it from `frame` on. Gives false if the engine had no room for all that.
    pub(super) fn follow(&mut self, reading: &Reading, frame: u64, desk: &mut Desk) -> bool {
        let can_pan = desk.engine.layout().lanes() == 1;
        let leave = |unused| desk.unused.push(unused);
        let wishes = Wishes::of(&reading.controls, desk.definitions, can_pan, leave);
        self.frame = self.frame.max(frame);
        let (section, frame) = (self.number, self.frame);
        if wishes.gains != self.gains {
            let gains = wishes.gains;
            if !desk
                .engine
                .change_mixer(frame, Change::Gains { section, gains })
            {
                return false;
            }
            self.gains = gains;
        }
        let mut is_whole = true;
        self.places.retain(|&place, _| {
            let is_wanted = wishes.effects.iter().any(|wish| wish.place == place);
            let emptying = Change::Insert {
                section,
                place,
                insert: None,
            };
            let is_gone = !is_wanted && desk.engine.change_mixer(frame, emptying);
            is_whole &= is_wanted || is_gone;
            !is_gone
        });
        is_whole && (wishes.effects.iter()).all(|wish| self.grant(wish, &wishes, reading, desk))
    }

    fn grant(&mut self, wish: &Wish, wishes: &Wishes, reading: &Reading, desk: &mut Desk) -> bool {
        let (section, place, frame, make) =
            (self.number, wish.place, self.frame, wish.make(reading));
        if let Some(placed) = self.places.get_mut(&place) {
            if placed.make.as_ref() == Some(&make) {
                if let Effect::Own(definition) = wish.effect
                    && placed.is_broken.take_if(|it| it.load(Relaxed)).is_some()
                {
                    desk.notices.extend(definition.failure(Fault::NotFinite));
                }
                let both = (0..=u8::MAX).zip(placed.values.iter_mut().zip(&wish.values));
                return { both }.all(|(slot, (sent, &(wanted, _)))| match wanted {
                    Some(value) if wanted != *sent => {
                        let is_sent = desk.engine.change_mixer(
                            frame,
                            Change::Value {
                                section,
                                place,
                                slot,
                                value,
                            },
                        );
                        *sent = if is_sent { wanted } else { *sent };
                        is_sent
                    }
                    _ => true,
                });
            }
            if (reading.seconds - placed.made_at).abs() < REST_SECONDS {
                return true;
            }
        }

        let (layout, rate) = (desk.engine.layout(), f64::from(desk.engine.rate()));
        let lanes = if section == MASTER {
            layout.outputs()
        } else {
            layout.lanes()
        };
        let mut placed = Placed {
            make: Some(make),
            values: wish.values.iter().map(|&(value, _)| value).collect(),
            made_at: reading.seconds,
            cost: 0,
            bytes: 0,
            is_broken: None,
        };
        let insert = match wish.effect {
            Effect::Stock(effect) => Some(Insert::stock(effect, &wishes.params, lanes, rate)),
            Effect::Compressor => Some(Insert::compressor(&placed.values, rate)),
            Effect::Own(definition) => {
                match self.own(definition, wish, (reading, lanes), &mut placed, desk) {
                    Ok(insert) => Some(insert),
                    Err(Unready::Loading) => return true,
                    Err(refusal) => {
                        desk.notices.extend(match refusal {
                            Unready::Sound(error) => Some(Notice::Sound {
                                error,
                                nearest: None,
                            }),
                            Unready::TooLarge(_) => definition.failure(Fault::TooLarge),
                            _ => definition.failure(Fault::TooCostly),
                        });
                        None
                    }
                }
            }
        };
        placed.is_broken = insert.as_ref().map(|insert| insert.fault());
        let is_sent = desk.engine.change_mixer(
            frame,
            Change::Insert {
                section,
                place,
                insert,
            },
        );
        self.places.extend(is_sent.then_some((place, placed)));
        is_sent
    }

    /// The graphs of a section may take together what those of one note may.
    fn own(
        &self,
        definition: &Definition,
        wish: &Wish,
        (reading, lanes): (&Reading, usize),
        placed: &mut Placed,
        desk: &Desk,
    ) -> Result<Box<Insert>, Unready> {
        let (graph, rate) = (&definition.graph, f64::from(desk.engine.rate()));
        let given = |(slot, &(value, moves)): (usize, &(Option<f64>, bool))| Given {
            value,
            bus: (moves && value.is_some()).then(|| Bus::new(slot as f64)),
        };
        let note = NoteFacts {
            rate,
            seconds: Insert::SECONDS,
            cps: reading.cps,
            hz: MIDDLE_C_HZ,
            hz_bus: None,
            speeds: [1.0; 2],
            last_hz: MIDDLE_C_HZ,
            seed: (self.number << 8 | wish.place) as u64,
        };
        let plan = || {
            Plan::new(
                graph,
                note,
                wish.values.iter().enumerate().map(given).collect(),
            )
        };
        let (first, others) = (
            plan(),
            self.places
                .iter()
                .filter(|(place, _)| **place != wish.place),
        );
        let (cost, bytes) = others.fold((first.cost(), first.bytes()), |(cost, bytes), (_, it)| {
            (cost.saturating_add(it.cost), bytes + it.bytes)
        });
        if bytes > MAX_GRAPH_MEGABYTES << 20 {
            return Err(Unready::TooLarge(graph.clone()));
        } else if cost > MAX_GRAPH_COST {
            return Err(Unready::TooCostly(graph.clone()));
        }
        let stream = StreamId::new(&reading.section.to_string());
        let find =
            |bank: &str, n, is_wavetable| desk.sounds.for_unit(&stream, bank, n, is_wavetable);
        let (samples, seconds) = (
            samples_of([&first].into_iter(), find)?,
            first.stored_seconds(),
        );
        (placed.cost, placed.bytes) = (first.cost(), first.bytes());
        let plans = [first].into_iter().chain((1..lanes).map(|_| plan()));
        let runners = plans.map(|plan| plan.start(samples.iter().cloned()));
        Ok(Insert::own(
            runners.collect(),
            desk.engine.private_busses(),
            seconds,
            rate,
        ))
    }
}
