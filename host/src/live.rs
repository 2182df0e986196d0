//! Plays a scheduler in real time.

mod bar;
mod callback;
mod card;
mod control;
mod external;
mod inbox;
#[cfg_attr(not(feature = "link"), path = "live/no_link.rs")]
mod link;
mod outputs;
mod playback;
mod recorder;
mod settings;
mod voice_limit;
mod watchdog;

use std::io;
use std::ops::Range;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc as Shared, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use tidal_action::{Action, Moment};
use tidal_pattern::{Arc, ControlPattern, State, Time};
use tidal_sampler::{Library, Loader};
use tidal_transport::{Notice, QUERY_STACK_BYTES, Scheduler, Transport, guarded, sound_of};

use crate::monitor::Monitor;
use crate::wall::wait_until;
pub(crate) use card::cards;
use control::{Control, Message};
use external::External;
use inbox::Inbox;
use outputs::Outputs;
use recorder::Recorder;
pub use settings::{Listen, PlaySettings};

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
        let transport = Transport::new(scheduler);
        let patterns = transport.patterns();
        player.load_first_sounds(&patterns, START_PATIENCE);

        let (keep_alive, alive) = mpsc::channel();
        let inbox = Inbox::new(&settings, notify.clone())?;
        let external = External::new(&settings, &inbox, player.monitor(), notify.clone())?;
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
            transport,
            inbox,
            loader: player.loader.clone(),
            recorder,
            external,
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
            .filter_map(|action| new_pattern(action, &now))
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

/// The pattern that `action` starts at the cycle `now`, if it starts one.
fn new_pattern(action: &Action, now: &Time) -> Option<ControlPattern> {
    if let Action::Play { pattern, .. } | Action::Overlay { pattern, .. } = action {
        Some(pattern.started_at(now.clone()))
    } else if let Action::Once { pattern, .. } = action {
        Some(pattern.rot_r(now.clone()))
    } else {
        None
    }
}
