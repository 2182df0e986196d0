//! The piece, the scheduler and the engine, on a clock that runs as fast as they can.

use tidal_host::{Library, RenderSettings, Rendered, Renderer, Scheduler};
use tidal_lang::{Options, Piece, Source};

use crate::audio::RATE;
use crate::performer::{CLICKS_A_SECOND, Performer, frame_of_click};
use crate::studio::Studio;
use crate::{HEAP, alone, assert_flat, setting};

/// Bytes by which the heap's floor may differ, since the patterns and voices of the moment do.
const SLACK: usize = 1_000_000;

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
    let _turn = alone();
    let (seconds, edits) = (setting("SOAK_SECONDS", 20), setting("SOAK_EDITS", 48));
    let (studio, mut performer) = (Studio::new(), Performer::new());
    let source = |text: &str| Source::new("piece.tidal", text);

    let (mut piece, update) = Piece::load(source(&performer.text()), Options::default());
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

    let (mut listener, mut heap) = (Listener::default(), Vec::with_capacity(edits));
    let (mut broken, mut reported, mut actions) = (0, 0, 0);
    for edit in 1..=edits {
        let save = performer.save();
        piece.observe(renderer.moment());
        let update = piece.save(source(&save.text));
        let faults = update.diagnostics;
        assert!(save.broken || faults.is_empty(), "{}{faults:#?}", save.text);
        actions += update.actions.len();
        renderer.apply(update.actions);
        while listener.frames < seconds * RATE * edit / edits {
            listener.hear(&renderer.next_block().unwrap().unwrap());
        }
        let remarks = renderer.notices().count() + faults.len();
        broken += usize::from(save.broken);
        reported += usize::from(save.broken && remarks > 0);
        heap.push(HEAP.allocated());
    }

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
    assert_flat("live heap", &heap, SLACK);
}
