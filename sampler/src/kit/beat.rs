//! Drum breaks: other recipes, played on a grid.

use super::signal::frames;
use super::{Generator, Recipe, Take};

pub(super) struct Beat {
    /// Each drum and its steps, which divide the length evenly, so that slices fall on hits.
    /// `x` is a hit, `o` a soft one and `.` a rest.
    pub(super) parts: &'static [(&'static Recipe, &'static str)],
}

impl Generator for Beat {
    fn play(&self, take: Take) -> Vec<f32> {
        let mut audio = vec![0.0; frames(take.seconds)];
        for (part, (recipe, steps)) in self.parts.iter().enumerate() {
            // Two strokes in turn, since the same one twice sounds like a machine.
            let strokes =
                [0, 1].map(|stroke| recipe.play(0, take.seed ^ ((2 * part + stroke) as u64) << 16));
            for (step, mark) in steps.bytes().enumerate().filter(|&(_, mark)| mark != b'.') {
                let level = if mark == b'x' { 1.0 } else { 0.4 };
                let start = step * audio.len() / steps.len();
                for (sum, x) in audio[start..]
                    .iter_mut()
                    .zip(&strokes[(step / 2 + step) % 2])
                {
                    *sum += level * x;
                }
            }
        }
        audio
    }

    fn is_tuned(&self) -> bool {
        true
    }
}
