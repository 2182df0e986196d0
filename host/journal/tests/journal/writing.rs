//! What a journal makes of a set, and of a disk that fills or hangs.

use std::io::{self, ErrorKind, Write};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use tidal_action::{Action, Source};
use tidal_journal::{Code, Edit, Journal, Set, Trouble};
use tidal_lang::Options;
use tidal_pattern::{Pattern, Time};
use tidal_transport::{Cue, Fact, Scheduler, Transport};

use crate::{cue_as_text, replayed};

/// Its bytes, and how many it has room for. Whoever holds the lock makes it hang.
#[derive(Clone)]
struct Disk(Arc<Mutex<(Vec<u8>, usize)>>);

impl Write for Disk {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (written, room) = &mut *self.0.lock().unwrap();
        match bytes.len().min(*room - written.len()) {
            0 => Err(ErrorKind::StorageFull.into()),
            count => written.write(&bytes[..count]),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct Performance {
    disk: Disk,
    journal: Journal,
    code: Code,
    transport: Transport,
    cues: Vec<String>,
}

impl Performance {
    fn with_room(bytes: usize) -> Self {
        let (disk, mut journal) = (
            Disk(Arc::new(Mutex::new((Vec::new(), bytes)))),
            Journal::default(),
        );
        let mut scheduler = Scheduler::new();
        scheduler.keep_log(journal.log());
        let code = Code::new(Options::default(), Some(&journal));
        journal.open(disk.clone(), Default::default()).unwrap();
        Self {
            disk,
            journal,
            code,
            transport: Transport::new(scheduler),
            cues: Vec::new(),
        }
    }

    fn run(&mut self, code: &str, period: Option<Time>) {
        let moment = self.transport.scheduler().moment();
        let mut edited = self
            .code
            .edit(Edit::Run(Source::new("input", code)), moment);
        self.transport.launch_all(vec![edited.take_batch()], period);
    }

    fn play_on(&mut self, seconds: f64) {
        let now = self.transport.scheduler().seconds();
        (self.transport).advance(now, now + seconds, &mut |cue: &Cue| {
            self.cues.push(cue_as_text(cue))
        });
    }

    fn finish(&mut self) -> String {
        self.transport.log_stop();
        self.journal.close();
        String::from_utf8(self.disk.0.lock().unwrap().0.clone()).unwrap()
    }

    #[track_caller]
    fn assert_replays(&mut self) {
        let text = self.finish();
        assert_eq!(
            replayed(&Set::of_bytes(text.as_bytes()).unwrap()).1,
            self.cues,
            "{text}"
        );
    }
}

#[test]
fn another_programs_clock_and_held_changes_replay_to_the_last_bit() {
    let mut set = Performance::with_room(usize::MAX);
    set.run(
        "d1 $ s \"a*7\" # gain (cF 1 \"knob\") # nCount \"tally\"",
        None,
    );
    for turn in 1..200 {
        let wobble = (f64::from(turn) * 1.7).sin();
        match turn % 9 {
            0 => set.transport.adopt_tempo(1.0 + wobble / 3.0),
            1 => set.transport.delay(wobble / 97.0),
            2 => set
                .transport
                .skip_to(set.transport.scheduler().seconds() + 0.1),
            3 => set.transport.carry_out(Fact::Silent(turn % 4 == 0)),
            4 => drop(
                set.transport
                    .apply([Action::SetCycle(Time::new(turn.into(), 7))]),
            ),
            5 => drop(set.transport.apply([Action::SetInput(
                "knob".into(),
                Pattern::pure(wobble.into()),
            )])),
            6 => set.run(
                &format!("xfadeIn 2 1 $ s \"b*{turn}\""),
                Some(Time::new(1, 3)),
            ),
            7 => set.run("once $ s \"<c d e>*5\"", Some(Time::ONE)),
            _ => set.run("getnow >>= \\now -> d3 $ pure now ~> s \"f g\"", None),
        }
        set.play_on(0.11);
    }
    assert!(set.cues.len() > 1000);
    set.assert_replays();
}

#[test]
fn a_gap_that_the_machine_made_is_not_replayed() {
    let mut set = Performance::with_room(usize::MAX);
    set.run("setcps 1\nd1 $ s \"a\"", None);
    set.transport.advance(2.5, 2.75, &mut |_: &Cue| {});
    set.play_on(1.0);
    assert_eq!(set.cues, ["3 1 a:0 1"]);
    assert_eq!(
        replayed(&Set::of_bytes(set.finish().as_bytes()).unwrap())
            .1
            .len(),
        4
    );
}

#[test]
fn of_a_flood_of_control_input_only_what_counts_is_written() {
    let mut set = Performance::with_room(usize::MAX);
    set.run("d1 $ s \"a*8\" # gain (cF 1 \"knob\")", None);
    let disk = set.disk.clone();
    let hanging = disk.0.lock().unwrap();
    for step in 0..10_000 {
        (set.transport).apply([Action::SetInput(
            "knob".into(),
            Pattern::pure(f64::from(step).into()),
        )]);
        if step % 1000 == 0 {
            set.play_on(0.25);
        }
    }
    drop(hanging);
    set.assert_replays();
    assert!(set.finish().lines().count() < 100);
}

#[test]
fn what_a_full_disk_has_refused_is_written_once_there_is_room() {
    let mut set = Performance::with_room(200);
    set.run("d1 $ s \"a*3\"", None);
    set.play_on(2.0);
    let mut troubles = Vec::new();
    while troubles.is_empty() {
        thread::sleep(Duration::from_millis(5));
        troubles.extend(set.journal.troubles());
    }
    set.run("d2 $ s \"b*2\"", None);
    set.play_on(2.0);
    set.disk.0.lock().unwrap().1 = usize::MAX;
    set.assert_replays();
    troubles.extend(set.journal.troubles());
    assert!(
        matches!(troubles[..], [Trouble::Unwritable(_), Trouble::Mended]),
        "{troubles:?}"
    );
}

#[test]
fn a_disk_that_hangs_holds_up_nothing_and_fills_no_memory() {
    let mut set = Performance::with_room(usize::MAX);
    set.run("d1 $ s \"a*3\"", None);
    let disk = set.disk.clone();
    let hanging = disk.0.lock().unwrap();
    while set.journal.troubles().next().is_none() {
        (0..10_000).for_each(|_| set.transport.delay(0.0));
        set.play_on(0.1);
    }
    set.run("d2 $ s \"b\"", None);
    drop(hanging);
    let text = set.finish();
    assert!(text.contains("a*3") && !text.contains("d2") && !text.contains("stop"));
}
