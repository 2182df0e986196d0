//! What can be wrong with a type.

use super::count;

kinds! {
    /// A value has a type that does not fit its place. Types are described in a musician's words.
    TypeError {
        Mismatch { wanted_by: Option<String>, wanted: String, found: String } =>
            "{} here, but this is {found}", needs(wanted_by.as_deref(), wanted);
        TooManyArguments { function: String, arity: usize } =>
            "`{function}` takes {}, so this is one too many", count(*arity, "argument");
        NotAFunction { found: String } => "this is {found}, so it takes no argument";
        TooFewArguments { missing: usize } =>
            "this is a function that needs {}", count(*missing, "more argument");
        NoTypeFits => "something here is used in two ways that no one type allows";
        Infinite => "this would have to contain itself";
        WrongFieldCount { constructor: String, wanted: usize, found: usize } =>
            "`{constructor}` holds {}, not {found}", count(*wanted, "value");
        WrongTypeCount { name: String, wanted: usize, found: usize } =>
            "`{name}` takes {}, not {found}", count(*wanted, "type");
        FunctionsGiveNoPattern => "the functions in mini-notation must give patterns";
        AmbiguousPattern => "it is not clear what this is a pattern of";
        UnboundTypeVariable { name: String } => "the type variable `{name}` is not left of the `=`";
        CircularSynonym { name: String } => "the synonym `{name}` stands for itself";
        NotDerivable { class: String } =>
            "`{class}` cannot be derived; `Eq`, `Ord`, `Show`, `Read`, `Enum` and `Bounded` can";
        NotAnEnumeration { class: String } =>
            "`{class}` can be derived only if no constructor has fields";
        LessGeneralThanDeclared => "this is less general than its declared type";
        UndeclaredClass => "this needs a class that its type does not declare";
    }
}

fn needs(function: Option<&str>, wanted: &str) -> String {
    match function {
        Some(function) => format!("`{function}` needs {wanted}"),
        None => format!("{wanted} is needed"),
    }
}
