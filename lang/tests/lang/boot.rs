//! Boot files in the forms of Tidal 1.7 to 1.10, at a prompt and beside a piece.

use std::sync::{Arc as Shared, Mutex};

use tidal_lang::{Action, Files, Moment, Options, Piece, Source};
use tidal_pattern::{Arc, Time};

use crate::prompt::{Prompt, sounds, told};

/// The form of 1.7 to 1.9.
const SPELT_OUT: &str = r#":set -XOverloadedStrings
import System.IO (hSetEncoding, stdout, utf8)
import qualified Sound.Tidal.Tempo as Tempo
hSetEncoding stdout utf8

let dirt = superdirtTarget {oPort = 57120, oLatency = 0.07}

tidal <- startTidal dirt (defaultConfig {cFrameTimespan = 1/25, cVerbose = False})

:{
let p = streamReplace tidal
    once = streamOnce tidal
    hush = streamHush tidal
    solo = streamSolo tidal
    setcps = once . cps
    panic = hush >> once (s "superpanic")
    getcps = fmap Tempo.cps (MV.readMVar (sTempoMV tidal))
    getnow = do clock <- MV.readMVar (sTempoMV tidal)
                fmap (fromRational . Tempo.timeToCycles clock) O.time
    xfadeIn name cycles = transition tidal True (Sound.Tidal.Transition.xfadeIn cycles) name
    forId name cycles = transition tidal False (Sound.Tidal.Transition.mortalOverlay cycles) name
    d1 = p 1 . (|< orbit 0)
    d2 = p 2 . (|< orbit 1)
:}

default (Pattern String, Integer, Double)
"#;

/// The form of 1.10.
const INSTANCE: &str = r#"import Sound.Tidal.Boot

let dirt = superdirtTarget {oPort = 57120}

mine <- mkTidalWith [(dirt, [superdirtShape])] defaultConfig
instance Tidally where tidal = mine
twice = fast 2
"#;

#[derive(Debug)]
struct Boot(Mutex<String>);

impl Files for Boot {
    fn boot(&self, _: &Source) -> Option<Source> {
        Some(Source::new("BootTidal.hs", &self.0.lock().unwrap()))
    }

    fn read(&self, _: &Source, _: &str) -> Result<Source, String> {
        Err("there is no such file".into())
    }

    fn neighbours(&self, _: &Source) -> Vec<Source> {
        Vec::new()
    }
}

fn beside(text: &str) -> (Shared<Boot>, Options) {
    let boot = Shared::new(Boot(Mutex::new(text.into())));
    let mut options = Options::default();
    options.files = Some(boot.clone());
    (boot, options)
}

fn piece(text: &str) -> Source {
    Source::new("live.tidal", text)
}

#[test]
fn each_form_loads_whole_or_by_paragraph_and_then_plays() {
    for boot in [SPELT_OUT, INSTANCE] {
        assert_eq!(Prompt::new().does(boot), "connect engine");
        let mut prompt = Prompt::new();
        let done: String = boot
            .split("\n\n")
            .map(|paragraph| prompt.does(paragraph))
            .collect();
        assert_eq!(done, "connect engine");
        for (text, expected) in [
            ("d2 $ s \"bd sn\"", "2: bd@1 sn@1"),
            ("d2 silence", "2 stops"),
            ("xfadeIn 13 2 $ s \"hh\"", "13 goes to hh"),
            ("forId 13 2 $ s \"cp\"", "13 adds cp for 2"),
            ("once $ s \"cp\"", "once cp"),
            ("solo 2", "2 solo true"),
            ("setcps 0.5", "cps 0.5"),
            ("getcps >>= \\c -> print (realToFrac c :: Double)", "0.5"),
            ("hush", "Hush"),
            ("panic", "Panic"),
        ] {
            assert_eq!(prompt.does(text), expected);
        }
        prompt
            .0
            .observe(Moment::new(Time::new(13, 4), 0.575, Default::default()));
        assert_eq!(prompt.does("toRational <$> getnow"), "13 % 4");
    }
}

#[test]
fn a_boot_files_transition_is_the_built_in_one() {
    let mut prompt = Prompt::new();
    prompt.does(SPELT_OUT);
    let update = prompt.run(
        "transition tidal True (Sound.Tidal.Transition.jumpIn 2) 1 $ s \"new\"\nd1 $ s \"old\"",
    );
    let [
        Action::Play {
            pattern: new,
            transition: Some(jump),
            ..
        },
        Action::Play { pattern: old, .. },
    ] = &update.actions[..]
    else {
        panic!("{update:?}");
    };
    let mixed = jump.apply(&Time::ONE, &[new.clone(), old.clone()]);
    assert_eq!(sounds(&mixed, Arc::new(1, 5)), "old@0 old@0 new new");
}

