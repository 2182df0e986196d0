//! What can be wrong with the way that code is written.

use super::count;

kinds! {
    /// Code cannot be parsed.
    SyntaxError {
        Unexpected { wanted: String, found: String } => "expected {wanted}, but found `{found}`";
        Empty { wanted: String } => "expected {wanted}";
        Unfinished { wanted: String, last: String } => "expected {wanted} after `{last}`";
        UnclosedBracket { opener: String } => "this `{opener}` is never closed";
        WrongCloser { opener: String, closer: char } =>
            "this `{opener}` is still open at the next `{closer}`";
        UnopenedBracket { closer: String } => "this `{closer}` closes nothing";
        UnclosedComment => "this comment is never closed";
        UnclosedQuotes => "these quotes are never closed";
        UnknownCharacter { character: char } => "`{character}` has no meaning here";
        BadCharacterLiteral => "single quotes hold just one character";
        BadEscape => "this is not an escape";
        StrayComma => "a comma belongs in a list";
        LoneOperator => "an operator has nothing beside it";
        AmbiguousOperators { left: String, right: String } =>
            "`{left}` and `{right}` bind equally tightly";
        BadPrecedence => "a precedence runs from 0 to 9";
        UnsupportedDeclaration { keyword: &'static str } =>
            "`{keyword}` declarations are not supported";
        BadInstance => "an instance of `Tidally` defines `tidal`, and nothing else";
        UnevenEquations { parameters: usize } =>
            "the first equation has {}, and every other must too", count(*parameters, "parameter");
    }
}
