//! Every control that Tidal 1.10 names, and who acts on it.

use super::params::SOUND_FIELDS;
use super::{Control, ControlKind, Key, Reader};

/// Whether a control can follow a bus while its sound plays, or is fixed when the sound starts.
const BUS: bool = true;
const FIXED: bool = false;

macro_rules! controls {
    (
        plain { $($key:ident $name:literal $kind:ident $bus:ident $reader:ident $aliases:tt $doc:literal)* }
        keys { $($bare_key:ident $bare_name:literal $bare_doc:literal)* }
        others { $($other:literal $other_key:ident ($other_kind:expr) $other_reader:ident $other_aliases:tt $other_doc:literal)* }
    ) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms, reason = "named after the constants")]
        enum Index { $($bare_key,)* $($key,)* }

        pub(super) const KEY_NAMES: &[&str] = &[$($bare_name,)* $($name,)*];
        pub(super) const BUS_NAMES: &[&str] = &[$(concat!("^", $bare_name),)* $(concat!("^", $name),)*];

        impl Key {
            $(#[doc = $bare_doc] pub const $bare_key: Key = Key(Index::$bare_key as u32);)*
            $(#[doc = $doc] pub const $key: Key = Key(Index::$key as u32);)*
        }

        pub(super) static CONTROLS: &[Control] = &[
            $(Control {
                name: $other, key: Key::$other_key, kind: $other_kind,
                aliases: &$other_aliases, has_bus: false, reader: Reader::$other_reader, doc: $other_doc,
            },)*
            $(Control {
                name: $name, key: Key::$key, kind: ControlKind::$kind, aliases: &$aliases, has_bus: $bus,
                reader: Reader::$reader, doc: $doc,
            },)*
        ];
    };
}

