//! Writes one version of a piece after another, at random.

use fastrand::Rng;

use crate::audio::RATE;

/// The stream that is left alone, on orbit 0. A seventh of a second is no whole number of frames.
const STEADY: &str = "setcps 1\n\nd1 $ s \"click*7\" # pan 0";
pub(crate) const CLICKS_A_SECOND: usize = 7;

/// The same saves are made this many times over, so that all rounds but the first need the same memory.
pub(crate) const ROUNDS: usize = 4;

/// The length of a comment in each version. Patterns hold their text, so this makes a leak of any large.
pub(crate) const PADDING_BYTES: usize = 256 << 10;

/// The streams that are edited. Their orbits are odd, so that four channels keep them apart.
const STREAMS: [usize; 4] = [2, 4, 6, 8];

/// The frame of the steady stream's click number `index`.
pub(crate) fn frame_of_click(index: usize) -> usize {
    (2 * index * RATE + CLICKS_A_SECOND) / (2 * CLICKS_A_SECOND)
}

// In all these, `?` and a letter stand for a random choice, which `Performer::fill` makes.
const SOURCES: &[&str] = &[
    r#"s "bd*?n [~ sn]""#,
    r#"s "hh(?n,8) <cp bd>""#,
    r#"s "{bd sn hh}%?n""#,
    r#"s "stairs" # speed "1 -2" # cut 1"#,
    r#"n (run ?n) # s "arpy""#,
    r#"s "hh*4" # n (irand 8) # nCount "tally""#,
    r#"note (scale "minor" "0 .. ?n") # s "?y" # sustain ?x"#,
    r#"note (arp "updown" "<c'maj e'min7>") # s "?y" # legato ?x"#,
    r#"s "sn*?n" # gain (cF 0.8 "level")"#,
    r#"s "stairs" # lpf 900 # lpfbus 1 (segment 16 $ range 200 4000 sine)"#,
    "riff",
];
const FUNCTIONS: &[&str] = &[
    "id",
    "twist",
    "tower 2",
    "fast \"<1 2>\"",
    "slow ?n",
    "every ?n rev",
    "jux (iter ?n)",
    "off 0.125 (|+ n ?n)",
    "sometimesBy ?x (ply 2)",
    "degradeBy ?x",
    "chunk ?n (hurry 2)",
    "chop ?n",
    "striate ?n",
    "echo 2 0.1 ?x",
    "within (0, ?x) palindrome",
    "shuffle ?n",
    "swingBy ?x 4",
    "(\\x -> cat [x, rev x])",
    "qtrigger",
];
const EFFECTS: &[&str] = &[
    "pan rand",
    "gain (1 + ?x)",
    "lpf (range 200 5000 perlin) # lpq ?x",
    "hpf ?n00 # shape ?x",
    "vowel \"a o\"",
    "crush ?n # coarse ?n",
    "room ?x # size ?x",
    "delay ?x # delaytime ?x # delayfeedback ?x",
    "leslie ?x",
    "phaserrate ?n # tremolorate ?n",
    "squiz ?n # triode ?n",
    "krush ?n # distort ?x",
    "ring ?x # ringf ?n00 # fshift ?n0",
    "comb ?x # legato 1",
    "timescale 1.5 # legato 1",
    "djf ?x # nudge 0.0?n",
    "pF \"?u\" ?x",
];
const SYNTHS: &[&str] = &[
    "superpiano",
    "supersaw",
    "superfm",
    "superhammond",
    "supermandolin",
    "superchip",
    "superhoover",
    "super808",
];
const STARTS: &[&str] = &[
    "d?s",
    "d?s",
    "d?s",
    "xfadeIn ?s ?n",
    "clutch ?s",
    "interpolateIn ?s 2",
    "jumpMod ?s 2",
    "anticipateIn ?s 2",
    "histpan ?s 2",
];
const BUTTONS: &[&str] = &[
    "mute ?s",
    "unmuteAll",
    "d?s silence",
    "once $ s \"cp*?n\" # orbit 1",
    "setF \"level\" ?x",
    "getnow",
];
const RIFFS: &[&str] = &[
    "riff = s \"bd sn:?n\"",
    "riff = stack [s \"hh*?n\", ?u] where ?u = s \"~ cp\"",
    "riff = fastcat $ take ?n $ cycle [s \"bd\", s \"hh\"]",
    "riff = fastcat $ map (\\k -> n (pure k) # s \"arpy\") $ take ?n ?u where ?u = 0 : map (+ 1) ?u",
];
const TWISTS: &[&str] = &["twist = every ?n (fast 2)", "twist ?u = rev ?u # speed ?n"];
const TOWERS: &[&str] = &[
    "tower 0 x = x\ntower k x = overlay x (0.?n ~> tower (k - 1) x)",
    "tower k x = if k < 1 then x else every ?n rev (tower (k - 1) x)",
];
const FAULTS: &[&str] = &[
    "d?s $ s \"bd [sn*?n\"",
    "d?s $ s \"bd sn",
    "d?s $ every ?n (fast 2 $ s \"bd\"",
    "d?s $ ?u $ s \"bd\"",
    "d?s $ fast $ s \"bd*?n\"",
    "d?s $ s \"bd*?n\" # gain",
    "d?s $ s \"bd*?n\" #",
    "d?s $ s \"?u*16\"",
    "d?s $ head (drop ?n [s \"bd\"])",
    "d?s $ n (fmap (\\k -> [1] !! k) \"?n*16\") # s \"bd\"",
    "d?s $ let ?u = ?u in ?u",
    "d?s $ let ?u k = rev (?u (k + 1)) in ?u 0",
    "d?s $ stack (repeat (s \"bd*?n\"))",
    "d?s $ fast 1000000000 $ s \"bd*?n\"",
];

