//! A journal of each version, which every later program must play as the first did.

use tidal_action::Action;
use tidal_journal::{JournalError, Set};
use tidal_pattern::Time;
use tidal_sampler::Library;
use tidal_transport::Fact;

use crate::{notes, replayed};

const VERSION_1: &str = include_str!("version-1.journal");

const CUES: [&str; 18] = [
    "0 1 kick:0 1",
    "0.5 1 kick:0 1",
    // Twice as fast, and from the middle with the knob at a half.
    "1 1 kick:0 1",
    "1.25 1 kick:0 1",
    "1.5 1 kick:0 0.5",
    "1.75 1 kick:0 0.5",
    // A step back, and one forward.
    "2 1 kick:0 0.5",
    "2.5 1 kick:0 0.5",
    "2.75 1 kick:0 0.5",
    // A cycle after what `getnow` gave. The tempo has doubled, and stream 1 is muted.
    "3.3125 late bell:7 1",
    // After a delay of 0.25 s, and with a nudge of 0.125 s.
    "3.875 1 kick:0 0.5",
    "4 1 kick:0 0.5",
    // One is skipped, and two are silent.
    "4.25 1 kick:0 0.5",
    "4.625 1 kick:0 0.5",
    "4.75 1 kick:0 0.5",
    // The line that an editor has sent, until the panic.
    "4.75 4 chime:0 1",
    "4.861111111111111 4 level:0 1",
    "4.972222222222222 4 synth:0 1",
];

#[test]
fn version_1_plays_what_it_played() {
    for text in [VERSION_1.to_owned(), VERSION_1.replace('\n', "\r\n")] {
        let set = Set::of_bytes(text.as_bytes()).unwrap();
        assert!(set.flaw.is_none(), "{:?}", set.flaw);
        let (transport, cues) = replayed(&set);
        assert_eq!(cues, CUES);
        let now = transport.snapshot(5.75);
        assert_eq!((now.cycle, now.volume, now.lanes.len()), (101.0, 0.5, 0));
    }
}

#[test]
fn version_1_tells_of_its_set_and_its_samples() {
    let mut set = Set::of_bytes(VERSION_1.as_bytes()).unwrap();
    assert_eq!(
        (set.time(), set.piece()),
        ("2026-10-03 21:30:00 +02:00", Some("live.tidal"))
    );
    assert_eq!(
        (&set.cycles, set.fade, set.output),
        (&Time::integer(7), Some(5.6), Some((44_100, 2)))
    );
    assert_eq!(
        (set.changes, &set.input_delays[..]),
        (8, &[(0.0, 0.025)][..])
    );
    let faults = set.find_samples(Library::built_in()).into_iter();
    let faults = faults.map(|it| format!("{:?} {} {}", it.sound, it.path.display(), it.is_missing));
    assert_eq!(
        Vec::from_iter(faults),
        [
            "None /home/you/gone.wav true",
            "Some(\"kick:0\") /home/you/samples/kick/a.wav true"
        ]
    );
    let (mut has_kick, mut of_rig) = (Vec::new(), Vec::new());
    for dated in set.replay(notes).unwrap() {
        match dated.fact {
            Fact::Library(library) => has_kick.push(matches!(
                library.provider("kick"),
                Some(tidal_sampler::Provider::Folder(_))
            )),
            Fact::Apply(batch) => {
                for action in batch.actions {
                    assert!(!matches!(action, Action::Link(_)));
                    if let Action::Rig(rig) = action {
                        let built = rig.synths.iter().filter(|(_, built)| built.is_ok());
                        of_rig.extend(built.map(|it| it.0).chain(rig.aliases.keys()).cloned());
                    }
                }
            }
            _ => {}
        }
    }
    assert_eq!(has_kick, [true, false]);
    assert_eq!(of_rig, ["bell", "level", "chime"]);
}

#[test]
fn cut_off_at_any_byte_it_opens_up_to_its_last_whole_entry() {
    let start = VERSION_1.find("text ").unwrap();
    let mut cycles = Time::ZERO;
    for length in 0..=VERSION_1.len() {
        let (text, set) = (
            &VERSION_1[..length],
            Set::of_bytes(&VERSION_1.as_bytes()[..length]),
        );
        let Ok(set) = set else {
            assert!(length < start);
            continue;
        };
        let is_whole = text.ends_with('\n') && !VERSION_1[length..].starts_with('|');
        assert!(
            matches!(
                (is_whole, &set.flaw),
                (true, None) | (false, Some(JournalError::CutOff(_)))
            ),
            "{text}"
        );
        let whole_lines = text[..text.rfind('\n').unwrap()].lines();
        let last = whole_lines
            .rev()
            .find_map(|line| line.strip_prefix("at ")?.split(' ').next());
        cycles = last.map_or(cycles, |it| it.parse().unwrap());
        assert_eq!(set.cycles, cycles);
        if length % 97 == 0 {
            let cues = replayed(&set).1;
            assert!(
                cues.iter().zip(CUES).all(|(cue, expected)| cue == expected),
                "{text}"
            );
        }
    }
}
