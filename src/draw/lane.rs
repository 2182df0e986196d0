//! Stacks the events of one pattern so that none hides another.

use tidal_lang::Datum;
use tidal_pattern::{Arc, Event, Time};

use super::look::{self, Greys, Look, Palette, Rgb, ValueKind, WHITE};
use crate::failure::Failure;

/// Events that may overlap on one line of a piano roll, or in a lane of anything else.
const MAX_OVERLAP: usize = 1024;

/// How far a colour has faded to white by the end of its whole.
const FADE: f64 = 0.45;

/// How much further a sound fades where it has no onset, and so is not heard.
const UNHEARD: f64 = 0.6;

/// An event's part. Places run from 0 to 1 across the row.
pub(super) struct Block {
    pub span: [f64; 2],
    /// Whether the whole goes on past each end.
    pub cut: [bool; 2],
    /// The colour at each end.
    pub shades: [Rgb; 2],
    /// Whether it is one sample of a signal.
    pub is_sample: bool,
    /// Counted from the top.
    pub level: usize,
    pub look: Look,
}

pub(super) struct Lane {
    pub title: Option<String>,
    pub blocks: Vec<Block>,
    pub levels: usize,
    /// Unbroken runs of a signal's numbers: the place of each, and its height from 0 to 1.
    pub curves: Vec<Vec<[f64; 2]>>,
    pub greys: Greys,
}

impl Lane {
    pub(super) fn new(
        title: Option<String>,
        mut events: Vec<Event<Datum>>,
        arc: &Arc,
        greys: Greys,
        palette: &mut Palette,
    ) -> Result<Self, Failure> {
        events.sort_by(|a, b| a.part.start.cmp(&b.part.start));
        let (mut blocks, mut curves) = (Vec::new(), Vec::new());
        // For each track of curves, where it has got to and which curve is its latest.
        let (mut reached, mut latest) = (Vec::new(), Vec::new());
        for event in &events {
            let span = ends(&event.part).map(|time| share(time, arc));
            let Some(number) = look::number(&event.value).filter(|_| !event.is_discrete()) else {
                let look = Look::of(&event.value, greys, palette);
                blocks.push(Block::new(event, span, look));
                continue;
            };
            let (track, joins) = place(&mut reached, span)?;
            latest.resize(reached.len(), 0);
            if !joins {
                latest[track] = curves.len();
                curves.push(Vec::new());
            }
            curves[latest[track]].push([span[0].midpoint(span[1]), greys.level(number)]);
        }
        blocks.sort_by(|a, b| a.look.key.cmp(&b.look.key));
        let mut levels = 0;
        for line in blocks.chunk_by_mut(|a, b| a.look.key == b.look.key) {
            let mut reached = Vec::new();
            for block in line {
                block.level = levels + place(&mut reached, block.span)?.0;
            }
            levels += reached.len();
        }
        Ok(Self {
            title: title.as_deref().map(look::shortened),
            blocks,
            levels,
            curves,
            greys,
        })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.blocks.is_empty() && self.curves.is_empty()
    }
}

impl Block {
    fn new(event: &Event<Datum>, span: [f64; 2], look: Look) -> Self {
        let whole = event.whole_or_part();
        let cut = [whole.start < event.part.start, event.part.stop < whole.stop];
        let shades = ends(&event.part).map(|time| {
            let faded = look::mix(look.colour, WHITE, FADE * share(time, whole));
            match look.kind {
                _ if !event.is_discrete() => look.colour,
                // A gradient would change what a grey says.
                ValueKind::Number => look.colour,
                ValueKind::Sound if cut[0] => look::mix(faded, WHITE, UNHEARD),
                _ => faded,
            }
        });
        Self {
            span,
            cut,
            shades,
            is_sample: !event.is_discrete(),
            level: 0,
            look,
        }
    }
}

fn ends(arc: &Arc) -> [&Time; 2] {
    [&arc.start, &arc.stop]
}

/// How far through `arc` a time is, from 0 to 1.
pub(super) fn share(time: &Time, arc: &Arc) -> f64 {
    let share = (time - &arc.start).checked_div(&arc.duration());
    share.map_or(0.0, |share| share.to_f64().clamp(0.0, 1.0))
}

/// Puts a span on the first track that has room. Gives that, and whether it touches the span before.
fn place(reached: &mut Vec<f64>, [start, stop]: [f64; 2]) -> Result<(usize, bool), Failure> {
    match reached.iter().position(|&end| end <= start) {
        Some(track) => Ok((track, std::mem::replace(&mut reached[track], stop) == start)),
        None if reached.len() < MAX_OVERLAP => {
            reached.push(stop);
            Ok((reached.len() - 1, false))
        }
        None => Err(Failure::Input(format!(
            "more than {MAX_OVERLAP} events overlap, which is too many to draw"
        ))),
    }
}
