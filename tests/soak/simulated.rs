//! The piece, the scheduler and the engine, on a clock that runs as fast as they can.

use tidal_host::{Library, RenderSettings, Rendered, Renderer, Scheduler};
use tidal_lang::{Action, Options, Piece, Source};

use crate::audio::RATE;
use crate::performer::{CLICKS_A_SECOND, Performer, ROUNDS, Save, frame_of_click, steady_alone};
use crate::studio::Studio;
use crate::{HEAP, alone, hostile, leaks, setting};

/// What has been heard so far.
#[derive(Default)]
struct Listener {
    frames: usize,
    clicks: usize,
    /// Frames in which an edited stream sounded.
    busy: usize,
}

impl Listener {
    fn hear(&mut self, block: &Rendered) {
        for (mix, [steady, others @ ..]) in block.mix.iter().zip(block.orbits) {
            let frame = self.frames;
            assert!(mix.iter().all(|x| x.abs() <= 1.0), "{mix:?} at {frame}");
            let due = frame == frame_of_click(self.clicks);
            assert_eq!(steady[0] > 0.1, due, "a click, at frame {frame}");
            self.clicks += usize::from(due);
            self.busy += usize::from(others.as_flattened().iter().any(|x| x.abs() > 1e-4));
            self.frames += 1;
        }
    }
}

#[test]
fn random_saves_move_no_onset_of_another_stream_and_leak_nothing() {
    let (seconds, edits) = (setting("SOAK_SECONDS", 20), setting("SOAK_EDITS", 48));
    assert!(!soak_leaks(seconds, edits, |_| {}));
}

#[test]
fn the_soak_sees_a_leak_of_one_pattern_a_save() {
    let mut kept = Vec::new();
    let keep_one = |actions: &[Action]| kept.extend(actions.last().cloned());
    assert!(soak_leaks(8, 32, keep_one));
}

/// Plays and checks a soak, shows `watch` the actions of each save, and gives whether memory grew.
fn soak_leaks(seconds: usize, edits: usize, mut watch: impl FnMut(&[Action])) -> bool {
    let _turn = alone();
    let studio = Studio::new();
    let source = |text: &str| Source::new("piece.tidal", text);

    let (mut piece, update) = Piece::load(source(&steady_alone()), Options::default());
    assert!(update.diagnostics.is_empty(), "{:#?}", update.diagnostics);
    let mut scheduler = Scheduler::new();
    scheduler.apply(update.actions);
    let library = Library::new(&[studio.path("banks")]).unwrap();
    // Sounds stay once they are loaded, and which are needed first is a matter of chance.
    for name in ["bd", "sn", "hh", "cp", "arpy", "stairs"] {
        (0..64).for_each(|n| _ = library.load(name, f64::from(n)).unwrap());
    }
    let mut settings = RenderSettings::default();
    settings.seconds = Some(seconds as f64);
    settings.stems = true;
    let mut renderer = Renderer::new(scheduler, library, settings);

    let (mut listener, saves) = (Listener::default(), edits / ROUNDS);
    let (mut broken, mut reported, mut actions) = (0, 0, 0);
    let heap = std::array::from_fn(|round| {
        let mut performer = Performer::new(round);
        for edit in 1..=saves + 1 {
            let save = match edit <= saves {
                true => performer.save(),
                false => Save {
                    text: steady_alone(),
                    broken: false,
                },
            };
            piece.observe(renderer.moment());
            let update = piece.save(source(&save.text));
            let faults = update.diagnostics;
            assert!(save.broken || faults.is_empty(), "{faults:#?}");
            actions += update.actions.len();
            watch(&update.actions);
            renderer.apply(update.actions);
            let done = round * (saves + 1) + edit;
            while listener.frames < seconds * RATE * done / (ROUNDS * (saves + 1)) {
                listener.hear(&renderer.next_block().unwrap().unwrap());
            }
            let remarks = renderer.notices().count() + faults.len();
            broken += usize::from(save.broken);
            reported += usize::from(save.broken && remarks > 0);
        }
        HEAP.allocated()
    });

    println!(
        "simulated: {seconds} s, {edits} saves ({broken} broken, {reported} of them reported), \
         {actions} actions, {} clicks each on its frame, other streams heard in {}% of frames",
        listener.clicks,
        100 * listener.busy / listener.frames
    );
    assert_eq!(listener.clicks, seconds * CLICKS_A_SECOND);
    assert!(listener.busy > listener.frames / 2);
    // A fault that shows only in playing goes unseen while its stream is muted.
    assert!(reported > broken * 3 / 4);
    leaks("live heap", heap, saves)
}

#[test]
fn hostile_saves_move_no_onset_of_another_stream() {
    let (_turn, studio) = (alone(), Studio::new());
    let frames_each = RATE * setting("SOAK_HOSTILE_MS", 250) / 1000;
    let (versions, source) = (hostile::versions(), |text: &str| {
        Source::new("piece.tidal", text)
    });
    let (mut piece, update) = Piece::load(source(&steady_alone()), Options::default());
    let mut scheduler = Scheduler::new();
    scheduler.apply(update.actions);
    let mut settings = RenderSettings::default();
    (settings.seconds, settings.stems) = (Some(3600.0), true);
    let library = Library::new(&[studio.path("banks")]).unwrap();
    let (mut renderer, mut listener) = (
        Renderer::new(scheduler, library, settings),
        Listener::default(),
    );
    // The last version stays on until it has been heard.
    for (text, turn) in versions.iter().chain(versions.last()).zip(1..) {
        renderer.apply(piece.save(source(text)).actions);
        while listener.frames < turn * frames_each {
            listener.hear(&renderer.next_block().unwrap().unwrap());
        }
    }
    assert!(listener.clicks >= versions.len() * frames_each * CLICKS_A_SECOND / RATE);
    assert!(listener.busy > 0);
}
