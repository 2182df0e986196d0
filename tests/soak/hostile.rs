//! Lines that once silenced, delayed or starved every other stream.

use crate::performer::steady_alone;

const SPECTRAL: &str = "comb 0.5 # smear 0.5 # scram 0.5 # binshift 0.1 # hbrick 0.1 # lbrick 0.1 # enhance 1 # real 1";

/// Versions of the piece, each with the steady stream and one way to hurt it. They play on odd orbits.
pub(crate) fn versions() -> Vec<String> {
    let once =
        |number| format!("once $ n \"c'maj7\" # s \"supersaw\" # gain 1.{number} # orbit 1\n\n");
    let endless = |number| {
        format!(
            "x{number} = [1 ..] :: [Int]\n\np {number} $ n (pure $ fromIntegral $ length x{number})\n\n"
        )
    };
    let unknown: Vec<String> = (0..64).map(|number| format!("unknown{number}")).collect();
    [
        r#"d2 $ s "hh*20000" # offset 1000"#.into(),
        r#"d2 $ s "hh*20000" # nudge 30"#.into(),
        r#"d2 $ s "supersaw*512" # nudge 30"#.into(),
        r#"d2 $ n "c'maj7*16" # s "supersaw" # sustain 60"#.into(),
        (0..400).map(once).collect(),
        format!(r#"d2 $ s "hh*20000" # sustain 0.001 # {SPECTRAL}"#),
        r#"d2 $ s "hh*20000" # cut (irand 10000)"#.into(),
        r#"d2 $ s "stairs" # lpfbus 1 (segment 4000 sine) # nudge 30"#.into(),
        r#"d2 $ s "hh*4000" # nTake "place" [1 .. 50000]"#.into(),
        "instrument \"heavy\" $ S.delay 9 $ sum [S.moog (k * 100) 0.5 S.noise | k <- [1 .. 40]]\n\nd2 $ s \"heavy*500\" # sustain 60".into(),
        "effect \"hall\" $ S.reverb 100 20000 . recip\n\nd2 $ s \"hh*5000\" # pF \"hall\" 1".into(),
        (2..4).map(endless).collect(),
        format!("d2 $ s \"{}\"", unknown.join(" ")),
    ]
    .map(|lines: String| format!("{}\n{lines}\n", steady_alone()))
    .into()
}
