//! Keeps one output running at all times: a sound card if there is one, else a silent timer.
//!
//! This has a thread of its own, because opening and closing a card may take any time.

use std::io;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use tidal_transport::Notice;

use super::control::Message;
use super::dropouts::Dropouts;
use super::search::Search;
use super::timer::Timer;
use super::watchdog::{Reading, Watchdog};
use crate::audio::{
    self, CardError, Connection, Layout, MAX_BUFFER, Playing, Status, USUAL_RATE, Wiring, Wishes,
};
use crate::wall::wait_until;

const WATCH_INTERVAL: Duration = Duration::from_millis(20);
/// A card first fills its buffers, and only then shows how its clock stands to the wall clock.
const WARM_UP: Duration = Duration::from_millis(60);
/// The longest that the music waits for the audio input, so that a loop on the first cycle is whole.
const INPUT_PATIENCE: Duration = Duration::from_secs(1);
const SEARCH_INTERVAL: Duration = Duration::from_secs(1);
/// A card that turns up must play silence well for this many readings before it gets the music.
const TRIAL_READINGS: usize = 25;

pub(super) struct Outputs {
    /// Otherwise only the timer runs.
    pub(super) wants_card: bool,
    pub(super) wishes: Wishes,
    /// The frames at a time, if the user has fixed them.
    pub(super) buffer: Option<u32>,
    pub(super) orbit_pairs: Vec<u8>,
    /// Its pairs are left to the card.
    pub(super) wiring: Wiring,
    pub(super) control: Sender<Message>,
    pub(super) notices: Sender<Notice>,
    /// Its sender is dropped to end the thread.
    pub(super) alive: Receiver<()>,
}

impl Outputs {
    pub(super) fn run(mut self) {
        if let Err(error) = self.keep_one_running() {
            let _ = self.control.send(Message::Failed(error));
        }
    }

    fn keep_one_running(&mut self) -> io::Result<()> {
        let rate = self.wishes.rate.unwrap_or(USUAL_RATE);
        if !self.wants_card {
            let (timer, connection) = self.open_timer(rate)?;
            self.hand_over(&timer, connection, 0.0);
            let _ = self.alive.recv();
            return Ok(());
        }
        let mut search = Search::default();
        let (mut output, connection) = self.open_card(&search, 0.0).or_else(|error| {
            self.tell(Notice::NoCard(error.to_string()));
            self.open_timer(rate)
        })?;
        self.sleep(WARM_UP);
        (self.wiring.input.iter()).for_each(|line| wait_until(INPUT_PATIENCE, || line.is_heard()));
        self.hand_over(&output, connection, 0.0);
        // Seconds from the first output's first frame to the present one's.
        let mut epoch = 0.0;
        loop {
            self.wishes.earlier_rate = Some(output.rate);
            let next = match output.caller {
                Caller::Card(..) => self.watch(&mut output, &mut search).transpose()?,
                Caller::Timer { .. } => self.look_for_card(&output, &mut search),
            };
            let Some((next, connection)) = next else {
                return Ok(());
            };
            epoch += output.position() - next.reading().played;
            self.hand_over(&next, connection, epoch);
            output = next;
        }
    }

    /// Gives a timer once the card is lost, or none when it is time to end.
    fn watch(
        &self,
        output: &mut Output,
        search: &mut Search,
    ) -> Option<io::Result<(Output, Connection)>> {
        let mut dropouts = Dropouts::default();
        while self.sleep(WATCH_INTERVAL) {
            let (is_sound, wall) = (output.is_sound(), output.reading().wall);
            let Caller::Card(layout, playing) = &mut output.caller else {
                return None;
            };
            if !is_sound {
                search.lose(layout.host, wall);
                self.tell(Notice::CardLost);
                return Some(self.open_timer(output.rate));
            }
            if dropouts.are_too_many(wall, output.status.dropouts()) && self.buffer.is_none() {
                let larger = (2 * playing.buffer()).min(MAX_BUFFER);
                if larger > playing.buffer() && playing.resize(larger) {
                    search.keep_buffer(playing.buffer());
                    self.tell(Notice::LargerBuffer(playing.buffer()));
                }
            }
        }
        None
    }

    /// Gives none when it is time to end.
    fn look_for_card(&self, timer: &Output, search: &mut Search) -> Option<(Output, Connection)> {
        while self.sleep(SEARCH_INTERVAL) {
            let Ok((mut output, connection)) = self.open_card(search, timer.reading().wall) else {
                search.find_none();
                continue;
            };
            let mut good = 0;
            while good < TRIAL_READINGS && self.sleep(WATCH_INTERVAL) && output.is_sound() {
                good += usize::from(output.watchdog.is_content());
            }
            if good == TRIAL_READINGS {
                return Some((output, connection));
            }
            search.fail_trial();
        }
        None
    }

