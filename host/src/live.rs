//! Plays a scheduler in real time.

mod band;
mod callback;
mod card;
mod control;
mod governor;
mod inbox;
#[cfg_attr(not(feature = "link"), path = "live/no_link.rs")]
mod link;
mod outputs;
mod playback;
mod recorder;
mod watchdog;

use std::io;
use std::net::SocketAddr;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc as Shared, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use tidal_lang::{Action, Moment};
use tidal_pattern::{Arc, ControlPattern, State, Time};
use tidal_sampler::{Library, Loader};

use crate::notice::Notice;
use crate::scheduler::{Scheduler, guarded};
use crate::snapshot::{Monitor, QUERY_STACK_BYTES};
use crate::voicer::sound_of;
use band::Band;
pub(crate) use card::{cards, hide_driver_messages};
use control::{Control, Message};
use outputs::Outputs;
use recorder::Recorder;

/// The cycles, counted from the present one, whose sounds are loaded before a pattern starts.
const FIRST_CYCLES: Range<i64> = 0..2;
/// The cycles whose sounds are loaded just after. Any others load within the look-ahead.
const NEXT_CYCLES: Range<i64> = 2..8;
/// The longest that the start of a piece, and an edit, wait for their sounds.
const START_PATIENCE: Duration = Duration::from_secs(3);
const EDIT_PATIENCE: Duration = Duration::from_millis(500);
/// The longest wait for a card to close.
const CLOSE_PATIENCE: Duration = Duration::from_secs(1);

/// The work that may go into finding the sounds of one new pattern.
const PREFETCH_STEPS: u64 = 2_000_000;

/// How to play.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PlaySettings {
    /// The sound card's id, or part of its name. Without it, the system's default.
    pub device: Option<String>,
    /// The frames that the card should ask for at a time.
    pub buffer: u32,
    /// How many pairs of channels to open. Orbit k plays on pair k modulo this.
    pub pairs: u8,
    /// Seconds by which patterns are queried before they sound.
    pub lookahead: f64,
    /// A new WAV file for all that is played, from the start of cycle 0.
    pub record: Option<PathBuf>,
    /// The host and port of a SuperDirt that plays in place of the engine. No card is opened.
    pub superdirt: Option<(String, u16)>,
    /// Whether a piece may send to other machines, and listen to them.
    pub allow_remote: bool,
    /// Seconds from when the card says that a sound is played to when it is heard. OSC, MIDI and Link
    /// are that much later.
    pub latency: f64,
    /// Where `/ctrl` and the playback controls are taken.
    pub listen: Listen,
    /// Where `/dirt/play` and `/c_set` are taken, as SuperDirt and its sound server take them.
    pub serve: Vec<SocketAddr>,
    /// Whether to join an Ableton Link session from the start.
    pub link: bool,
    /// Names of sounds that play a MIDI port, each with that port's id or part of its name.
    pub midi: Vec<(String, String)>,
    /// The MIDI ports whose controllers and keys are control input.
    pub midi_in: Vec<String>,
}

/// Where a [`Player`] takes control input over OSC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Listen {
    /// Where a boot file says, or else at 127.0.0.1:6010.
    AsThePieceSays,
    /// Here, whatever the piece says.
    At(SocketAddr),
    /// Nowhere.
    Off,
}

impl Default for PlaySettings {
    fn default() -> Self {
        Self {
            device: None,
            buffer: 512,
            pairs: 1,
            lookahead: 0.15,
            record: None,
            superdirt: None,
            allow_remote: false,
            latency: 0.0,
            listen: Listen::AsThePieceSays,
            serve: Vec::new(),
            link: false,
            midi: Vec::new(),
            midi_in: Vec::new(),
        }
    }
}

