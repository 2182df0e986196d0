//! What can be wrong with mini-notation.

use super::ErrorKind;

kinds! {
    /// Mini-notation cannot be read or written. A fault in its brackets is a
    /// [`SyntaxError`](super::SyntaxError).
    NotationError {
        WrongWord { word: String, wanted: &'static str } => "`{word}` is not {wanted}";
        NoStepFor { sign: char } => "this `{sign}` has no step to work on";
        MisplacedSign { sign: char } => "this `{sign}` cannot be used here";
        UnknownSign { sign: char } => "this `{}` has no meaning in mini-notation", visible(*sign);
        NothingAfterSign { sign: String, wanted: String } => "`{sign}` needs {wanted} after it";
        IncompleteEuclid => "a Euclidean rhythm needs a number of pulses and a number of steps";
        BadNumber { reason: String } => "{reason}";
        BadFraction => "a fraction needs a whole number on each side of `%`";
        NotWhole { written: String } => "a whole number is wanted here, not `{written}`";
        EmptySplice => "this splice covers no whole characters";
        MisplacedExpression => "an expression cannot stand here";
        NotIn2010 => "the notation of 2010 does not have this";
        Unspellable { what: String } => "mini-notation cannot spell {what}";
        UnspellableType => "mini-notation cannot spell values of this type";
        InComputedText { text: String, cause: Box<ErrorKind> } => "in \"{text}\", {cause}";
        InComputedSequence { text: String, cause: Box<ErrorKind> } => "in {text:?}, {cause}";
    }
}

fn visible(sign: char) -> String {
    if sign.is_ascii_graphic() {
        sign.to_string()
    } else {
        sign.escape_debug().to_string()
    }
}