controls! {
    // Functions that set the control of their own name.
    plain {
        // What plays
        N "n" Note FIXED EngineAndMidi ["number"] "Which sample of a bank, or which note of a synth."
        NOTE "note" Note FIXED EngineAndMidi ["up"] "Pitch, in semitones from middle C or from the sample's own pitch."
        BANK "bank" Text FIXED Engine [] "A prefix for the sound's name: with `box`, `bd` plays `box_bd`."
        ORBIT "orbit" Int BUS Engine [] "Which chain of shared effects, and which output, the sound goes to."
        CHANNEL "channel" Int FIXED Engine [] "The output channel to play on."
        CUT "cut" Int BUS Engine [] "A group in which each new sound stops the one before."
        CPS "cps" Float BUS EngineAndMidi [] "The tempo, in cycles a second."
        NUDGE "nudge" Float BUS EngineAndMidi [] "How late the sound starts, in seconds."
        OFFSET "offset" Float FIXED Engine [] "An extra delay before the sound starts."

        // Pitch
        FREQ "freq" Float BUS EngineAndMidi [] "Pitch, in hertz."
        OCTAVE "octave" Int FIXED EngineAndMidi [] "The octave that notes are counted in; 5 is the middle."
        DEGREE "degree" Float BUS OwnSynth [] "A step of the scale."
        MTRANSPOSE "mtranspose" Float BUS OwnSynth [] "Transposition, in steps of the scale."
        CTRANSPOSE "ctranspose" Float BUS OwnSynth [] "Transposition, in semitones."
        HARMONIC "harmonic" Float BUS OwnSynth [] "Which harmonic of the pitch to play."
        STEPS_PER_OCTAVE "stepsPerOctave" Float BUS OwnSynth [] "How many equal steps make an octave."
        OCTAVE_R "octaveR" Float BUS OwnSynth [] "The frequency ratio of an octave."
        DETUNE "detune" Float BUS Synths ["det"] "How far a synth's oscillators are tuned apart."
        SEMITONE "semitone" Float BUS Synths [] "The interval of a synth's second oscillator, in semitones."
        METATUNE "metatune" Float BUS Engine [] "At 1, tunes a sample to middle C by the note that its WAV file states."
        PORTAMENTO "portamento" Float BUS OwnSynth ["por"] "How long a synth glides between notes."
        SLIDE "slide" Float BUS Synths ["sld"] "How far a synth's pitch slides during a note."

        // Playing a sample
        BEGIN "begin" Float FIXED Engine [] "Where in the sample to start, from 0 to 1."
        END "end" Float FIXED Engine [] "Where in the sample to stop, from 0 to 1."
        SPEED "speed" Float FIXED Engine [] "Playback rate: 2 is an octave up, and below 0 is backwards."
        ACCELERATE "accelerate" Float FIXED Engine [] "How much the playback rate changes over the sound."
        UNIT "unit" Text FIXED Engine [] "What `speed` is measured in: `r` for rate, `c` for cycles, `s` for seconds."
        LOOP "loop" Float FIXED Engine [] "How many times to play the sample."
        TIMESCALE "timescale" Float FIXED Engine [] "Stretches the sample in time and keeps its pitch."
        TIMESCALEWIN "timescalewin" Float FIXED Engine [] "The size of the grains that `timescale` uses."

        // Level and length
        GAIN "gain" Float FIXED EngineAndMidi [] "Loudness on a steep curve; 1 leaves it as it is."
        AMP "amp" Float BUS EngineAndMidi [] "Loudness as a plain factor."
        OVERGAIN "overgain" Float FIXED EngineAndMidi [] "Extra gain, added past the usual limit."
        VELOCITY "velocity" Float BUS Synths [] "How hard the note is struck, from 0 to 1."
        LEGATO "legato" Float FIXED EngineAndMidi ["clip"] "The sound's length, as a multiple of its event's."
        SUSTAIN "sustain" Float FIXED EngineAndMidi ["sus"] "The sound's length, in seconds."
        DUR "dur" Float BUS OwnSynth [] "The note's duration, for instruments that take one."
        ATTACK "attack" Float BUS Engine ["att"] "How long the sound takes to fade in, in seconds."
        HOLD "hold" Float BUS Engine [] "How long it then stays at full level, in seconds."
        DECAY "decay" Float BUS Synths [] "How long a synth takes to fall from its peak."
        RELEASE "release" Float BUS Engine ["rel"] "How long the sound takes to fade out, in seconds."
        FADE_TIME "fadeTime" Float FIXED Engine ["fadeOutTime"] "The short fade that ends every sound, in seconds."
        FADE_IN_TIME "fadeInTime" Float FIXED OwnSynth [] "The short fade that starts a sound cut from mid-sample, in seconds."
        GATE "gate" Float BUS OwnSynth ["gat"] "Holds a synth's envelope open while above 0."

        // Position
        PAN "pan" Float BUS Engine [] "Position, from 0 (left) to 1 (right)."
        PANSPAN "panspan" Float BUS Engine [] "How much of a ring of speakers a sound's channels cover."
        PANSPLAY "pansplay" Float BUS Engine [] "How far a sound's channels are spread over a ring of speakers."
        PANWIDTH "panwidth" Float BUS Engine [] "How many neighbouring speakers share each channel."
        PANORIENT "panorient" Float BUS Engine [] "Where the front of a ring of speakers is."

        // Filters
        CUTOFF "cutoff" Float BUS Engine ["lpf", "ctf"] "The low-pass filter's frequency, in hertz."
        RESONANCE "resonance" Float BUS Engine ["lpq"] "The low-pass filter's resonance, from 0 to 1."
        HCUTOFF "hcutoff" Float BUS Engine ["hpf"] "The high-pass filter's frequency, in hertz."
        HRESONANCE "hresonance" Float BUS Engine ["hpq"] "The high-pass filter's resonance, from 0 to 1."
        BANDF "bandf" Float BUS Engine ["bpf"] "The band-pass filter's centre, in hertz."
        BANDQ "bandq" Float BUS Engine ["bpq"] "How narrow the band-pass filter is."
        DJF "djf" Float BUS Engine [] "One knob for two filters: low-pass below 0.5, high-pass above."
        VOWEL "vowel" Text BUS Engine [] "A formant filter: `a`, `e`, `i`, `o` or `u`."

        // Distortion
        SHAPE "shape" Float BUS Engine [] "Waveshaping, from 0 up to 1."
        OVERSHAPE "overshape" Float BUS OwnSynth [] "Extra waveshaping."
        DISTORT "distort" Float BUS Engine [] "Harsh distortion."
        TRIODE "triode" Float BUS Engine [] "Valve-like distortion."
        CRUSH "crush" Float BUS Engine [] "Bit depth: 1 is harshest, 16 nearly clean."
        COARSE "coarse" Float BUS Engine [] "Divides the sample rate by this."
        KRUSH "krush" Float BUS Engine [] "How much of the krush distortion is mixed in."
        KCUTOFF "kcutoff" Float BUS Engine [] "The frequency of krush's filter, in hertz."
        SQUIZ "squiz" Float BUS Engine [] "Raises pitch by squeezing each wave into less time."
        WAVELOSS "waveloss" Float BUS Engine [] "The percentage of waves that are dropped."

        // Modulation
        TREMOLORATE "tremolorate" Float BUS Engine ["tremr"] "The tremolo's rate, in hertz."
        TREMOLODEPTH "tremolodepth" Float BUS Engine ["tremdp"] "The tremolo's depth, from 0 to 1."
        PHASERRATE "phaserrate" Float BUS Engine ["phasr"] "The phaser's rate, in hertz."
        PHASERDEPTH "phaserdepth" Float BUS Engine ["phasdp"] "The phaser's depth."
        RING "ring" Float BUS Engine [] "How much ring modulation is mixed in."
        RINGF "ringf" Float BUS Engine [] "The ring modulator's frequency, in hertz."
        RINGDF "ringdf" Float BUS Engine [] "How far the ring modulator's frequency slides."
        FSHIFT "fshift" Float BUS Engine [] "Shifts every frequency by this many hertz."
        FSHIFTNOTE "fshiftnote" Float BUS Engine [] "Adds this multiple of the note's frequency to the shift."
        FSHIFTPHASE "fshiftphase" Float BUS Engine [] "The frequency shifter's phase."
        OCTER "octer" Float BUS Engine [] "How much of the octave above is mixed in."
        OCTERSUB "octersub" Float BUS Engine [] "How much of the octave below is mixed in."
        OCTERSUBSUB "octersubsub" Float BUS Engine [] "How much of two octaves below is mixed in."
        LESLIE "leslie" Float BUS Engine [] "How much of the rotating speaker is mixed in."
        LRATE "lrate" Float BUS Engine [] "The rotating speaker's rate, in hertz."
        LSIZE "lsize" Float BUS Engine [] "The rotating speaker's size, in metres."

        // Spectral effects
        BINSHIFT "binshift" Float BUS Engine [] "Stretches and shifts the spectrum."
        COMB "comb" Float BUS Engine [] "Cuts evenly spaced gaps in the spectrum."
        ENHANCE "enhance" Float BUS Engine [] "Brings out the harmonics."
        FREEZE "freeze" Float BUS Engine [] "Holds the spectrum still while above 0."
        HBRICK "hbrick" Float BUS Engine [] "Removes the spectrum below this point, from 0 to 1."
        LBRICK "lbrick" Float BUS Engine [] "Removes this much of the top of the spectrum, from 0 to 1."
        REAL "real" Float BUS Engine [] "The real part of a warping of the spectrum."
        IMAG "imag" Float BUS Engine [] "The imaginary part of a warping of the spectrum."
        PARTIALS "partials" Float BUS OwnSynth [] "How many partials a spectral effect works on."
        SCRAM "scram" Float BUS Engine [] "Shuffles the spectrum."
        SMEAR "smear" Float BUS Engine [] "Blurs the spectrum."
        TSDELAY "tsdelay" Float BUS Engine [] "The longest delay of the spectral delay."
        XSDELAY "xsdelay" Float BUS Engine [] "Which frequencies the spectral delay holds back."

        // Effects that an orbit shares
        DELAY "delay" Float BUS Engine [] "How much goes to the echo."
        DELAYTIME "delaytime" Float BUS Engine ["dt", "delayt"] "The time between echoes, in seconds."
        DELAYFEEDBACK "delayfeedback" Float BUS Engine ["dfb", "delayfb"] "How much of each echo is repeated, from 0 up to 1."
        LOCK "lock" Float BUS Engine [] "At 1, `delaytime` is in cycles."
        ROOM "room" Float BUS Engine [] "How much goes to the reverb."
        SIZE "size" Float BUS Engine ["sz"] "How long the reverb rings, from 0 up to 1."
        DRY "dry" Float BUS Engine [] "How much of the sound passes the reverb by."

        // Synths
        VOICE "voice" Float BUS Synths ["voi"] "A synth's timbre."
        RATE "rate" Float BUS Synths [] "A synth's rate of modulation."
        LFO "lfo" Float BUS Synths [] "The depth of a synth's slow oscillator."
        PITCH1 "pitch1" Float BUS Synths ["pit1"] "A synth's first pitch setting."
        PITCH2 "pitch2" Float BUS Synths ["pit2"] "A synth's second pitch setting."
        PITCH3 "pitch3" Float BUS Synths ["pit3"] "A synth's third pitch setting."
        STUTTERDEPTH "stutterdepth" Float BUS OwnSynth ["std"] "The depth of a stutter effect."
        STUTTERTIME "stuttertime" Float BUS OwnSynth ["stt"] "The period of a stutter effect."

        // Hardware instruments
        CUTOFFEGINT "cutoffegint" Float BUS OwnSynth ["ctfg"] "How far an envelope moves the filter."
        VCFEGINT "vcfegint" Float BUS OwnSynth ["vcf"] "How far an envelope moves the voltage-controlled filter."
        VCOEGINT "vcoegint" Float BUS OwnSynth ["vco"] "How far an envelope moves the oscillator."
        LFOCUTOFFINT "lfocutoffint" Float BUS OwnSynth ["lfoc"] "How far the slow oscillator moves the filter."
        LFOPITCHINT "lfopitchint" Float BUS OwnSynth ["lfop"] "How far the slow oscillator moves the pitch."
        LFOINT "lfoint" Float BUS OwnSynth ["lfoi"] "The slow oscillator's intensity."
        LFODELAY "lfodelay" Float BUS OwnSynth [] "How long the slow oscillator waits to start."
        LFOSHAPE "lfoshape" Float BUS OwnSynth [] "The slow oscillator's waveform."
        LFOSYNC "lfosync" Float BUS OwnSynth [] "Whether the slow oscillator restarts with each note."
        CLHATDECAY "clhatdecay" Float BUS OwnSynth ["chdecay"] "The decay of a drum machine's closed hi-hat."
        OPHATDECAY "ophatdecay" Float BUS OwnSynth ["ohdecay"] "The decay of a drum machine's open hi-hat."
        TOMDECAY "tomdecay" Float BUS OwnSynth ["tdecay"] "The decay of a drum machine's toms."
        HATGRAIN "hatgrain" Float BUS OwnSynth ["hg"] "The grain of a drum machine's hi-hats."
        LAGOGO "lagogo" Float BUS OwnSynth ["lag"] "The level of a drum machine's agogo."
        LCLAP "lclap" Float BUS OwnSynth ["lcp"] "The level of a drum machine's clap."
        LCLAVES "lclaves" Float BUS OwnSynth ["lcl"] "The level of a drum machine's claves."
        LCLHAT "lclhat" Float BUS OwnSynth ["lch"] "The level of a drum machine's closed hi-hat."
        LCRASH "lcrash" Float BUS OwnSynth ["lcr"] "The level of a drum machine's crash."
        LHITOM "lhitom" Float BUS OwnSynth ["lht"] "The level of a drum machine's high tom."
        LKICK "lkick" Float BUS OwnSynth ["lbd"] "The level of a drum machine's kick."
        LLOTOM "llotom" Float BUS OwnSynth ["llt"] "The level of a drum machine's low tom."
        LOPHAT "lophat" Float BUS OwnSynth ["loh"] "The level of a drum machine's open hi-hat."
        LSNARE "lsnare" Float BUS OwnSynth ["lsn"] "The level of a drum machine's snare."
        SAGOGO "sagogo" Float BUS OwnSynth ["sag"] "The speed of a drum machine's agogo."
        SCLAP "sclap" Float BUS OwnSynth ["scp"] "The speed of a drum machine's clap."
        SCLAVES "sclaves" Float BUS OwnSynth ["scl"] "The speed of a drum machine's claves."
        SCRASH "scrash" Float BUS OwnSynth ["scr"] "The speed of a drum machine's crash."

        // MIDI
        MIDICHAN "midichan" Float FIXED Midi [] "The MIDI channel, from 0."
        MIDICMD "midicmd" Text FIXED Midi [] "The kind of MIDI message to send."
        CCN "ccn" Float FIXED Midi [] "The number of a MIDI controller."
        CCV "ccv" Float FIXED Midi [] "The value for that controller."
        CTL_NUM "ctlNum" Float FIXED Midi [] "The controller number, for `midicmd \"control\"`."
        CONTROL "control" Float FIXED Midi [] "The controller value, for `midicmd \"control\"`."
        VAL "val" Float FIXED Midi [] "The value of a MIDI message."
        PROG_NUM "progNum" Float FIXED Midi [] "The MIDI program to change to."
        MIDIBEND "midibend" Float FIXED Midi [] "MIDI pitch bend."
        MIDITOUCH "miditouch" Float FIXED Midi [] "MIDI channel pressure."
        POLY_TOUCH "polyTouch" Float FIXED Midi [] "MIDI pressure on one key."
        MODWHEEL "modwheel" Float BUS OwnSynth [] "The modulation wheel."
        EXPRESSION "expression" Float BUS OwnSynth [] "The expression pedal."
        SUSTAINPEDAL "sustainpedal" Float BUS OwnSynth [] "The sustain pedal."
        SONG_PTR "songPtr" Float FIXED Midi [] "The MIDI song position."
        HOURS "hours" Float FIXED Midi [] "The hours of a MIDI time code."
        MINUTES "minutes" Float FIXED Midi [] "The minutes of a MIDI time code."
        SECONDS "seconds" Float FIXED Midi [] "The seconds of a MIDI time code."
        FRAMES "frames" Float FIXED Midi [] "The frames of a MIDI time code."
        FRAME_RATE "frameRate" Float FIXED Midi [] "The frame rate of a MIDI time code."
        UID "uid" Float FIXED OwnSynth [] "The identifier of a MIDI device."
        ARRAY "array" Blob FIXED Midi [] "Raw bytes, as for a system-exclusive message."

        // Routing and control surfaces
        FROM "from" Float BUS Engine [] "The audio bus that the sound `from` plays."
        TO "to" Float BUS Engine [] "Sends the sound to one of 16 audio busses, and not to its orbit."
        TO_ARG "toArg" Text BUS OwnSynth [] "The argument that a routed sound is sent to."
        BUTTON0 "button0" Float BUS OwnSynth [] "Button 0 of a control surface."
        BUTTON1 "button1" Float BUS OwnSynth [] "Button 1 of a control surface."
        BUTTON2 "button2" Float BUS OwnSynth [] "Button 2 of a control surface."
        BUTTON3 "button3" Float BUS OwnSynth [] "Button 3 of a control surface."
        BUTTON4 "button4" Float BUS OwnSynth [] "Button 4 of a control surface."
        BUTTON5 "button5" Float BUS OwnSynth [] "Button 5 of a control surface."
        BUTTON6 "button6" Float BUS OwnSynth [] "Button 6 of a control surface."
        BUTTON7 "button7" Float BUS OwnSynth [] "Button 7 of a control surface."
        BUTTON8 "button8" Float BUS OwnSynth [] "Button 8 of a control surface."
        BUTTON9 "button9" Float BUS OwnSynth [] "Button 9 of a control surface."
        BUTTON10 "button10" Float BUS OwnSynth [] "Button 10 of a control surface."
        BUTTON11 "button11" Float BUS OwnSynth [] "Button 11 of a control surface."
        BUTTON12 "button12" Float BUS OwnSynth [] "Button 12 of a control surface."
        BUTTON13 "button13" Float BUS OwnSynth [] "Button 13 of a control surface."
        BUTTON14 "button14" Float BUS OwnSynth [] "Button 14 of a control surface."
        BUTTON15 "button15" Float BUS OwnSynth [] "Button 15 of a control surface."
        SLIDER0 "slider0" Float BUS OwnSynth [] "Slider 0 of a control surface."
        SLIDER1 "slider1" Float BUS OwnSynth [] "Slider 1 of a control surface."
        SLIDER2 "slider2" Float BUS OwnSynth [] "Slider 2 of a control surface."
        SLIDER3 "slider3" Float BUS OwnSynth [] "Slider 3 of a control surface."
        SLIDER4 "slider4" Float BUS OwnSynth [] "Slider 4 of a control surface."
        SLIDER5 "slider5" Float BUS OwnSynth [] "Slider 5 of a control surface."
        SLIDER6 "slider6" Float BUS OwnSynth [] "Slider 6 of a control surface."
        SLIDER7 "slider7" Float BUS OwnSynth [] "Slider 7 of a control surface."
        SLIDER8 "slider8" Float BUS OwnSynth [] "Slider 8 of a control surface."
        SLIDER9 "slider9" Float BUS OwnSynth [] "Slider 9 of a control surface."
        SLIDER10 "slider10" Float BUS OwnSynth [] "Slider 10 of a control surface."
        SLIDER11 "slider11" Float BUS OwnSynth [] "Slider 11 of a control surface."
        SLIDER12 "slider12" Float BUS OwnSynth [] "Slider 12 of a control surface."
        SLIDER13 "slider13" Float BUS OwnSynth [] "Slider 13 of a control surface."
        SLIDER14 "slider14" Float BUS OwnSynth [] "Slider 14 of a control surface."
        SLIDER15 "slider15" Float BUS OwnSynth [] "Slider 15 of a control surface."
    }
    // Controls that only the functions below set.
    keys {
        S "s" "The name of a sample bank or a synth."
        NRPN "nrpn" "The number of a MIDI non-registered parameter."
    }
    others {
        "sound" S (ControlKind::Group(SOUND_FIELDS)) EngineAndMidi ["s"] "The sample bank or synth to play; `bd:3` sets `n` too."
        "cc" CCN (ControlKind::Group(&[(Key::CCN, ControlKind::Float), (Key::CCV, ControlKind::Float)])) Midi [] "A MIDI controller and its value, as `74:127`."
        "grain'" BEGIN (ControlKind::Group(&[(Key::BEGIN, ControlKind::Float), (Key::END, ControlKind::Float)])) Engine [] "`begin` and `end` together, as `0.25:0.5`."
        "nrpn" NRPN (ControlKind::Group(&[(Key::NRPN, ControlKind::Int), (Key::VAL, ControlKind::Int)])) Midi [] "A non-registered MIDI parameter and its value, as `130:64`."
        "nrpnn" NRPN (ControlKind::Int) Midi [] "The number of a non-registered MIDI parameter."
        "nrpnv" VAL (ControlKind::Int) Midi [] "The value for that parameter."
    }
}
