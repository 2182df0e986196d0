//! What people call things that Tidal has under another name.

/// Each of Tidal's names, and the words that mean it elsewhere.
const OTHER_WORDS: [(&str, &[&str]); 22] = [
    ("bpf", &["bandpass"]),
    ("coarse", &["downsample", "decimate", "samplerate"]),
    ("crush", &["bitcrush", "bitcrusher", "bitdepth"]),
    ("delayfeedback", &["feedback", "echofeedback"]),
    (
        "distort",
        &["distortion", "dist", "overdrive", "drive", "fuzz"],
    ),
    ("gain", &["volume", "vol", "loudness", "level"]),
    ("hpf", &["highpass", "hipass"]),
    ("hush", &["stop", "stopall"]),
    ("legato", &["clip", "duration", "notelength"]),
    ("lpf", &["lowpass", "lopass"]),
    ("note", &["pitch", "notes", "transpose"]),
    ("pan", &["panning", "balance"]),
    ("phaserdepth", &["phaser", "flanger"]),
    ("rand", &["random"]),
    ("resonance", &["res", "reso"]),
    ("rev", &["backwards", "reversed"]),
    ("room", &["reverb", "reverberation"]),
    ("s", &["sample", "synth"]),
    ("setbpm", &["bpm", "tempo", "settempo"]),
    ("size", &["roomsize", "reverbsize", "reverbtime"]),
    ("speed", &["playbackrate"]),
    ("tremolodepth", &["tremolo"]),
];

/// Tidal's name for what `word` means.
pub fn tidal_name(word: &str) -> Option<&'static str> {
    let means = |words: &[&str]| words.iter().any(|it| it.eq_ignore_ascii_case(word));
    (OTHER_WORDS.iter()).find_map(|(name, words)| means(words).then_some(*name))
}
