//! What each synth, effect and unit takes to mix, beside the cost that its row declares.

use std::hint::black_box;

use cpu_time::ThreadTime;
use tidal_lang::Topic;
use tidal_sampler::Param::{self, *};
use tidal_sampler::{Engine, Params, Sound, Synth, Voice};

use crate::graphs::{Instrument, ONSET};
use crate::stage::RATE;

const VOICES: u32 = 64;

const EFFECTS: &[&[(Param, f64)]] = &[
    &[(Speed, 0.92)],
    &[(Timescale, 1.5)],
    &[(Shape, 0.5)],
    &[(Cutoff, 900.0)],
    &[(Crush, 4.0)],
    &[(Coarse, 4.0)],
    &[(Psrate, 1.5)],
    &[(Attack, 0.1), (Release, 1.0)],
    &[(TremoloRate, 4.0)],
    &[(PhaserRate, 3.0)],
    &[(Waveloss, 30.0)],
    &[(Squiz, 2.0)],
    &[(Fshift, 100.0)],
    &[(Triode, 2.0)],
    &[(Krush, 2.0)],
    &[(Octer, 1.0)],
    &[(Ring, 1.0), (Ringf, 300.0)],
    &[(Distort, 0.5)],
    &[(Xsdelay, 0.5), (Tsdelay, 0.5)],
    &[(Freeze, 1.0)],
    &[(Comb, 0.5)],
    &[(Smear, 0.5)],
    &[(Scram, 0.5)],
    &[(Binshift, 0.5)],
    &[(Hbrick, 0.3)],
    &[(Lbrick, 0.3)],
    &[(Real, 1.0), (Imag, 0.5)],
    &[(Enhance, 0.5)],
];

pub(crate) fn report() {
    println!("microseconds for a second of one voice");
    println!("{:20}{:>9}{:>9}", "", "declared", "measured");
    let mut random = fastrand::Rng::with_seed(1);
    let mut noise = || Vec::from_iter((0..2 * RATE).map(|_| random.f32() - 0.5));
    let sample = Sound::stereo(noise(), noise(), RATE);
    for values in EFFECTS {
        compare(values[0].0.name(), &sample, values);
    }
    for &synth in Synth::ALL {
        compare(synth.name(), &synth.into(), &[]);
    }
    // A unit is measured in its example, and so with the others that this has.
    for topic in Topic::all()
        .iter()
        .filter(|topic| topic.names[0].starts_with("S."))
    {
        let instrument = Instrument::new(&topic.example);
        measure(&topic.names[0], || instrument.voice(&Params::new(), ONSET));
    }
}

fn compare(name: &str, sound: &Sound, values: &[(Param, f64)]) {
    let held = Params::new().with(Sustain, 1.0);
    let params = (values.iter()).fold(held, |params, &(param, value)| params.with(param, value));
    measure(name, || {
        Voice::new(sound, &params, ONSET).expect("it is long enough")
    });
}

fn measure(name: &str, voice: impl Fn() -> Voice) {
    let (mut engine, mut handle) = Engine::new(RATE);
    (0..VOICES).for_each(|_| _ = handle.play(voice()));
    let mut second = vec![[0.0; 2]; RATE as usize];
    let start = ThreadTime::now();
    engine.render(black_box(&mut second));
    let measured = (start.elapsed() / VOICES).as_micros();
    println!("{name:20}{:9}{measured:9}", voice().cost());
}
