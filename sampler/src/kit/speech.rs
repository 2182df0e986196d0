//! Voices: a buzz and a hiss, through the resonances of a mouth that moves from sound to sound.

use tidal_dsp::unit::{HighPass, HighShelf, LowPass, Noise, Oscillator, sine};

use super::recipe::{Generator, Take, Variation};
use super::timeline::{RATE, record, slow};

pub(super) struct Speech {
    /// What each take in turn says, with commas between, in the letters of [`mouth`].
    pub(super) words: &'static str,
    /// The semitones through which the pitch falls.
    pub(super) fall: f32,
    /// The depth of its tremble, in semitones.
    pub(super) tremble: f32,
    /// The gain of its treble: 1 murmurs, and 8 shouts.
    pub(super) strain: f32,
}

#[derive(Clone, Copy, Default)]
struct Mouth {
    formants: [f32; 3],
    buzz: f32,
    hiss: f32,
    hiss_hz: f32,
}

/// The bandwidths of the formants, in hertz.
const WIDTHS: [f32; 3] = [90.0, 110.0, 170.0];

/// The mouth for a letter, and how long it is held, where a vowel has 1.
///
/// Vowels are as in f**a**ther, b**e**d, s**ee**, s**o** and t**oo**; `A` is c**a**t, `I` s**i**t
/// and `U` c**u**p. `S` is **sh**e, `T` **th**in, and any other letter a pause.
#[rustfmt::skip]
fn mouth(letter: u8) -> (Mouth, f32) {
    let (formants, buzz, hiss, hiss_hz, length) = match letter {
        b'a'        => ([730.0, 1090.0, 2440.0], 1.0, 0.0, 3000.0, 1.0),
        b'e'        => ([530.0, 1840.0, 2480.0], 1.0, 0.0, 3000.0, 1.0),
        b'i'        => ([280.0, 2290.0, 3010.0], 1.0, 0.0, 3000.0, 1.0),
        b'o'        => ([500.0,  840.0, 2410.0], 1.0, 0.0, 3000.0, 1.0),
        b'u'        => ([310.0,  870.0, 2240.0], 1.0, 0.0, 3000.0, 1.0),
        b'A'        => ([660.0, 1720.0, 2410.0], 1.0, 0.0, 3000.0, 1.0),
        b'I'        => ([390.0, 1990.0, 2550.0], 1.0, 0.0, 3000.0, 0.8),
        b'U'        => ([620.0, 1190.0, 2390.0], 1.0, 0.0, 3000.0, 0.8),
        b'w'        => ([290.0,  620.0, 2150.0], 0.6, 0.0, 3000.0, 0.5),
        b'y'        => ([260.0, 2100.0, 3020.0], 0.6, 0.0, 3000.0, 0.5),
        b'r'        => ([340.0, 1060.0, 1400.0], 0.7, 0.0, 3000.0, 0.5),
        b'l'        => ([330.0, 1050.0, 2880.0], 0.6, 0.0, 3000.0, 0.5),
        b'm'        => ([240.0, 1000.0, 2200.0], 0.4, 0.0, 3000.0, 0.7),
        b'n'        => ([240.0, 1600.0, 2600.0], 0.4, 0.0, 3000.0, 0.7),
        b's'        => ([320.0, 1400.0, 2600.0], 0.0, 0.6, 6500.0, 0.8),
        b'z'        => ([250.0, 1400.0, 2600.0], 0.3, 0.4, 6000.0, 0.6),
        b'S'        => ([300.0, 1850.0, 2750.0], 0.0, 0.8, 3000.0, 0.7),
        b'j'        => ([260.0, 1850.0, 2750.0], 0.3, 0.6, 2800.0, 0.5),
        b'f' | b'T' => ([340.0, 1150.0, 2200.0], 0.0, 0.2, 8000.0, 0.6),
        b'v'        => ([230.0, 1100.0, 2100.0], 0.3, 0.1, 7000.0, 0.4),
        b'h'        => ([550.0, 1500.0, 2500.0], 0.0, 0.4, 1500.0, 0.4),
        b'p'        => ([400.0,  900.0, 2150.0], 0.0, 0.8, 1000.0, 0.25),
        b't'        => ([400.0, 1700.0, 2600.0], 0.0, 0.8, 4500.0, 0.3),
        b'k'        => ([300.0, 2000.0, 2700.0], 0.0, 0.9, 2000.0, 0.3),
        b'b'        => ([200.0,  900.0, 2150.0], 0.2, 0.1, 1000.0, 0.25),
        b'd'        => ([200.0, 1700.0, 2600.0], 0.2, 0.3, 4000.0, 0.25),
        b'g'        => ([200.0, 2000.0, 2700.0], 0.2, 0.3, 2000.0, 0.25),
        _           => ([400.0, 1500.0, 2500.0], 0.0, 0.0, 3000.0, 0.4),
    };
    (Mouth { formants, buzz, hiss, hiss_hz }, length)
}

