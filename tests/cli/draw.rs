//! `draw`, and the pictures in the manual.

use std::io;

use crate::studio::Studio;

fn svg(code: &str, options: &[&str]) -> String {
    let studio = Studio::new();
    let command = [&["draw", "--expr", code, "-o", "out.svg"], options].concat();
    studio.run(&command).succeeded();
    String::from_utf8(studio.read("out.svg")).unwrap()
}

fn labels(svg: &str) -> Vec<&str> {
    let texts = svg.lines().filter_map(|line| line.strip_suffix("</text>"));
    texts.map(|text| text.split_once('>').unwrap().1).collect()
}

/// The number of corners and the fill of each event.
fn blocks(svg: &str) -> Vec<(usize, &str)> {
    let polygons = svg.lines().filter(|line| line.starts_with("<polygon"));
    let fields = polygons.map(|line| line.split('"').collect::<Vec<_>>());
    let blocks = fields.map(|fields| (fields[1].split(' ').count(), fields[3]));
    blocks.filter(|(_, fill)| *fill != "#f3f3f3").collect()
}

/// Reads pixels of a PNG that is 208 by 86.
fn pixels(code: &str) -> impl Fn(usize, usize) -> [u8; 3] {
    let studio = Studio::new();
    let command = [
        "draw", "--expr", code, "-o", "out.png", "--width", "208", "--height", "86",
    ];
    studio.run(&command).succeeded();
    let decoder = png::Decoder::new(io::Cursor::new(studio.read("out.png")));
    let mut bytes = vec![0; 208 * 86 * 3];
    let frame = decoder.read_info().unwrap().next_frame(&mut bytes).unwrap();
    assert_eq!((frame.width, frame.height), (208, 86));
    move |x, y| bytes.as_chunks().0[y * 208 + x]
}

#[test]
fn time_runs_to_the_right_and_events_that_overlap_are_stacked() {
    let at = pixels(r#""[red ~, blue]""#);
    assert!(matches!(at(6, 20), [255, 0..8, 0..8]));
    assert!(matches!(at(100, 20), [255, 105..120, 105..120]));
    assert_eq!(at(150, 20), [243; 3]);
    assert!(matches!(at(104, 50), [52..62, 52..62, 255]));
}

#[test]
fn a_png_has_labels_without_any_font_installed() {
    let at = pixels(r#""word""#);
    let ink = |from| {
        (from..from + 30)
            .flat_map(|x| (28..44).map(move |y| (x, y)))
            .filter(|&(x, y)| at(x, y).iter().all(|&channel| channel < 100))
            .count()
    };
    assert!(ink(4) > 5 && ink(100) == 0);
}

#[test]
fn a_cut_whole_has_jagged_edges_and_one_gradient() {
    assert_eq!(blocks(&svg("pure red", &[])), [(4, "url(#gff0000ff7373)")]);
    assert_eq!(
        blocks(&svg("slow 2 (pure red)", &["--rows", "2"])),
        [(7, "url(#gff0000ff3939)"), (7, "url(#gff3939ff7373)")]
    );
}

#[test]
fn numbers_are_greys_and_a_signal_is_a_curve() {
    let greys = [(4, "#000000"), (4, "#808080"), (4, "#ffffff")];
    assert_eq!(blocks(&svg(r#""0 0.5 1""#, &[])), greys);
    assert_eq!(blocks(&svg("run 3 * 4 - 4", &[])), greys);
    let at = pixels("saw");
    let heights = [54, 154].map(|x| (0..86).min_by_key(|&y| at(x, y)[0]).unwrap());
    assert!(matches!(heights, [53..=57, 20..=24]), "{heights:?}");
}

#[test]
fn a_piece_has_a_lane_for_each_stream_and_higher_notes_above() {
    let studio = Studio::new();
    let piece = "d2 $ note \"c g\" # s \"pad\"\n\nd1 $ s \"bd:1\"\n\np \"<a>&\u{1b}\" $ s \"sn\"";
    (studio.run_on(piece, "draw", &["-o", "out.svg"])).succeeded();
    let svg = String::from_utf8(studio.read("out.svg")).unwrap();
    assert_eq!(
        labels(&svg),
        [
            "bd:1",
            "d1",
            "g5 pad",
            "c5 pad",
            "d2",
            "sn",
            "&lt;a&gt;&amp;\\u{1b}",
            "0"
        ]
    );
}

#[test]
fn a_refused_picture_leaves_the_old_one() {
    let studio = Studio::new();
    studio.write("out.svg", "old");
    let before = studio.files();
    for (code, cycles, message) in [
        ("pure red", "1000000000000", "fewer than 200000 events"),
        ("stack (replicate 2000 (pure red))", "1", "events overlap"),
        ("pure bleu", "1", "`bleu` is not defined"),
        ("pure rev", "1", "holds functions"),
    ] {
        let command = ["draw", "--expr", code, "--cycles", cycles, "-o", "out.svg"];
        studio.run(&command).assert_fails(1, message);
    }
    assert_eq!(studio.read("out.svg"), b"old");
    assert_eq!(studio.files(), before);
    let refusal = studio.run(&["draw", "--expr", "sine", "-o", "out.gif"]);
    refusal.assert_fails(2, "must end in .svg or .png");
}

#[test]
#[cfg(unix)]
fn the_pictures_in_the_manual_are_what_their_commands_give() {
    use std::{env, fs, path::Path};

    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = concat!(
        include_str!("../../docs/pictures.md"),
        include_str!("../../docs/paper-2024.md")
    );
    let commands = Vec::from_iter(
        page.lines()
            .filter_map(|line| line.strip_prefix("tidal-synth ")),
    );
    assert_eq!(commands.len(), page.matches("](pictures/").count());
    for command in commands {
        let (command, picture) = command.rsplit_once(" -o ").unwrap();
        let command = command.replace(" examples/", &format!(" '{}/examples/'", root.display()));
        let studio = Studio::new();
        let mut shell = studio.command("sh");
        shell.args([
            "-c",
            &format!("\"$0\" {command} -o out.svg"),
            crate::studio::PROGRAM,
        ]);
        let output = shell.output().unwrap();
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{output:?}"
        );
        if env::var_os("INSTA_UPDATE").is_some_and(|value| value == "always") {
            fs::write(root.join(picture), studio.read("out.svg")).unwrap();
        }
        let is_current = fs::read(root.join(picture)).unwrap() == studio.read("out.svg");
        assert!(
            is_current,
            "{picture}: run this test with INSTA_UPDATE=always"
        );
    }
}

#[test]
fn a_fault_in_the_only_picture_of_a_file_is_shown() {
    let outcome = Studio::new().run_on("drawGray (tween 0 1 0)", "draw", &["-o", "out.svg"]);
    outcome.assert_fails(1, "`tween` needs 1 step or more");
}

#[test]
fn a_synth_is_labelled_with_the_pitch_that_it_plays() {
    let picture = svg(r#"s "superpiano arpy" # n 7 # octave 4"#, &[]);
    for label in ["g4 superpiano", "arpy:7"] {
        assert!(labels(&picture).contains(&label), "{picture}");
    }
}

#[test]
fn so_is_an_instrument() {
    let studio = Studio::new();
    let piece = "instrument \"own\" 0\n\nd1 $ s \"own\" # n 7";
    studio.run_on(piece, "draw", &["-o", "out.svg"]).succeeded();
    let picture = String::from_utf8(studio.read("out.svg")).unwrap();
    assert!(labels(&picture).contains(&"g5 own"), "{picture}");
}