    /// `waited` is the seconds since there last was a card.
    fn open_card(&self, search: &Search, waited: f64) -> Result<(Output, Connection), CardError> {
        let open = |wishes: &Wishes| {
            let card = audio::find(wishes, |host| search.allows(host, waited))?;
            let layout = card.layout().clone();
            let (mut callback, connection) =
                audio::connect(layout.rate, self.wiring_on(layout.pairs));
            callback.route_orbits(&self.orbit_pairs);
            let playing = card.play(self.buffer.or(search.buffer(layout.host)), callback)?;
            let output = Output::new(Caller::Card(layout, playing), &connection);
            Ok((output, connection))
        };
        // The mix on two channels is better than no sound.
        open(&self.wishes).or_else(|error| match error {
            CardError::Refused(_) | CardError::Format(_) if self.wishes.pairs > 1 => {
                open(&Wishes {
                    pairs: 1,
                    ..self.wishes.clone()
                })
            }
            other => Err(other),
        })
    }

    /// Without the pairs for a ring of speakers, sounds are panned over two.
    fn wiring_on(&self, pairs: u8) -> Wiring {
        Wiring {
            pairs: pairs.into(),
            speakers: if pairs > 0 { self.wiring.speakers } else { 0 },
            ..self.wiring.clone()
        }
    }

    fn open_timer(&self, rate: u32) -> io::Result<(Output, Connection)> {
        let (callback, connection) = audio::connect(rate, self.wiring_on(0));
        let _running = Timer::start(callback, rate)?;
        let output = Output::new(Caller::Timer { _running }, &connection);
        Ok((output, connection))
    }

    fn hand_over(&self, output: &Output, connection: Connection, epoch: f64) {
        let _ = (self.control).send(Message::Output(Box::new(connection), epoch));
        let Caller::Card(layout, playing) = &output.caller else {
            return;
        };
        let (name, rate, buffer) = (layout.name.clone(), layout.rate, playing.buffer());
        let pairs = self.wishes.pairs;
        let differs = |wish: Option<u32>, got| wish.is_some_and(|wish| wish != got);
        let notices = [
            Some(Notice::Card { name, rate }),
            (pairs > layout.pairs.max(1)).then(|| match self.wiring.speakers {
                ..=2 => Notice::TooFewChannels(2 * u16::from(pairs)),
                speakers => Notice::TooFewSpeakers(speakers as u16),
            }),
            layout.connected.map(Notice::Unconnected),
            differs(self.wishes.rate, rate).then_some(Notice::OtherRate(rate)),
            differs(self.buffer, buffer).then_some(Notice::OtherBuffer(buffer)),
        ];
        notices.into_iter().flatten().for_each(|it| self.tell(it));
    }

    fn tell(&self, notice: Notice) {
        let _ = self.notices.send(notice);
    }

    /// Gives false, at once, when it is time to end.
    fn sleep(&self, time: Duration) -> bool {
        self.alive.recv_timeout(time) == Err(RecvTimeoutError::Timeout)
    }
}

/// What calls the callback, until it is dropped.
enum Caller {
    Card(Layout, Box<dyn Playing>),
    Timer { _running: Timer },
}

/// A card or a timer, and how it has kept time.
struct Output {
    caller: Caller,
    status: Arc<Status>,
    rate: u32,
    started: Instant,
    watchdog: Watchdog,
}

impl Output {
    fn new(caller: Caller, connection: &Connection) -> Self {
        Self {
            caller,
            status: connection.status.clone(),
            rate: connection.engine.rate(),
            started: Instant::now(),
            watchdog: Watchdog::default(),
        }
    }

    fn reading(&self) -> Reading {
        Reading {
            wall: self.started.elapsed().as_secs_f64(),
            played: self.status.frames() as f64 / f64::from(self.rate),
            errors: self.status.errors(),
        }
    }

    /// Takes a reading, and tells whether the card is still to be trusted.
    fn is_sound(&mut self) -> bool {
        !self.status.is_gone() && self.watchdog.accepts(self.reading())
    }

    /// Seconds since its first frame, by the wall clock from where a card went wrong.
    fn position(&self) -> f64 {
        match self.caller {
            Caller::Card(..) => self.watchdog.expected(self.reading().wall),
            Caller::Timer { .. } => self.reading().played,
        }
    }
}
