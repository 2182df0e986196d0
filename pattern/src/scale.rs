//! Scales by name.

use crate::{ArcStr, Pattern, Structure};

/// Semitones in an octave.
pub const OCTAVE: i64 = 12;

/// The names that Tidal knows, in its order, with their steps in semitones above the root.
#[rustfmt::skip]
const SCALES: &[(&str, &[f64])] = &[
    ("minPent", &[0., 3., 5., 7., 10.]),
    ("majPent", &[0., 2., 4., 7., 9.]),
    ("ritusen", &[0., 2., 5., 7., 9.]),
    ("egyptian", &[0., 2., 5., 7., 10.]),
    ("kumai", &[0., 2., 3., 7., 9.]),
    ("hirajoshi", &[0., 2., 3., 7., 8.]),
    ("iwato", &[0., 1., 5., 6., 10.]),
    ("chinese", &[0., 4., 6., 7., 11.]),
    ("indian", &[0., 4., 5., 7., 10.]),
    ("pelog", &[0., 1., 3., 7., 8.]),
    ("prometheus", &[0., 2., 4., 6., 11.]),
    ("scriabin", &[0., 1., 4., 7., 9.]),
    ("gong", &[0., 2., 4., 7., 9.]),
    ("shang", &[0., 2., 5., 7., 10.]),
    ("jiao", &[0., 3., 5., 8., 10.]),
    ("zhi", &[0., 2., 5., 7., 9.]),
    ("yu", &[0., 3., 5., 7., 10.]),
    ("whole", &[0., 2., 4., 6., 8., 10.]),
    ("wholetone", &[0., 2., 4., 6., 8., 10.]),
    ("augmented", &[0., 3., 4., 7., 8., 11.]),
    ("augmented2", &[0., 1., 4., 5., 8., 9.]),
    ("hexMajor7", &[0., 2., 4., 7., 9., 11.]),
    ("hexDorian", &[0., 2., 3., 5., 7., 10.]),
    ("hexPhrygian", &[0., 1., 3., 5., 8., 10.]),
    ("hexSus", &[0., 2., 5., 7., 9., 10.]),
    ("hexMajor6", &[0., 2., 4., 5., 7., 9.]),
    ("hexAeolian", &[0., 3., 5., 7., 8., 10.]),
    ("major", &[0., 2., 4., 5., 7., 9., 11.]),
    ("ionian", &[0., 2., 4., 5., 7., 9., 11.]),
    ("dorian", &[0., 2., 3., 5., 7., 9., 10.]),
    ("phrygian", &[0., 1., 3., 5., 7., 8., 10.]),
    ("lydian", &[0., 2., 4., 6., 7., 9., 11.]),
    ("mixolydian", &[0., 2., 4., 5., 7., 9., 10.]),
    ("aeolian", &[0., 2., 3., 5., 7., 8., 10.]),
    ("minor", &[0., 2., 3., 5., 7., 8., 10.]),
    ("locrian", &[0., 1., 3., 5., 6., 8., 10.]),
    ("harmonicMinor", &[0., 2., 3., 5., 7., 8., 11.]),
    ("harmonicMajor", &[0., 2., 4., 5., 7., 8., 11.]),
    ("melodicMinor", &[0., 2., 3., 5., 7., 9., 11.]),
    ("melodicMinorDesc", &[0., 2., 3., 5., 7., 8., 10.]),
    ("melodicMajor", &[0., 2., 4., 5., 7., 8., 10.]),
    ("bartok", &[0., 2., 4., 5., 7., 8., 10.]),
    ("hindu", &[0., 2., 4., 5., 7., 8., 10.]),
    ("todi", &[0., 1., 3., 6., 7., 8., 11.]),
    ("purvi", &[0., 1., 4., 6., 7., 8., 11.]),
    ("marva", &[0., 1., 4., 6., 7., 9., 11.]),
    ("bhairav", &[0., 1., 4., 5., 7., 8., 11.]),
    ("ahirbhairav", &[0., 1., 4., 5., 7., 9., 10.]),
    ("superLocrian", &[0., 1., 3., 4., 6., 8., 10.]),
    ("romanianMinor", &[0., 2., 3., 6., 7., 9., 10.]),
    ("hungarianMinor", &[0., 2., 3., 6., 7., 8., 11.]),
    ("neapolitanMinor", &[0., 1., 3., 5., 7., 8., 11.]),
    ("enigmatic", &[0., 1., 4., 6., 8., 10., 11.]),
    ("spanish", &[0., 1., 4., 5., 7., 8., 10.]),
    ("leadingWhole", &[0., 2., 4., 6., 8., 10., 11.]),
    ("lydianMinor", &[0., 2., 4., 6., 7., 8., 10.]),
    ("neapolitanMajor", &[0., 1., 3., 5., 7., 9., 11.]),
    ("locrianMajor", &[0., 2., 4., 5., 6., 8., 10.]),
    ("diminished", &[0., 1., 3., 4., 6., 7., 9., 10.]),
    ("octatonic", &[0., 1., 3., 4., 6., 7., 9., 10.]),
    ("diminished2", &[0., 2., 3., 5., 6., 8., 9., 11.]),
    ("octatonic2", &[0., 2., 3., 5., 6., 8., 9., 11.]),
    ("messiaen1", &[0., 2., 4., 6., 8., 10.]),
    ("messiaen2", &[0., 1., 3., 4., 6., 7., 9., 10.]),
    ("messiaen3", &[0., 2., 3., 4., 6., 7., 8., 10., 11.]),
    ("messiaen4", &[0., 1., 2., 5., 6., 7., 8., 11.]),
    ("messiaen5", &[0., 1., 5., 6., 7., 11.]),
    ("messiaen6", &[0., 2., 4., 5., 6., 8., 10., 11.]),
    ("messiaen7", &[0., 1., 2., 3., 5., 6., 7., 8., 9., 11.]),
    ("chromatic", &[0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11.]),
    ("bayati", &[0., 1.5, 3., 5., 7., 8., 10.]),
    ("hijaz", &[0., 1., 4., 5., 7., 8.5, 10.]),
    ("sikah", &[0., 1.5, 3.5, 5.5, 7., 8.5, 10.5]),
    ("rast", &[0., 2., 3.5, 5., 7., 9., 10.5]),
    ("saba", &[0., 1.5, 3., 4., 6., 8., 10.]),
    ("iraq", &[0., 1.5, 3.5, 5., 6.5, 8.5, 10.5]),
];

