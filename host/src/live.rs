//! Plays a scheduler in real time.

mod bar;
mod chores;
mod control;
mod dropouts;
mod external;
mod inbox;
mod inputs;
mod keeper;
#[cfg_attr(not(feature = "link"), path = "live/no_link.rs")]
mod link;
mod midi_clock;
mod outputs;
mod playback;
mod prefetch;
mod recorder;
mod saving;
mod search;
mod settings;
mod timer;
mod watchdog;

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc as Shared, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use tidal_action::{Action, Moment};
use tidal_graph::Graph;
use tidal_pattern::Time;
use tidal_sampler::{Library, Loader};
use tidal_transport::{Batch, Fact, Notice, QUERY_STACK_BYTES, Scheduler, Transport};

use crate::audio::{Line, Wiring};
use crate::monitor::Monitor;
use crate::wall::wait_until;
use chores::Chores;
use control::{Control, Message};
use external::External;
use inbox::Inbox;
use inputs::Inputs;
use keeper::Keeper;
use outputs::Outputs;
use prefetch::{FIRST_CYCLES, NEXT_CYCLES, Prefetch};
use recorder::Recorder;
use saving::Saving;
pub use settings::{Listen, PlaySettings};

/// The longest that the start of a piece, and an edit, wait for their sounds.
const START_PATIENCE: Duration = Duration::from_secs(3);
const EDIT_PATIENCE: Duration = Duration::from_millis(500);
/// The longest wait for a card to close.
const CLOSE_PATIENCE: Duration = Duration::from_secs(1);

