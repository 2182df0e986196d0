//! The load and save rules, for what a performer does besides playing patterns.

use tidal_lang::{Action, Options, Update};

use crate::stage::Stage;

const PLAYS: &str = "d1 $ s \"a\"\n\n";

fn told(update: &Update) -> String {
    assert!(update.diagnostics.is_empty(), "{:?}", update.diagnostics);
    let name = |action: &Action| match action {
        Action::Play {
            stream,
            transition: Some(_),
            ..
        } => format!("change {stream}"),
        Action::Play { stream, .. } => format!("play {stream}"),
        Action::Once { origin, .. } => format!("once {}", origin.line()),
        Action::Solo(stream, on) => format!("solo {stream} {on}"),
        Action::Mute(stream, on) => format!("mute {stream} {on}"),
        Action::All(change) => format!("all {}", change.is_some()),
        other => format!("{other:?}")
            .chars()
            .take_while(char::is_ascii_alphabetic)
            .collect(),
    };
    update
        .actions
        .iter()
        .map(name)
        .collect::<Vec<_>>()
        .join(", ")
}

fn loaded(text: &str) -> String {
    told(&Stage::load(text).update)
}

#[test]
fn on_load_no_one_off_runs() {
    let one_offs = "solo 2\nmute 1\nall (fast 2)\nonce $ s \"b\"\nresetCycles\nsetCycle 3\nlist\n\
        xfade 1 silence\nforId 1 2 $ s \"c\"\n_d1 $ s \"d\"\npanic\ngetnow";
    assert_eq!(loaded(&format!("{PLAYS}{one_offs}")), "play 1");
    assert_eq!(
        loaded("d2 $ s \"b\"\nd1 $ s \"a\"\npanic\nd1 $ s \"c\""),
        "play 2, play 1"
    );
}

#[test]
fn one_offs_count_in_a_do_that_plays() {
    assert_eq!(
        loaded("do\n  resetCycles\n  d1 $ s \"a\"\n  solo 1\n  mute 2\n  unmute 2\n  all rev"),
        "SetCycle, play 1, solo 1 true, all true"
    );
    assert_eq!(loaded(&format!("{PLAYS}only $ d2 $ s \"b\"")), "play 2");
}

#[test]
fn the_last_of_each_setting_holds() {
    let settings = "setF \"x\" 1\nsetF \"x\" 2\nnudgeAll 0.1\nsetbpm 90\nasap $ cps 2";
    let stage = Stage::load(&format!("{PLAYS}{settings}"));
    assert_eq!(told(&stage.update), "play 1, SetInput, NudgeAll, SetCps");
    assert_eq!(stage.cps, Some(2.0));
    assert_eq!(
        Stage::load("setcps 0.6\nx <- getbpm\nsetbpm (x / 2)").cps,
        Some(0.3)
    );
}

#[test]
fn a_transition_starts_directly_unless_the_reading_is_literal() {
    let text = format!("{PLAYS}xfade 1 $ s \"b\"\nsolo 1");
    assert_eq!(
        (loaded(&text), Stage::load(&text).playing()),
        ("play 1".into(), "1: b".into())
    );
    let mut literal = Options::default();
    literal.literal = true;
    assert_eq!(
        told(&Stage::load_with(&text, literal).update),
        "play 1, change 1, solo 1 true"
    );
}

#[test]
fn with_no_stream_the_last_once_or_bare_pattern_plays() {
    assert_eq!(
        loaded("s \"a\"\n\nonce $ s \"b\"\n\nonce $ s \"c\"\n\nhush"),
        "once 5"
    );
    assert_eq!(loaded("once $ s \"b\"\n\ns \"a\""), "play 1");
}

#[test]
fn a_new_one_off_fires_once_and_is_undone_when_deleted() {
    let one_offs = [
        ("solo 1", "solo 1 true", "solo 1 false"),
        ("mute 1", "mute 1 true", "mute 1 false"),
        ("all rev", "all true", "all false"),
        ("panic", "Panic", "play 1"),
        ("once $ s \"b\"", "once 3", ""),
        ("resetCycles", "SetCycle", ""),
        ("setF \"x\" 1", "SetInput", ""),
        ("xfade 1 silence", "Leave", ""),
        ("xfade 1 $ s \"b\"", "change 1", "Stop"),
    ];
    for (one_off, fired, undone) in one_offs {
        let mut stage = Stage::load(PLAYS);
        assert_eq!(
            told(&stage.save(&format!("{PLAYS}{one_off}")).update),
            fired
        );
        assert_eq!(
            told(&stage.save(&format!("{PLAYS}{one_off} -- again")).update),
            ""
        );
        assert_eq!(told(&stage.save(PLAYS).update), undone, "{one_off}");
    }
}

#[test]
fn a_solo_follows_edits_and_outlasts_a_mistake() {
    let mut stage = Stage::load(PLAYS);
    stage.save(&format!("{PLAYS}solo 1"));
    assert!(
        stage
            .save(&format!("{PLAYS}soloo 1"))
            .update
            .actions
            .is_empty()
    );
    assert_eq!(
        told(&stage.save(&format!("{PLAYS}solo 2")).update),
        "solo 2 true, solo 1 false"
    );
}

#[test]
fn all_runs_again_when_its_function_changes() {
    let mut stage = Stage::load(PLAYS);
    stage.save(&format!("{PLAYS}f = rev\n\nall f"));
    assert_eq!(
        told(&stage.save(&format!("{PLAYS}f = fast 2\n\nall f")).update),
        "all true"
    );
}

#[test]
fn a_name_of_ones_own_is_no_one_off() {
    let text = "let first = s \"a\"\n    list = s \"b\"\n\nd1 $ fastcat [\nfirst,\nlist]";
    assert_eq!(Stage::load(text).playing(), "1: a b");
}
