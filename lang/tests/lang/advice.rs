//! Hints for code that works in an unexpected way, and for habits from elsewhere.

use tidal_lang::{Diagnostic, Options, Piece, Session, Source, check};

fn diagnostics(code: &str) -> Vec<Diagnostic> {
    check(Source::new("a.tidal", code), Options::default())
}

#[test]
fn code_that_hardly_means_what_it_says_plays_with_one_hint() {
    for (code, advice) in [
        ("setcps 120", "`setbpm 120`"),
        ("d1 $ s \"bd\" # cps 140", "`setbpm 140`"),
        ("d1 $ n sine # s \"arpy\"", "`segment`"),
        ("d1 $ gain rand # s \"hh*8\"", "`segment`"),
        ("d1 $ s \"hh*8\" # lpf sine", "`lpf (range 200 2000 sine)`"),
        ("d1 $ s \"hh*8\" # hcutoff 0.3", "`hpf` is in hertz"),
        ("d1 $ note \"60 64 67\" # s \"superpiano\"", "`midinote`"),
        ("d1 $ n \"48 55\" # s \"supersaw\"", "`midinote`"),
        (
            "d1 $ s \"superpiano\" # note \"c e g\"",
            "the rhythm comes from the left",
        ),
        (
            "d1 $ s \"arpy*2\" # n \"0 1 2 3\"",
            "the rhythm comes from the left",
        ),
        (
            "d1 $ gain 0.8 # s \"bd sn\"",
            "the rhythm comes from the left",
        ),
        ("d1 $ s \"cp\" # delay 0.5", "`delaytime`"),
        (
            "p \"a\" $ s \"cp\" # room 0.5\np \"b\" $ s \"bd\"\np \"c\" $ s \"hh\"",
            "a and b share orbit 0",
        ),
        (
            "d1 $ s \"cp\" # room 0.5\np \"b\" $ s \"bd\" # room 0.2",
            "1 and b share orbit 0",
        ),
    ] {
        let (_, loaded) = Piece::load(Source::new("a.tidal", code), Options::default());
        let at_the_prompt = Session::new(Options::default()).run(Source::new("input", code));
        for update in [loaded, at_the_prompt] {
            assert!(!update.actions.is_empty(), "{code}");
            assert!(
                matches!(&update.diagnostics[..], [it] if !it.is_error() && it.message().contains(advice)),
                "{code}: {:?}",
                Vec::from_iter(update.diagnostics.iter().map(Diagnostic::message))
            );
        }
    }
}

#[test]
fn code_that_is_meant_gets_none() {
    for code in [
        "setcps (120/60/4)",
        "d1 $ n (segment 8 sine) # s \"arpy\"",
        "d1 $ s \"hh*8\" # lpf (range 0 2000 sine) # hpf 0",
        "d1 $ n \"60 64\" # s \"superkick\"",
        "d1 $ n \"60 64\" # s \"amencutup\"",
        "d1 $ note \"60 64\" # s \"superpiano\" # octave 0",
        "d1 $ midinote \"60 64\" # s \"superpiano\"",
        "d1 $ note \"c e g\" # s \"superpiano\"",
        "d1 $ s \"arpy/2\" # n \"<0 1 2>\"",
        "d1 $ segment 1 (n \"0 1 2\") # s \"arpy\"",
        "d1 $ s \"arpy(3,8)\" # n \"0 1 2\"",
        "d1 $ s \"superclap\" # delay 0.5",
        "d1 $ s \"cp\" # delay 0.5 # delaytime 0.25",
        "d1 $ s \"midi\" # midichan 0 # cutoff 0.5",
        "d1 $ s \"cp\" # room 0.5\nd2 $ s \"bd\"",
        "p \"a\" $ s \"cp\" # room 0.5\np \"b\" $ s \"bd\" # room 0.5",
        "p \"a\" $ s \"cp\" # room 0.5\np \"b\" $ s \"bd\" # orbit 1",
        "d1 $ s \"cp\" # delay 0.5\n\nd1 $ s \"cp\"",
    ] {
        let found = diagnostics(code);
        assert!(found.is_empty(), "{code}: {}", found[0].message());
    }
}