impl Mouth {
    /// One step of a [`slow`] control. The tongue is slower than the breath.
    fn approach(&mut self, goal: Self) {
        for (formant, goal) in self.formants.iter_mut().zip(goal.formants) {
            *formant += 0.02 * (goal - *formant);
        }
        self.buzz += 0.05 * (goal.buzz - self.buzz);
        self.hiss += 0.1 * (goal.hiss - self.hiss);
        self.hiss_hz += 0.1 * (goal.hiss_hz - self.hiss_hz);
    }
}

/// The seconds of the longest vowel. A longer recipe ends in silence, as a spoken sample does.
const SLOWEST: f32 = 0.24;

impl Generator for Speech {
    fn play(&self, take: Take) -> Vec<f32> {
        let word = self.words.split(',').cycle().nth(take.number);
        let letters: Vec<_> = word.unwrap_or_default().bytes().map(mouth).collect();
        let total: f32 = letters.iter().map(|(_, length)| length).sum();
        let vowel = (take.seconds / (total + 0.3)).min(SLOWEST);
        let pause = mouth(b' ').0;
        let goal = |t: f32| {
            let mut end = 0.0;
            let found = letters.iter().find(|(_, length)| {
                end += length * vowel;
                t < end
            });
            found.map_or(pause, |(mouth, _)| *mouth)
        };
        let mut now = Mouth {
            buzz: 0.0,
            hiss: 0.0,
            ..goal(0.0)
        };
        let mut controls = slow(|t| {
            now.approach(goal(t));
            let said = (t / (total * vowel)).min(1.0);
            let bend = self.fall * (0.4 - said * said) + self.tremble * sine(7.0 * t);
            (now, take.hz * ((bend + take.brightness) / 12.0).exp2())
        });
        let (mut noise, mut cords) = (Noise::new(take.seed), Oscillator::at(0.0));
        let mut tract = WIDTHS.map(|width| (LowPass::default(), width));
        // The fourth formant hardly moves.
        let (mut throat, mut fourth) = (
            HighShelf::with_gain(900.0 / RATE, 0.7, self.strain),
            LowPass::new(3600.0 / RATE, 12.0),
        );
        let (mut teeth, mut low_cut) = (LowPass::default(), HighPass::new(900.0 / RATE, 0.7));
        record(take.seconds, |t| {
            let (mouth, hz) = controls(t);
            let white = noise.white();
            cords.tune(hz / RATE);
            let mut voiced = mouth.buzz * throat.tick(0.1 * white - cords.tick().saw());
            for ((resonance, width), formant) in tract.iter_mut().zip(mouth.formants) {
                voiced = resonance
                    .tune(formant / RATE, formant / *width)
                    .tick(voiced);
            }
            let hiss = teeth
                .tune(mouth.hiss_hz / RATE, 2.5)
                .tick(mouth.hiss * white);
            fourth.tick(voiced) + low_cut.tick(hiss)
        })
    }

    fn kind(&self) -> Variation {
        Variation::Loop
    }
}
