//! What is worth saying about code that works.

use super::ErrorKind;

kinds! {
    /// Code works, but perhaps not as its author meant, or only as in an older Tidal.
    Advice {
        DroppedName { name: String, instead: String } =>
            "`{name}` is from an older Tidal. {instead}";
        OldMeaning { name: String, instead: String } =>
            "`{name}` is used here as in an older Tidal. {instead}";
        NotAUnit { name: String } =>
            "`S.{name}` is a unit for instruments, which does not fit here, so it is read as `{name}`.";
        NotesAsList { name: String, instead: String } =>
            "`{name}` as a list is from an older Tidal. Write `{instead}`.";
        NameOfDialect { name: String, dialect: String } =>
            "`{name}` is from the dialect `{dialect}`.";
        OldFile { dialect: String } =>
            "this file looks older than Tidal 1.0. To play it as it was meant, make its first line `-- tidal {dialect}`";
        UnknownScale { name: String, nearest: Option<String> } =>
            "there is no scale `{name}`, so each step is an octave. {}",
            remedy(nearest.as_deref(), "scaleList");
        UnknownChord { name: String, nearest: Option<String> } =>
            "there is no chord `{name}`, so only its root plays. {}",
            remedy(nearest.as_deref(), "chordList");
        TempoInBeats { tempo: String } =>
            "this tempo is {tempo} cycles a second. For {tempo} beats a minute, write `setbpm {tempo}`";
        SignalAsRhythm =>
            "nothing starts here, because the rhythm comes from a signal, which has no steps. \
             Give it some with `segment`, as in `n (segment 8 sine)`, or put the sound first";
        FilterInHertz { control: &'static str } =>
            "`{control}` is in hertz, and here it stays between 0 and 1. \
             Scale it with `range`, as in `{control} (range 200 2000 sine)`";
        MidiNumbers { control: &'static str } =>
            "`{control}` counts from middle C, so these notes are four octaves up or more. \
             For MIDI's numbers, in which middle C is 60, write `midinote`";
        RhythmFromLeft { control: &'static str } =>
            "the rhythm comes from the left of `#`, so some steps of this `{control}` never start. \
             To hear them all, put it first";
        NoDelayTime =>
            "with no `delaytime`, the echo comes after 4 seconds. \
             Add one, as in `# delaytime 0.25 # delayfeedback 0.5`";
        SharedOrbit { stream: String, other: String, control: &'static str } =>
            "the streams {other} and {stream} share orbit 0, so each overwrites the other's `{control}` \
             and cuts its tail. Give one an orbit of its own, as in `# orbit 1`";
        StandsIn { name: String, line: usize, instead: String } =>
            "the boot file's `{name}`, on line {line}, does not work, so this is {instead}";
        BootStatementFailed { cause: Box<ErrorKind> } => "this is passed over, because {cause}";
    }
}

fn remedy(nearest: Option<&str>, list: &str) -> String {
    match nearest {
        Some(nearest) => format!("Did you mean `{nearest}`?"),
        None => format!("`{list}` at the prompt names them all."),
    }
}