/// Every scale's name, with its steps in semitones above the root.
pub fn all() -> impl Iterator<Item = (&'static str, &'static [f64])> {
    SCALES.iter().copied()
}

/// The steps of the scale called `name`, in semitones above the root.
pub fn named(name: &str) -> Option<&'static [f64]> {
    position(name).map(|index| SCALES[index].1)
}

fn position(name: &str) -> Option<usize> {
    SCALES.iter().position(|&(known, _)| known == name)
}

/// The octave that `degree` lies in, and which of `steps` it is. `None` if there are no steps.
pub fn locate<T>(steps: &[T], degree: i64) -> Option<(i64, &T)> {
    let size = steps.len() as i64;
    Some((
        degree.checked_div_euclid(size)?,
        &steps[degree.rem_euclid(size) as usize],
    ))
}

impl Pattern<i64> {
    /// Turns degrees of the named scales into semitones. An unknown scale has one step an octave.
    pub fn scale(&self, names: &Pattern<ArcStr>) -> Pattern<f64> {
        let rows = names.map(|name| position(&name).unwrap_or(SCALES.len()));
        self.lead(&rows, Structure::Left, |degree, &row| {
            let steps = SCALES.get(row).map_or(&[][..], |&(_, steps)| steps);
            let (octave, step) = locate(steps, degree).unwrap_or((degree, &0.0));
            octave as f64 * OCTAVE as f64 + step
        })
    }
}
