//! The stage, drawn from a scheduler that has no wall clock.

mod picture;

use std::path::Path;
use std::{env, fs};

use insta::assert_snapshot;
use ratatui::buffer::Buffer;
use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier};
use tidal_host::{Scheduler, Snapshot};
use tidal_journal::{Code, Edit};
use tidal_lang::{Action, Options, Source, Update};

use super::keys::{self, Request};
use super::levels::Levels;
use super::muting::{MuteKey, Muting};
use super::state::StageState;
use super::view::View;
use crate::terminal::{self, Message, Subject};

const EXAMPLE: &str = include_str!("../../examples/live.tidal");
const TRIO: &str = "d1 $ s \"bd sn\"\n\nd2 $ s \"hh*4\"\n\nd3 $ s \"arpy\"\n";

/// All that a stage does, on one thread. The tempo is a cycle a second unless the piece sets it.
struct TestStage {
    code: Code,
    scheduler: Scheduler,
    seconds: f64,
    levels: Vec<f32>,
    state: StageState,
    muting: Muting,
    faders: Levels,
    view: View,
    has_quit: bool,
}

fn source(text: &str) -> Source {
    let tempo = if text.contains("setcps") {
        ""
    } else {
        "\n\nsetcps 1\n"
    };
    Source::new("live.tidal", &format!("{text}{tempo}"))
}

impl TestStage {
    fn new(text: &str) -> Self {
        let mut stage = Self {
            code: Code::new(Options::default(), None),
            scheduler: Scheduler::new(),
            seconds: 0.0,
            levels: Vec::new(),
            state: StageState::default(),
            muting: Muting::default(),
            faders: Levels::default(),
            view: View::new("live.tidal", true),
            has_quit: false,
        };
        let update = stage.edit(Edit::Save(source(text)));
        stage.apply(update);
        stage
    }

    fn edit(&mut self, edit: Edit) -> Update {
        self.code.edit(edit, self.scheduler.moment()).update
    }

    fn apply(&mut self, update: Update) {
        self.scheduler.apply(update.actions);
        for diagnostic in update.diagnostics {
            (self.state).post(Message::Diagnostic(diagnostic, Subject::Text));
        }
    }

    fn save(&mut self, text: &str) -> &mut Self {
        let mut update = self.edit(Edit::Save(source(text)));
        let remaining = tidal_lang::check(source(text), Options::default());
        self.state.forget_failures(&update.actions);
        self.state.mend(remaining);
        update.actions.extend(self.muting.follow(&update.actions));
        self.apply(update);
        self
    }

    fn at(&mut self, seconds: f64) -> &mut Self {
        self.seconds = seconds;
        self.scheduler.advance(seconds + 0.1, |_| {});
        for notice in self.scheduler.notices() {
            terminal::messages_of(&notice)
                .into_iter()
                .for_each(|message| self.state.post(message));
        }
        self
    }

    fn press(&mut self, key: impl Into<KeyEvent>) -> &mut Self {
        let lanes = self.snapshot().lanes;
        match keys::press(key.into(), &mut self.state, &lanes) {
            Some(Request::Muting(key)) => self.scheduler.apply(self.muting.press(key, &lanes)),
            Some(Request::Level(key)) => {
                let mut snapshot = self.snapshot();
                self.scheduler.apply(self.faders.press(key, &mut snapshot));
            }
            Some(Request::Step { back }) => {
                let update = self.edit(if back { Edit::Back } else { Edit::Forward });
                self.apply(update);
            }
            Some(Request::Quit) => self.has_quit = true,
            Some(Request::Quantise) | None => {}
        }
        self
    }

    fn type_in(&mut self, keys: &str) -> &mut Self {
        (keys.chars()).fold(self, |stage, key| stage.press(KeyCode::Char(key)))
    }

