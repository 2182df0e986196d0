//! The notes of each chord, and the ways to voice them. Mini-notation is built on these.

use crate::scale::OCTAVE;
use crate::{Result, budget};

/// Semitones above the root, and the names that Tidal knows them by.
#[rustfmt::skip]
const CHORDS: &[(&[i64], &str)] = &[
    (&[0], "one 1"),
    (&[0, 7], "five 5"),
    (&[0, 1, 13], "nineSharp5 9sharp5 9s5"),
    (&[0, 1, 14], "minor9sharp5 minor9s5 min9sharp5 min9s5 m9sharp5 m9s5"),
    (&[0, 2, 7], "sus2"),
    (&[0, 3, 6], "diminished dim"),
    (&[0, 3, 7], "minor min m"),
    (&[0, 3, 8], "minorSharp5 msharp5 mS5"),
    (&[0, 4, 7], "major maj M"),
    (&[0, 4, 8], "aug plus sharp5"),
    (&[0, 5, 7], "sus4"),
    (&[0, 2, 7, 10], "sevenSus2 7sus2"),
    (&[0, 3, 6, 9], "diminished7 dim7"),
    (&[0, 3, 6, 10], "minor7flat5 minor7f5 min7flat5 min7f5 m7flat5 m7f5"),
    (&[0, 3, 7, 9], "minor6 min6 m6"),
    (&[0, 3, 7, 10], "minor7 min7 m7"),
    (&[0, 3, 7, 11], "minorMajor7 minMaj7 mmaj7"),
    (&[0, 3, 8, 10], "minor7sharp5 minor7s5 min7sharp5 min7s5 m7sharp5 m7s5"),
    (&[0, 4, 6, 10], "sevenFlat5 7f5"),
    (&[0, 4, 7, 9], "six 6"),
    (&[0, 4, 7, 10], "dom7"),
    (&[0, 4, 7, 11], "major7 maj7 M7"),
    (&[0, 4, 7, 14], "add9 dom9"),
    (&[0, 4, 7, 17], "add11 dom11"),
    (&[0, 4, 7, 21], "add13 dom13"),
    (&[0, 4, 8, 10], "sevenSharp5 7s5"),
    (&[0, 5, 7, 10], "sevenSus4 7sus4"),
    (&[0, 3, 7, 10, 13], "minor7flat9 minor7f9 min7flat9 min7f9 m7flat9 m7f9"),
    (&[0, 3, 7, 10, 14], "minor9 min9 m9"),
    (&[0, 3, 7, 10, 15], "minor7sharp9 minor7s9 min7sharp9 min7s9 m7sharp9 m7s9"),
    (&[0, 3, 8, 10, 13], "minor7sharp5flat9 m7sharp5flat9"),
    (&[0, 3, 9, 7, 14], "minorSixNine minor69 min69 minSixNine m69 mSixNine m6by9"),
    (&[0, 4, 7, 9, 14], "sixNine six9 sixby9 6by9"),
    (&[0, 4, 7, 10, 13], "sevenFlat9 7f9"),
    (&[0, 4, 7, 10, 14], "nine"),
    (&[0, 4, 7, 10, 15], "sevenFlat10 7f10"),
    (&[0, 4, 7, 11, 14], "major9 maj9 M9"),
    (&[0, 4, 8, 10, 13], "sevenSharp5flat9 7s5f9"),
    (&[0, 5, 7, 10, 14], "nineSus4 ninesus4 9sus4"),
    (&[0, 3, 7, 10, 14, 17], "minor11 min11 m11"),
    (&[0, 3, 7, 10, 14, 18], "minor11sharp m11sharp m11s"),
    (&[0, 4, 7, 10, 14, 17], "eleven 11"),
    (&[0, 4, 7, 10, 14, 18], "elevenSharp 11s"),
    (&[0, 4, 7, 11, 14, 17], "major11 maj11 M11"),
    (&[0, 4, 7, 11, 14, 21], "major13 maj13 M13"),
    (&[0, 3, 7, 10, 14, 17, 21], "minor13 min13 m13"),
    (&[0, 4, 7, 10, 14, 17, 21], "thirteen 13"),
];

/// Every chord's name, with its notes in semitones above the root.
pub fn all() -> impl Iterator<Item = (&'static str, &'static [i64])> {
    CHORDS
        .iter()
        .flat_map(|&(notes, names)| names.split(' ').map(move |name| (name, notes)))
}

/// The notes of the chord called `name`, in semitones above the root.
pub fn named(name: &str) -> Option<&'static [i64]> {
    all()
        .find(|&(known, _)| known == name)
        .map(|(_, notes)| notes)
}

/// A change to a chord's voicing, written after a second `'` in mini-notation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Modifier {
    /// `5`: this many notes, going on into higher octaves if need be.
    Range(i64),
    /// `d2`: the note this far from the top goes down an octave.
    Drop(i64),
    /// `i`, `ii` or `i2`: the bottom note goes up an octave, this many times.
    Invert(i64),
    /// `o` or `oo`: the first and third notes go down an octave, this many times.
    Open(i64),
}

impl Modifier {
    /// Revoices `notes`.
    ///
    /// # Errors
    /// For a count over [`budget::MAX_ITEMS`].
    pub fn apply(self, notes: &mut Vec<i64>) -> Result {
        let (Modifier::Range(count)
        | Modifier::Drop(count)
        | Modifier::Invert(count)
        | Modifier::Open(count)) = self;
        let (count, size) = (budget::reserve(count.max(0) as u64)?, notes.len());
        budget::spend(size as u64)?;
        let climbing =
            |index: usize| notes[index % size].saturating_add(OCTAVE * (index / size) as i64);
        match self {
            Modifier::Range(_) if size > 0 => *notes = (0..count).map(climbing).collect(),
            Modifier::Invert(_) => *notes = (count..count + size).map(climbing).collect(),
            Modifier::Drop(_) if (1..=size).contains(&count) => {
                notes[..=size - count].rotate_right(1);
                notes[0] = notes[0].saturating_sub(OCTAVE);
            }
            Modifier::Open(_) if size > 2 => {
                for _ in 0..count {
                    notes.swap(1, 2);
                    notes[..2]
                        .iter_mut()
                        .for_each(|note| *note = note.saturating_sub(OCTAVE));
                }
            }
            _ => {}
        }
        Ok(())
    }
}