#[test]
fn a_piece_keeps_its_rules_beside_either_form() {
    let text = "setcps 0.6\nd1 $ s \"old\"\nd1 $ s \"bd\"\nd2 $ s \"hh\"\nd1 silence\nsolo 1\nonce $ s \"cp\"\npanic\nhush\n";
    for boot in [SPELT_OUT, INSTANCE] {
        let (mut live, loaded) = Piece::load(piece(text), beside(boot).1);
        assert_eq!(told(&loaded), "connect engine; cps 0.6; 1: bd@0; 2: hh@1");
        assert_eq!(told(&live.save(piece(text))), "");
        let edited = text.replace("d2 $ s \"hh\"\n", "").replace("bd", "sn");
        assert_eq!(told(&live.save(piece(&edited))), "1: sn@0; 2 stops");

        let mut options = beside(boot).1;
        options.lines = Some(4..=4);
        assert_eq!(
            told(&Piece::load(piece(text), options).1),
            "connect engine; 2: hh@1"
        );
    }
}

#[test]
fn a_piece_follows_its_boot_file_to_another_port_and_stays_there_through_a_mistake() {
    let text = "d1 $ s \"bd\"";
    for form in [SPELT_OUT, INSTANCE] {
        let (boot, options) = beside(form);
        let (mut live, _) = Piece::load(piece(text), options);
        let mut save = |port| {
            *boot.0.lock().unwrap() = form.replace("57120", port);
            live.save(piece(text))
        };
        assert_eq!(
            told(&save("9000")),
            "connect 127.0.0.1:9000; 1 stops; 1 of 127.0.0.1:9000: bd@0"
        );
        let slipped = save("90000");
        assert!(slipped.actions.is_empty(), "{slipped:?}");
        assert!(
            slipped.diagnostics[0]
                .message()
                .contains("`oPort` is 90000")
        );
        assert_eq!(
            told(&save("9001")),
            "connect 127.0.0.1:9001; 1 of 127.0.0.1:9000 stops; 1 of 127.0.0.1:9001: bd@0"
        );
    }
}

#[test]
fn an_instance_has_to_name_a_stream() {
    let mut prompt = Prompt::new();
    assert!(
        prompt
            .error("instance Tidally where other = tidal")
            .contains("defines `tidal`")
    );
    assert!(
        prompt
            .error("instance Tidally where tidal = 'x'")
            .contains("Stream")
    );
    assert!(
        prompt
            .error("instance Show Stream where show _ = \"\"")
            .contains("not supported")
    );
    assert_eq!(prompt.does("d1 $ s \"bd\""), "1: bd@0");
}

#[test]
fn helpers_in_the_forms_that_people_keep_there_work() {
    let mut prompt = Prompt::new();
    prompt.does(
        "firstOnly pat = pat {query = take 1 . query pat}\n\
         kick :: Data.String.IsString a => a\nkick = \"bd\"\n\
         leap to = T.changeTempo (sTempoMV tidal) (\\now clock -> clock {T.atTime = now, T.atCycle = to})",
    );
    assert_eq!(
        prompt.does("d1 $ firstOnly $ s (fastcat [kick, \"sn\"])"),
        "1: bd@0"
    );
    assert_eq!(prompt.does("leap 8"), "cycle 8");
    let old =
        prompt.run("t <- startMulti [superdirtTarget] defaultConfig\nd1 $ qtrigger 1 $ s kick");
    assert!(
        matches!(old.actions[..], [Action::Connect(_), Action::Play { .. }]),
        "{old:?}"
    );
    assert!(old.diagnostics.iter().all(|hint| !hint.is_error()));
}

#[test]
fn a_hint_says_what_stands_in_for_a_faulty_definition_of_the_boot_file() {
    let (_, options) = beside("louder = (# gian 0.5)");
    let (_, update) = Piece::load(piece("d1 $ louder $ s \"bd\""), options);
    let said: Vec<_> = update.diagnostics.iter().map(|it| it.message()).collect();
    assert_eq!(
        said,
        ["the boot file's `louder`, on line 1, does not work, so this is the library's"]
    );
}