    fn snapshot(&self) -> Snapshot {
        let mut snapshot = self.scheduler.snapshot(self.seconds);
        snapshot.levels[..self.levels.len()].copy_from_slice(&self.levels);
        snapshot.mix_level = self.levels.iter().copied().fold(0.0, f32::max);
        snapshot
    }

    fn heard(&self) -> String {
        let lanes = self.snapshot().lanes;
        let heard = lanes.iter().filter(|lane| lane.audible);
        heard.map(|lane| lane.stream.as_str()).collect()
    }

    fn buffer(&mut self, width: u16, height: u16) -> Buffer {
        let mut buffer = Buffer::empty(Rect::new(0, 0, width, height));
        self.state.is_hushed = self.muting.is_hushed();
        self.view.draw(&self.snapshot(), &self.state, &mut buffer);
        buffer
    }

    fn screen(&mut self, width: u16, height: u16) -> String {
        let buffer = self.buffer(width, height);
        let rows = buffer.content.chunks(width.into()).map(|row| {
            let text: String = row.iter().map(|cell| cell.symbol()).collect();
            text.trim_end().to_owned() + "\n"
        });
        rows.collect()
    }

    fn lit(&mut self, width: u16, height: u16) -> String {
        let buffer = self.buffer(width, height);
        let light = Modifier::UNDERLINED | Modifier::REVERSED;
        let lit = (buffer.content.iter()).filter(|cell| cell.modifier.intersects(light));
        lit.map(|cell| cell.symbol()).collect()
    }
}

fn crowd(count: usize) -> String {
    (1..=count)
        .map(|n| format!("p {n} $ s \"bd*{}\"\n\n", n % 4 + 1))
        .collect()
}

#[test]
fn the_example() {
    let mut stage = TestStage::new(EXAMPLE);
    stage.levels = vec![1.0, 0.1, 0.25, 0.01];
    stage
        .state
        .post(Message::Remark("stream 2 plays line 11".into()));
    stage
        .state
        .post(Message::Warning("the sound card is lost".into()));
    assert_snapshot!(stage.at(10.1).type_in("3m").screen(80, 24));
}

#[test]
fn a_small_screen() {
    assert_snapshot!(TestStage::new(EXAMPLE).at(10.1).screen(44, 10));
}

#[test]
fn the_list_of_keys() {
    let mut stage = TestStage::new(TRIO);
    assert_snapshot!(stage.type_in("?").screen(80, 22));
    assert!(stage.type_in("?").screen(80, 22).contains("bd sn"));
}

#[test]
fn keys_move_the_volume_a_fader_and_the_tempo() {
    let mut stage = TestStage::new(TRIO);
    stage
        .type_in("-----+2")
        .press(KeyCode::Left)
        .press(KeyCode::Left);
    let screen = stage.type_in(">><>").at(1.0).screen(80, 24);
    for words in ["volume -4 dB", "› d2 -2", "242 bpm"] {
        assert!(screen.contains(words), "{screen}");
    }
    assert!((stage.snapshot().volume - 0.631).abs() < 1e-3);
    assert_eq!(stage.type_in("0").snapshot().lanes[1].fader, 1.0);
}

#[test]
fn the_mixer_shows_the_limiter_the_input_and_what_acts_on_everything() {
    let mut stage = TestStage::new(TRIO);
    stage.save(&format!(
        "{TRIO}\nall (fast 2\n  . rev)\n\nmaster $ lpf 500"
    ));
    let mut snapshot = stage.snapshot();
    (snapshot.mix_level, snapshot.limiting, snapshot.input_level) = (1.4, 2.9, Some(0.06));
    assert_eq!(
        super::panels::mixer(&snapshot).to_string(),
        "mix ■■■■■■■■■■■■ limit -3  volume 0 dB  in ■■■···  all (fast 2 . rev)  master"
    );
}

