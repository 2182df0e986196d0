//! Takes the sections and the levels to the engine, as soon as they are near.

use super::{Dispatcher, NEAR_SECONDS};
use crate::mixing::Desk;
use crate::notice::Notice;

impl Dispatcher {
    pub(super) fn send_sections(&mut self) {
        let output = self.output.as_mut().filter(|output| !output.is_fading);
        let Some(output) = output.filter(|_| self.mixing.has_readings()) else {
            return;
        };
        let frame_at = output.frames();
        let mut desk = Desk {
            engine: &mut output.engine,
            sounds: &output.sounds,
            definitions: &self.definitions,
            unused: Vec::new(),
            notices: Vec::new(),
        };
        (self.mixing).send_sections(self.horizon + NEAR_SECONDS, frame_at, &mut desk);
        (desk.unused.into_iter()).for_each(|unused| self.voicer.leaves(unused));
        for notice in desk.notices {
            match notice {
                Notice::Sound { error, .. } => self.voicer.cannot_play(error, &output.sounds),
                other => self.voicer.tell(Some(other)),
            }
        }
    }

    pub(super) fn send_levels(&mut self) {
        if let Some(output) = &mut self.output {
            let owners = self.accounts.all.iter().map(|it| (&it.stream, it.owner));
            (self.mixing).send_levels(owners, output.frames(), &mut output.engine);
        }
    }
}
