//! Breaks and phrases: other recipes, played on a grid.

use std::collections::HashMap;

use super::recipe::{Generator, Recipe, Take, Variation};
use super::timeline::frames;

/// Each part and its steps, which divide a bar evenly, so that slices fall on hits. `x` is a hit,
/// `o` a soft one, `.` a rest, and a digit a degree of [`SCALE`] above the part's pitch.
pub(super) struct Beat(pub(super) &'static [(Recipe, &'static str)]);

/// Minor pentatonic, in semitones.
const SCALE: [u8; 10] = [0, 3, 5, 7, 10, 12, 15, 17, 19, 22];
/// The length holds a whole number of bars of about this many seconds.
const BAR: f32 = 1.75;

impl Generator for Beat {
    fn play(&self, take: Take) -> Vec<f32> {
        let mut audio = vec![0.0; frames(take.seconds)];
        let bars = (take.seconds / BAR).round().max(1.0) as usize;
        let mut random = take.choices();
        for (part, (recipe, marks)) in self.0.iter().enumerate() {
            let mut strokes = HashMap::new();
            let steps = bars * marks.len();
            for step in 0..steps {
                // Later bars and takes borrow some steps from elsewhere, but keep the downbeat.
                let is_free = step % marks.len() > 0 && (take.number > 0 || step >= marks.len());
                let shift = match random() {
                    chance @ 0.4.. if is_free => 2 * (chance * 10.0) as usize,
                    _ => 0,
                };
                let (level, note) = match marks.as_bytes()[(step + shift) % marks.len()] {
                    b'x' => (1.0, 0),
                    b'o' => (0.4, 0),
                    digit @ b'0'..=b'9' => (1.0, SCALE[usize::from(digit - b'0')]),
                    _ => continue,
                };
                // Two strokes of a drum in turn, since the same one twice sounds like a machine.
                let hand = match recipe.generator.kind() {
                    Variation::Hit => (step / 2 + step) % 2,
                    Variation::Note | Variation::Loop => 0,
                };
                let stroke = strokes.entry((note, hand)).or_insert_with(|| {
                    let seed = take.seed ^ ((2 * part + hand) as u64) << 16;
                    let recipe = recipe.transposed(f32::from(note) / 12.0);
                    recipe.play(take.number, seed)
                });
                let start = step * audio.len() / steps;
                for (sum, x) in audio[start..].iter_mut().zip(stroke) {
                    *sum += level * *x;
                }
            }
        }
        audio
    }

    fn kind(&self) -> Variation {
        Variation::Loop
    }
}