#[test]
fn keys_step_through_what_has_played_and_leave_the_mutes() {
    let mut stage = TestStage::new("d1 $ s \"a\"");
    let state = |stage: &mut TestStage, keys: &str| {
        let now = stage.type_in(keys).snapshot();
        let sounds = now
            .lanes
            .iter()
            .map(|it| it.origin.text().split('"').nth(1).unwrap());
        format!("{} {}", String::from_iter(sounds), now.cps)
    };
    stage.save("d1 $ s \"b\"\n\nd2 $ s \"c\"");
    stage.save("d1 $ s \"b\"\n\nd2 $ s \"c\"\n\nmute 2");
    stage.save("d2 $ s \"c\"\n\nmute 2\n\nsetcps 2");
    let steps = ["", "[", "[", "[", "]", "]]", "[["].map(|keys| state(&mut stage, keys));
    assert_eq!(steps, ["c 2", "bc 1", "a 1", "a 1", "bc 1", "c 2", "a 1"]);
    stage.save("d2 $ s \"c\"\n\nmute 2\n\nsetcps 2\n\nd3 $ s \"d\"");
    assert_eq!(
        ["]", "["].map(|keys| state(&mut stage, keys)),
        ["ad 1", "c 2"]
    );
    assert_eq!(stage.heard(), "");
}

#[test]
fn it_counts_down_to_a_launch_and_to_a_jump() {
    let mut stage = TestStage::new(TRIO);
    stage.at(1.0).save(&TRIO.replace("d2 $", "jumpMod 2 4 $"));
    assert!(stage.at(1.5).screen(80, 24).contains("d2 ▸2.5"));
    assert!(!stage.at(4.1).screen(80, 24).contains('▸'));
    let mut snapshot = stage.snapshot();
    stage.state.period = Some(8.into());
    let footer = |snapshot: &Snapshot| super::panels::footer(&stage.state, snapshot, 0).to_string();
    assert!(footer(&snapshot).starts_with("quantise 8 "));
    snapshot.launch = Some(8.0);
    assert!(footer(&snapshot).starts_with("Launch in 3.9 "));
}

#[test]
fn a_crowd_of_streams_follows_the_selection() {
    let mut stage = TestStage::new(&crowd(256));
    assert_snapshot!(
        stage
            .at(1.3)
            .type_in(&"j".repeat(300))
            .type_in("ks")
            .screen(80, 12)
    );
    assert_eq!(stage.heard(), "255");
}

#[test]
fn an_error_in_a_long_line() {
    let long = format!("\"{}\" # gian 0.5", "bd sn ".repeat(14));
    let mut stage = TestStage::new(TRIO);
    stage.at(1.3).save(&TRIO.replace("\"hh*4\"", &long));
    assert_snapshot!(stage.screen(80, 24));
}

#[test]
fn an_error_stays_until_a_save_mends_it() {
    let broken = TRIO.replace("d2 $ s", "d2 $ ss");
    let mut stage = TestStage::new(&broken);
    assert!(stage.screen(80, 24).contains("live.tidal:3:6"));
    stage.save(&format!("\n\n{}", broken.replace("arpy", "cp")));
    assert!(stage.screen(80, 24).contains("live.tidal:5:6"));
    let put_away = stage.press(KeyCode::Esc).screen(80, 24);
    assert!(put_away.contains("1 error: e shows it"));
    assert!(!put_away.contains("live.tidal:5:6"));
    assert!(stage.type_in("e").screen(80, 24).contains("live.tidal:5:6"));
    assert!(!stage.save(TRIO).screen(80, 24).contains("error"));
}

#[test]
fn each_of_several_errors_can_be_seen() {
    let mut stage = TestStage::new("d1 $ one\n\nd2 $ two\n");
    assert!(stage.screen(80, 24).contains("live.tidal:3:6"));
    assert!(stage.type_in("e").screen(80, 24).contains("live.tidal:1:6"));
}