/// The most actions at one instant. The control thread can do nothing else while it carries them out.
const MAX_ACTIONS: usize = 4096;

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
    notify: Sender<Notice>,
    loader: Mutex<Loader>,
    moment: Shared<Mutex<Moment>>,
    monitor: Monitor,
    /// Whether the sound goes to SuperDirt, and the user has yet to be told what that means for graphs.
    warns_of_graphs: AtomicBool,
    control: Option<JoinHandle<io::Result<()>>>,
    /// The threads that own the card and the input. Each ends when its sender is dropped.
    devices: Vec<(JoinHandle<()>, Sender<()>)>,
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
        mut scheduler: Scheduler,
        library: Library,
        settings: PlaySettings,
    ) -> Result<Self, PlayError> {
        let (notify, notices) = mpsc::channel();
        let (sender, messages) = mpsc::channel();
        let recorder = (settings.record.as_ref()).map(|path| Recorder::start(path, notify.clone()));
        let recorder = recorder.transpose().map_err(PlayError::Record)?;
        let loader = Loader::spawn(scheduler.take_library().unwrap_or(library))?;
        let mut player = Self {
            stopper: Stopper(sender.clone()),
            notices,
            notify: notify.clone(),
            loader: Mutex::new(loader.clone()),
            moment: Shared::new(Mutex::new(scheduler.moment())),
            monitor: Monitor::default(),
            warns_of_graphs: settings.superdirt.is_some().into(),
            control: None,
            devices: Vec::new(),
        };
        let line = player.open_input(&settings)?;
        player.ready_graphs(&Vec::from_iter(scheduler.graphs()), START_PATIENCE);
        let mut transport = Transport::new(scheduler);
        let midi_sounds = Vec::from_iter(settings.for_midi().sounds.into_iter().map(|it| it.0));
        if !midi_sounds.is_empty() {
            transport.carry_out(Fact::MidiSounds(midi_sounds));
        }
        player
            .monitor
            .update(|| transport.snapshot(-settings.lookahead));
        let mut prefetch = Prefetch::new(loader.clone(), transport.patterns(), player.moment());
        prefetch.load(FIRST_CYCLES, START_PATIENCE);

        let keeper = (settings.input_beside.clone().filter(|_| line.is_some()))
            .map(|beside| Keeper::start(beside, sender.clone(), notify.clone()))
            .transpose()?;
        let (keep_alive, alive) = mpsc::channel();
        let chores = Chores::start()?;
        let inbox = Inbox::new(&settings, chores.clone(), player.monitor(), notify.clone())?;
        let external = External::new(
            &settings,
            &inbox,
            chores.clone(),
            player.monitor(),
            notify.clone(),
        )?;
        let outputs = Outputs {
            wants_card: settings.superdirt.is_none(),
            wishes: settings.for_card(),
            buffer: settings.fixed_buffer(),
            orbit_pairs: settings.orbit_pairs.clone(),
            wiring: Wiring {
                pairs: 0,
                speakers: settings.speakers.into(),
                input: line,
                is_recorded: recorder.is_some(),
                keeps_input: keeper.is_some(),
            },
            control: sender,
            notices: notify.clone(),
            alive,
        };
        let control = Control {
            transport,
            inbox,
            chores,
            suggestions: 0,
            saving: Saving::new(settings.loops.clone(), notify.clone())?,
            warns_of_mixer: settings.superdirt.is_some(),
            loader,
            recorder,
            keeper,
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
        (player.devices).push((thread("outputs").spawn(|| outputs.run())?, keep_alive));
        prefetch.load(NEXT_CYCLES, Duration::ZERO);
        Ok(player)
    }

    fn open_input(&mut self, settings: &PlaySettings) -> io::Result<Option<Shared<Line>>> {
        let Some(wishes) = settings.for_input() else {
            return Ok(None);
        };
        let (keep_alive, alive) = mpsc::channel();
        let line = Line::new(settings.latency + settings.input_latency);
        let inputs = Inputs {
            wishes,
            line: line.clone(),
            notices: self.notify.clone(),
            alive,
        };
        let thread = thread::Builder::new().name("inputs".into());
        self.devices
            .push((thread.spawn(|| inputs.run())?, keep_alive));
        Ok(Some(line))
    }

    /// Carries out `actions` at one instant, a look-ahead from now. First it waits, briefly, for the
    /// sounds that new patterns begin with. More than 4,096 actions are refused, with a notice.
    pub fn apply(&self, actions: Vec<Action>) {
        self.apply_batch(actions.into());
    }

    /// The same, at the next multiple of `period` cycles and after any actions that wait already. Without a
    /// period, and for a hush that plays nothing new, all of them are carried out at once.
    pub fn launch(&self, actions: Vec<Action>, period: Option<Time>) {
        self.launch_all(vec![actions.into()], period);
    }

    /// Like [`apply`](Self::apply), for actions that may come from an edit.
    #[doc(hidden)]
    pub fn apply_batch(&self, batch: Batch) {
        if let Some(prefetch) = self.prepare(&batch.actions, self.moment()) {
            self.hand_over(Message::Fact(Fact::Apply(batch)), prefetch);
        }
    }

    /// Like [`launch`](Self::launch), for several batches together.
    #[doc(hidden)]
    pub fn launch_all(&self, batches: Vec<Batch>, period: Option<Time>) {
        let actions = Vec::from_iter(batches.iter().flat_map(|it| it.actions.iter().cloned()));
        if let Some(prefetch) = self.prepare(&actions, self.moment()) {
            drop(actions);
            self.hand_over(Message::Launch(batches, period), prefetch);
        }
    }

    /// Loads the sounds for `actions` that a replay will carry out so many `cycles` from now.
    #[doc(hidden)]
    pub fn expect(&self, actions: &[Action], cycles: &Time) {
        let mut moment = self.moment();
        moment.cycle = &moment.cycle + cycles;
        (self.prepare(actions, moment).iter_mut())
            .for_each(|it| it.load(NEXT_CYCLES, Duration::ZERO));
    }

    /// Waits, briefly, for the sounds that `actions` begin with. Gives none if they are too many.
    fn prepare(&self, actions: &[Action], moment: Moment) -> Option<Prefetch> {
        if actions.len() > MAX_ACTIONS {
            let _ = self.notify.send(Notice::TooManyActions(MAX_ACTIONS));
            return None;
        }
        self.ready_graphs(&prefetch::new_graphs(actions), EDIT_PATIENCE);
        let patterns = prefetch::new_patterns(actions, &moment.cycle);
        let mut prefetch = Prefetch::new(self.fresh_loader(), patterns, moment);
        prefetch.load(FIRST_CYCLES, EDIT_PATIENCE);
        Some(prefetch)
    }

    fn hand_over(&self, message: Message, mut prefetch: Prefetch) {
        let _ = self.stopper.0.send(message);
        prefetch.load(NEXT_CYCLES, Duration::ZERO);
    }

    fn ready_graphs(&self, graphs: &[&Shared<Graph>], patience: Duration) {
        if !graphs.is_empty() {
            prefetch::ready_graphs(&self.fresh_loader(), graphs, patience);
            if self.warns_of_graphs.swap(false, Ordering::Relaxed) {
                let _ = self.notify.send(Notice::GraphsElsewhere);
            }
        }
    }

    /// The loader that is kept here is brought up to date too, so that it lets go of older samples.
    fn fresh_loader(&self) -> Loader {
        let mut loader = self.loader.lock().unwrap_or_else(PoisonError::into_inner);
        loader.refresh();
        loader.clone()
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
        for (thread, keep_alive) in self.devices.drain(..) {
            drop(keep_alive);
            wait_until(CLOSE_PATIENCE, || thread.is_finished());
        }
        Ok(ended.unwrap_or_else(|_| Err(io::Error::other("the control thread met a bug")))?)
    }
}

impl Drop for Player {
    fn drop(&mut self) {
        let _ = self.finish();
    }
}
