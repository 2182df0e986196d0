//! The piece, the scheduler and the engine, on a clock that runs as fast as they can.

use std::fs::File;

use tidal_host::{Library, RenderSettings, Rendered, Renderer, Scheduler};
use tidal_journal::{Code, Edit, Journal, Set};
use tidal_lang::{Action, Diagnostic, Moment, Options, Piece, Source};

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
    /// Of every sample of the mix.
    checksum: crc32fast::Hasher,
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
            (mix.iter()).for_each(|sample| self.checksum.update(&sample.to_le_bytes()));
        }
    }
}

#[test]
fn random_saves_move_no_onset_of_another_stream_leak_nothing_and_replay_from_their_journal() {
    let (_turn, studio) = (alone(), Studio::new());
    let (seconds, edits) = (setting("SOAK_SECONDS", 20), setting("SOAK_EDITS", 48));
    let (leaks, played) = soak(&studio, seconds, edits, |_| {});
    assert!(!leaks);

    let mut set = Set::open(&studio.path("soak.journal")).unwrap();
    assert!(set.flaw.is_none() && set.find_samples(Library::built_in()).is_empty());
    let mut scheduler = Scheduler::new();
    let replay = set.replay(|_| Err("there are no scripts".into())).unwrap();
    drop(scheduler.follow(Box::new(replay)));
    let mut renderer = Renderer::new(scheduler, set.library(), lasting(seconds));
    let mut replayed = Listener::default();
    while let Some(block) = renderer.next_block().unwrap() {
        replayed.hear(&block);
    }
    let bytes = studio.read("soak.journal").len();
    println!("journal: {} changes in {} kB", set.changes, bytes / 1000);
    let [played, replayed] = [played, replayed].map(|it| (it.frames, it.checksum.finalize()));
    assert_eq!(played, replayed);
}

#[test]
fn the_soak_sees_a_leak_of_one_pattern_a_save() {
    let mut kept = Vec::new();
    let keep_one = |actions: &[Action]| kept.extend(actions.last().cloned());
    let (_turn, studio) = (alone(), Studio::new());
    assert!(soak(&studio, 8, 32, keep_one).0);
}

fn lasting(seconds: usize) -> RenderSettings {
    let mut settings = RenderSettings::default();
    (settings.seconds, settings.stems) = (Some(seconds as f64), true);
    settings
}

/// Plays and checks a soak, and shows `watch` the actions of each save. Gives whether memory grew, and what
/// was heard. It leaves its journal in the `studio`.
fn soak(
    studio: &Studio,
    seconds: usize,
    edits: usize,
    mut watch: impl FnMut(&[Action]),
) -> (bool, Listener) {
    let save_of = |text: &str| Edit::Save(Source::new("piece.tidal", text));
    let (mut journal, mut scheduler) = (Journal::default(), Scheduler::new());
    let file = File::create(studio.path("soak.journal")).unwrap();
    journal.open(file, Default::default()).unwrap();
    scheduler.keep_log(journal.log());
    let mut code = Code::new(Options::default(), Some(&journal));

    let mut loaded = code.edit(save_of(&steady_alone()), Moment::default());
    assert!(loaded.update.diagnostics.is_empty(), "{:#?}", loaded.update);
    scheduler.apply_batch(loaded.take_batch());
    let library = Library::new(&[studio.path("banks")]).unwrap();
    // Sounds stay once they are loaded, and which are needed first is a matter of chance.
    for name in ["bd", "sn", "hh", "cp", "arpy", "stairs"] {
        (0..64).for_each(|n| _ = library.load(name, f64::from(n)).unwrap());
    }
    let mut renderer = Renderer::new(scheduler, library, lasting(seconds));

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
            let mut saved = code.edit(save_of(&save.text), renderer.moment());
            let (batch, mut faults) = (saved.take_batch(), saved.update.diagnostics);
            faults.retain(Diagnostic::is_error);
            assert!(save.broken || faults.is_empty(), "{faults:#?}");
            actions += batch.actions.len();
            watch(&batch.actions);
            renderer.apply_batch(batch);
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
    (leaks("live heap", heap, saves), listener)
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
    let library = Library::new(&[studio.path("banks")]).unwrap();
    let (mut renderer, mut listener) = (
        Renderer::new(scheduler, library, lasting(3600)),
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