#[test]
fn a_failure_while_playing_stays_until_its_stream_is_replaced() {
    let failing = "s \"bd\" # n (fmap ([0] !!) (slowcat (replicate 20 0 ++ [1])))";
    let text = TRIO.replace("s \"hh*4\"", failing);
    let mut stage = TestStage::new(&text);
    assert!(!stage.at(1.0).screen(80, 24).contains("error"));
    assert!(stage.at(21.0).screen(80, 24).contains("live.tidal:3:"));
    stage.save(&text.replace("arpy", "cp"));
    assert!(stage.screen(80, 24).contains("live.tidal:3:"));
    assert!(!stage.save(TRIO).screen(80, 24).contains("error"));
}

#[test]
fn the_sounding_step_is_lit_with_colour_and_without() {
    for has_colour in [true, false] {
        let mut stage = TestStage::new("d1 $ s \"bd ~ <sn cp> hh\"");
        stage.view = View::new("", has_colour);
        let lit = [0.1, 0.3, 0.6, 0.9, 1.6].map(|seconds| stage.at(seconds).lit(80, 24));
        assert_eq!(lit, ["bd", "", "sn", "hh", "cp"]);
        let cells = stage.buffer(80, 24).content;
        assert_eq!(cells.iter().any(|cell| cell.fg != Color::Reset), has_colour);
        assert_eq!(stage.type_in("m").lit(80, 24), "");
    }
}

#[test]
fn steps_stay_lit_when_a_save_moves_their_statement() {
    let mut stage = TestStage::new("d1 $ s \"bd sn\"");
    assert_eq!(
        stage.save("-- a\n\nd1 $ s \"bd sn\"").at(0.6).lit(80, 24),
        "sn"
    );
    assert_eq!(stage.save("d1 $ s \"bd hh cp\"").at(0.7).lit(80, 24), "cp");
}

#[test]
fn a_long_statement_scrolls_to_what_sounds() {
    let parts: Vec<String> = (10..40)
        .map(|n| format!("  s \"x{n}\" -- remark\n"))
        .collect();
    let mut stage = TestStage::new(&format!(
        "d1 $ gain \"0.5\" # cat [{}  ]",
        parts.join("  ,")
    ));
    for cycle in 0..32 {
        let lit = stage.at(f64::from(cycle) + 0.5).lit(50, 6);
        assert!(
            lit.contains(&format!("x{}", 10 + cycle % 30)),
            "{cycle}: {lit}"
        );
        assert!(!stage.screen(50, 6).contains("remark"));
    }
}

#[test]
fn a_lane_shows_the_level_of_its_orbit() {
    let mut stage = TestStage::new("d1 $ s \"bd\" # orbit 2");
    stage.levels = vec![1.0, 1.0, 0.063];
    assert!(stage.at(0.5).screen(80, 24).contains(" ■■■■····\n"));
}

#[test]
fn meters_show_what_rings_after_a_hush_and_after_its_stream_has_gone() {
    let mut stage = TestStage::new("d1 $ s \"bd\" # orbit 2");
    stage.levels = vec![0.0, 0.0, 0.063];
    assert!(
        stage
            .at(0.5)
            .type_in("h")
            .screen(80, 24)
            .contains(" ■■■■····\n")
    );
    let screen = stage.save("").screen(80, 24);
    assert!(
        screen.contains("Nothing plays") && screen.contains("mix ■■■■■■······"),
        "{screen}"
    );
}

#[test]
fn a_panic_cuts_every_time_and_is_taken_back_like_a_hush() {
    let mut stage = TestStage::new(TRIO);
    assert_eq!(stage.type_in("mpp").heard(), "");
    let actions = stage.muting.press(MuteKey::Panic, &stage.snapshot().lanes);
    assert!(matches!(actions[..], [.., Action::CutSounds]));
    assert_eq!(stage.type_in("h").heard(), "23");
}

