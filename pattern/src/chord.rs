//! Chords by name, and the ways to voice them.

pub use crate::chord_notes::{Modifier, all, named};
use crate::{Arc, ArcStr, Error, Pattern, Structure, mini};

/// The notes of each named chord in semitones above the root, after each of `voicings`, whose words
/// are [`Modifier`]s. An unknown chord is its root alone.
pub fn intervals(names: &Pattern<ArcStr>, voicings: &[Pattern<ArcStr>]) -> Pattern<i64> {
    let plain = names.map(|name| named(&name).unwrap_or(&[0]).to_vec());
    let voiced = voicings.iter().fold(plain, |chords, voicing| {
        chords.try_lead(voicing, Structure::Both, |mut notes, word| {
            let read = mini::<Modifier>(word).map_err(|error| Error::of(error.kind().clone()))?;
            for modifier in read.query(Arc::instant(0.into()))? {
                modifier.value.apply(&mut notes)?;
            }
            Ok(notes)
        })
    });
    voiced.flat_map(Ok)
}
