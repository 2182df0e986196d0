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
        BootStatementFailed { cause: Box<ErrorKind> } => "this is passed over, because {cause}";
    }
}

fn remedy(nearest: Option<&str>, list: &str) -> String {
    match nearest {
        Some(nearest) => format!("Did you mean `{nearest}`?"),
        None => format!("`{list}` at the prompt names them all."),
    }
}