#[test]
fn a_hint_is_not_repeated_on_save() {
    let source = |sound: &str| Source::new("a.tidal", &format!("d1 $ s \"{sound}\" # delay 0.5"));
    let (mut piece, loaded) = Piece::load(source("cp"), Options::default());
    assert_eq!(loaded.diagnostics.len(), 1);
    assert!(piece.save(source("sn")).diagnostics.is_empty());
}

#[test]
fn a_habit_from_elsewhere_gets_a_replacement_that_works() {
    for (written, meant) in [
        ("d1 $ s \"bd\" # gain 0,5", "d1 $ s \"bd\" # gain 0.5"),
        ("d1 $ s \"bd\" # gain (0,5)", "d1 $ s \"bd\" # gain (0.5)"),
        (
            "d1 $ s \"bd\" # pan (range 0,2 0,8 sine)",
            "d1 $ s \"bd\" # pan (range 0.2 0.8 sine)",
        ),
        ("d1 $ s \"bd\" // kick", "d1 $ s \"bd\" -- kick"),
        ("// the drums", "-- the drums"),
        (
            "d1 $ note \"C# Eb\" # s \"arpy\"",
            "d1 $ note \"cs ef\" # s \"arpy\"",
        ),
        (
            "d1 $ note \"[c#4 bb3]*2 <F♯ A'min>\"",
            "d1 $ note \"[cs4 bf3]*2 <fs a'min>\"",
        ),
        ("d1 $ s \"bd\" # reverb 0.5", "d1 $ s \"bd\" # room 0.5"),
        ("d1 $ s \"bd\" # volume 0.5", "d1 $ s \"bd\" # gain 0.5"),
        ("bpm 120", "setbpm 120"),
        ("setcpm(30)", "setcps (30/60)"),
        ("s(\"bd sn\").fast(2)", "d1 $ fast 2 $ s \"bd sn\""),
        ("d2 $ s(\"bd sn\").fast(2)", "d2 $ fast 2 $ s \"bd sn\""),
        ("$: s(\"bd\").gain(.5)", "d1 $ s \"bd\" # gain 0.5"),
        (
            "note(\"c e\").slow(2).sound(\"arpy\").lpf(sine.range(200, 900))",
            "d1 $ (slow 2 $ note \"c e\") # sound \"arpy\" # lpf (range 200 900 $ sine)",
        ),
        (
            "stack(s(\"bd\"), s(\"hh\").jux(x => x.rev()))",
            "d1 $ stack [s \"bd\", jux (\\x -> rev $ x) $ s \"hh\"]",
        ),
    ] {
        let found = diagnostics(written);
        let (bytes, instead) = found[0]
            .replacement()
            .unwrap_or_else(|| panic!("{written}: {found:?}"));
        assert!(found[0].hint().unwrap().contains(instead), "{written}");
        let mut mended = written.to_owned();
        mended.replace_range(bytes, instead);
        assert_eq!(mended, meant);
        assert!(diagnostics(meant).is_empty(), "{meant}");
    }
}

#[test]
fn strudel_that_cannot_be_carried_over_is_still_named() {
    for code in ["s(\"bd\").pianoroll()", "$: s(\"bd\").color({a: 1})"] {
        let found = diagnostics(code);
        assert!(found[0].hint().unwrap().contains("Strudel"), "{code}");
        assert_eq!(found[0].replacement(), None);
    }
}

#[test]
fn other_mistakes_are_not_taken_for_habits() {
    for code in [
        "d1 $ s \"bd\", s \"sn\"",
        "d1 $ s \"bd\" # gain (0, 5)",
        "d1 $ s \"c# d\"",
        "d1 $ (evry 2 rev).fast(2) $ s \"bd\"",
        "d1 $ nosuch $ s \"http://a\"",
    ] {
        let found = diagnostics(code);
        let hint = found[0].hint().unwrap_or_default();
        let is_blamed = ["decimal is", "Strudel", "sharp", "comment"].map(|it| hint.contains(it));
        assert_eq!(is_blamed, [false; 4], "{code}: {hint}");
    }
}
