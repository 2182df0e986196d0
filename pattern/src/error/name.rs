//! What can be wrong with a name.

kinds! {
    /// A name, a field or a file is missing, or cannot be used.
    NameError {
        Undefined { name: String } => "`{name}` is not defined";
        FaultyDefinition { name: String, line: usize, file: Option<String> } =>
            "`{name}` cannot be used, because its definition on line {line}{} does not work",
            file.as_ref().map(|file| format!(" of {file}")).unwrap_or_default();
        DefinedTwice { name: String } => "`{name}` is defined twice in one group";
        CircularDefinition => "this definition depends on itself";
        UnknownType { name: String } => "there is no type called `{name}`";
        UnknownClass { name: String } => "there is no class called `{name}`";
        UnknownField { field: String } => "no record has a field called `{field}`";
        FieldOfAnotherRecord { constructor: String, field: String } =>
            "`{constructor}` has no field called `{field}`";
        MissingField { field: String } => "the field `{field}` is missing";
        PatternFields => "the fields of a `Pattern` are `at` and `period`";
        UnknownDialect { name: String, known: String } =>
            "`{name}` is not a dialect; the dialects are {known}";
        InPrivateFile =>
            "this has a fault, which is not shown, since only `.tidal`, `.hs` and `.ghci` files are quoted";
        UnreadableScript { path: String, reason: String } => "cannot read {path}: {reason}";
    }
}