/// Why a [`Player`] cannot play. A missing sound card is not such a reason.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PlayError {
    /// The file to record to exists, or cannot be made.
    #[error("cannot record: {0}")]
    Record(#[source] io::Error),
    /// The system refused a thread.
    #[error("cannot play: {0}")]
    System(#[from] io::Error),
}

/// Music that is playing, on threads of its own. Dropping it fades the music out.
pub struct Player {
    stopper: Stopper,
    notices: Receiver<Notice>,
    loader: Loader,
    moment: Shared<Mutex<Moment>>,
    monitor: Monitor,
    control: Option<JoinHandle<io::Result<()>>>,
    /// The thread that owns the card, which ends when the sender is dropped.
    outputs: Option<(JoinHandle<()>, Sender<()>)>,
}

/// Stops a [`Player`] from any thread.
#[derive(Clone)]
pub struct Stopper(Sender<Message>);

impl Stopper {
    /// Fades the music out, without waiting for that.
    pub fn stop(&self) {
        let _ = self.0.send(Message::Stop);
    }
}

impl Player {
    /// Plays the streams of `scheduler`, which should be at cycle 0, once their first sounds are loaded.
    ///
    /// # Errors
    /// See [`PlayError`].
    pub fn start(
        scheduler: Scheduler,
        library: Library,
        settings: PlaySettings,
    ) -> Result<Self, PlayError> {
        let (notify, notices) = mpsc::channel();
        let (sender, messages) = mpsc::channel();
        let recorder = (settings.record.as_ref()).map(|path| Recorder::start(path, notify.clone()));
        let recorder = recorder.transpose().map_err(PlayError::Record)?;
        let mut player = Self {
            stopper: Stopper(sender.clone()),
            notices,
            loader: Loader::spawn(library)?,
            moment: Shared::new(Mutex::new(scheduler.moment())),
            monitor: Monitor::default(),
            control: None,
            outputs: None,
        };
        let patterns: Vec<ControlPattern> = scheduler.patterns().collect();
        player.load_first_sounds(&patterns, START_PATIENCE);

        let (keep_alive, alive) = mpsc::channel();
        let band = Band::new(&settings, player.monitor(), notify.clone())?;
        let outputs = Outputs {
            wants_card: settings.superdirt.is_none(),
            device: settings.device,
            buffer: settings.buffer,
            pairs: settings.pairs,
            recording: recorder.is_some(),
            control: sender,
            notices: notify.clone(),
            alive,
        };
        let control = Control {
            scheduler,
            loader: player.loader.clone(),
            recorder,
            band,
            lookahead: settings.lookahead,
            latency: settings.latency,
            notices: notify,
            moment: player.moment.clone(),
            monitor: player.monitor.clone(),
        };
        let thread = |name: &str| thread::Builder::new().name(name.into());
        player.control = Some(
            thread("control")
                .stack_size(QUERY_STACK_BYTES)
                .spawn(move || control.run(&messages))?,
        );
        player.outputs = Some((thread("outputs").spawn(|| outputs.run())?, keep_alive));
        player.request_sounds(&patterns, NEXT_CYCLES);
        Ok(player)
    }

    /// Carries out `actions` at one instant, a look-ahead from now. First it waits, briefly, for the
    /// sounds that new patterns begin with.
    pub fn apply(&self, actions: Vec<Action>) {
        let now = self.moment().cycle;
        let patterns: Vec<ControlPattern> = (actions.iter())
            .filter_map(|action| match action {
                Action::Play { pattern, .. } | Action::Overlay { pattern, .. } => {
                    Some(pattern.started_at(now.clone()))
                }
                Action::Once { pattern, .. } => Some(pattern.rot_r(now.clone())),
                _ => None,
            })
            .collect();
        if !patterns.is_empty() {
            self.load_first_sounds(&patterns, EDIT_PATIENCE);
        }
        let _ = self.stopper.0.send(Message::Actions(actions));
        self.request_sounds(&patterns, NEXT_CYCLES);
    }

    /// What a piece can see of the present.
    pub fn moment(&self) -> Moment {
        self.moment
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()
    }

    /// A way to watch it from another thread.
    pub fn monitor(&self) -> Monitor {
        self.monitor.clone()
    }

    /// A way to stop it from another thread.
    pub fn stopper(&self) -> Stopper {
        self.stopper.clone()
    }

    /// Takes what there is to tell the user, without waiting.
    pub fn notices(&self) -> impl Iterator<Item = Notice> {
        self.notices.try_iter()
    }

    /// Whether it has played its last cycle or been stopped, and has fallen silent.
    pub fn has_finished(&self) -> bool {
        self.control.as_ref().is_none_or(JoinHandle::is_finished)
    }

    /// Fades out, completes the recording, and closes the card.
    ///
    /// # Errors
    /// If the music had ended because it could not go on.
    pub fn finish(&mut self) -> Result<(), PlayError> {
        self.stopper.stop();
        let ended = self.control.take().map_or(Ok(Ok(())), JoinHandle::join);
        if let Some((thread, keep_alive)) = self.outputs.take() {
            drop(keep_alive);
            wait_until(CLOSE_PATIENCE, || thread.is_finished());
        }
        Ok(ended.unwrap_or_else(|_| Err(io::Error::other("the control thread met a bug")))?)
    }

    fn load_first_sounds(&self, patterns: &[ControlPattern], patience: Duration) {
        self.request_sounds(patterns, FIRST_CYCLES);
        wait_until(patience, || self.loader.is_idle());
    }

    fn request_sounds(&self, patterns: &[ControlPattern], cycles: Range<i64>) {
        let mut loader = self.loader.clone();
        loader.refresh();
        let Moment { cycle, inputs, .. } = self.moment();
        let arc = Arc::new(cycles.start, cycles.end).map(|time| time + Time::sam(&cycle));
        for pattern in patterns {
            // A failure here is told when the scheduler meets it.
            let _ = guarded(PREFETCH_STEPS, || {
                pattern.run(&arc, &State::new(&inputs), &mut |event| {
                    if let Some((name, n)) = sound_of(&event.value).filter(|_| event.has_onset()) {
                        loader.prefetch(name, n);
                    }
                    Ok(())
                })
            });
        }
    }
}

impl Drop for Player {
    fn drop(&mut self) {
        let _ = self.finish();
    }
}

pub(crate) fn wait_until(patience: Duration, done: impl Fn() -> bool) {
    let started = Instant::now();
    while !done() && started.elapsed() < patience {
        thread::sleep(Duration::from_millis(1));
    }
}