#[test]
fn hush_is_taken_back_with_the_mutes_and_solos_of_before() {
    let mut stage = TestStage::new(TRIO);
    assert_eq!(stage.type_in("m3s").heard(), "3");
    assert_eq!(stage.type_in("h").heard(), "");
    assert!(stage.screen(80, 24).contains("h brings the music back"));
    assert_eq!(stage.type_in("h").heard(), "3");
    assert_eq!(stage.type_in("s").heard(), "23");
    assert_eq!(stage.type_in("hu").heard(), "123");
}

#[test]
fn a_stream_that_is_edited_after_a_hush_is_heard() {
    let mut stage = TestStage::new(TRIO);
    assert_eq!(
        stage.type_in("h").save(&TRIO.replace("hh", "cp")).heard(),
        "2"
    );
    assert_eq!(stage.type_in("h").heard(), "123");
}

#[test]
fn no_single_key_quits() {
    let mut stage = TestStage::new(TRIO);
    for key in ' '..='~' {
        assert!(
            !stage
                .type_in(&format!("{key}{key}"))
                .press(KeyCode::Esc)
                .has_quit,
            "{key}"
        );
    }
    assert!(!stage.type_in("qny").has_quit);
    assert!(stage.type_in("qy").has_quit);
    let interrupt = KeyEvent::new(KeyCode::Char('c'), KeyModifiers::CONTROL);
    assert!(TestStage::new("").press(interrupt).has_quit);
}

#[test]
fn odd_text_is_harmless_at_every_size() {
    let odd = "\u{1b}[2J\u{9b}\u{202e}太鼓e\u{301}";
    let text = format!("p \"{odd}\" $ s \"bd\" {{- {odd} -}} # n 1\n\nd2 $ {odd}\n\n{TRIO}");
    for text in [text, crowd(40), String::new()] {
        let mut stage = TestStage::new(&text);
        stage.view = View::new(odd, true);
        stage.state.post(Message::Warning(odd.into()));
        stage.at(0.5);
        for width in (1..30).chain([80, 300]) {
            for height in (1..16).chain([24, 100]) {
                let screen = stage.screen(width, height).replace('\n', "");
                assert!(!screen.contains(terminal::is_control), "{screen:?}");
            }
        }
        assert!(stage.screen(80, 24).contains("\\u{1b}[2J"));
    }
}

#[test]
fn the_last_words_are_warnings_errors_and_what_was_never_drawn() {
    let mut state = TestStage::new("d1 $ wrong").state;
    state.post(Message::Warning("old warning".into()));
    (0..500).for_each(|_| state.post(Message::Remark("seen".into())));
    state.seen = state.posted;
    state.post(Message::Remark("unseen".into()));
    let words = state
        .closing_messages()
        .into_iter()
        .map(|message| match message {
            Message::Remark(text) | Message::Warning(text) | Message::Error(text) => text,
            Message::Diagnostic(error, _) => format!("line {}", error.line()),
        });
    assert_eq!(Vec::from_iter(words), ["old warning", "line 1", "unseen"]);
}

#[test]
fn the_picture_in_the_readme_is_current() {
    let mut stage = TestStage::new(EXAMPLE);
    stage.at(10.1).type_in("5m2");
    stage
        .state
        .post(Message::Remark("stream 2 plays line 11".into()));
    // No engine runs here, so the meters are given readings.
    let mut snapshot = stage.snapshot();
    snapshot.levels[..4].copy_from_slice(&[0.5, 0.06, 0.25, 0.12]);
    (snapshot.voices, snapshot.load, snapshot.mix_level) = (7, 0.02, 0.6);
    let mut buffer = Buffer::empty(Rect::new(0, 0, 80, 23));
    stage.view.draw(&snapshot, &stage.state, &mut buffer);

    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/stage.svg");
    let drawn = picture::svg(&buffer);
    if env::var_os("INSTA_UPDATE").is_some_and(|value| value == "always") {
        fs::write(&path, &drawn).unwrap();
    }
    let is_current = fs::read_to_string(&path).unwrap() == drawn;
    assert!(is_current, "run this test with INSTA_UPDATE=always");
}