pub(crate) struct Performer {
    random: Rng,
    /// The three definitions, a statement for each of `STREAMS`, and a button.
    blocks: [String; 8],
    saves: usize,
    round: usize,
}

pub(crate) struct Save {
    pub(crate) text: String,
    pub(crate) broken: bool,
}

impl Performer {
    pub(crate) fn new(round: usize) -> Self {
        let mut performer = Self {
            random: Rng::with_seed(crate::setting("SOAK_SEED", 1) as u64),
            blocks: Default::default(),
            saves: 0,
            round,
        };
        (0..7).for_each(|block| performer.rewrite(block));
        performer
    }

    pub(crate) fn text(&self) -> String {
        text_of(&self.blocks)
    }

    /// Every third save has a fault, which the next takes back. The others change one block.
    pub(crate) fn save(&mut self) -> Save {
        self.saves += 1;
        let broken = self.saves.is_multiple_of(3);
        let text = if broken {
            let (mut blocks, slot) = (self.blocks.clone(), self.random.usize(..STREAMS.len()));
            blocks[3 + slot] = self.fill(FAULTS, STREAMS[slot]);
            text_of(&blocks)
        } else {
            let block = self.random.usize(..self.blocks.len());
            self.rewrite(block);
            self.text()
        };
        Save { text, broken }
    }

    fn rewrite(&mut self, block: usize) {
        let any_stream = STREAMS[self.random.usize(..STREAMS.len())];
        self.blocks[block] = match block {
            0..3 => self.fill([RIFFS, TWISTS, TOWERS][block], any_stream),
            3..7 => {
                let [start, outer, inner, source, first, second] =
                    [STARTS, FUNCTIONS, FUNCTIONS, SOURCES, EFFECTS, EFFECTS]
                        .map(|choices| self.fill(choices, STREAMS[block - 3]));
                format!("{start} $ {outer} $ {inner}\n  $ {source}\n  # {first} # {second}")
            }
            _ => self.fill(BUTTONS, any_stream),
        };
    }

    fn fill(&mut self, choices: &[&str], stream: usize) -> String {
        let random = &mut self.random;
        choices[random.usize(..choices.len())]
            .replace("?s", &stream.to_string())
            .replace("?n", &random.u8(2..6).to_string())
            .replace("?x", &format!("0.{}", random.u8(10..80)))
            .replace("?y", SYNTHS[random.usize(..SYNTHS.len())])
            // A name that was never used before, in case names are kept.
            .replace("?u", &format!("name{}r{}", self.saves, self.round))
    }
}

/// The version that ends a round. It stops the edited streams, and so frees all their patterns.
pub(crate) fn steady_alone() -> String {
    text_of(&[])
}

fn text_of(blocks: &[String]) -> String {
    let padding = "x".repeat(PADDING_BYTES);
    format!("{STEADY}\n\n{}\n\n-- {padding}\n", blocks.join("\n\n"))
}
