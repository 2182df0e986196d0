//! What can be wrong with a value.

kinds! {
    /// A function was given a value that it cannot use. This is found when code is evaluated, or
    /// when a pattern is queried.
    ValueError {
        Raised { message: String } => "{message}";
        NoCaseFits => "no case here fits the value that it was given";
        WrongKind => "a value here is not of a kind that this function can use";
        WrongConstructor { constructor: &'static str } => "this value is not a `{constructor}`";
        NoSuchField { constructor: String, field: String } =>
            "this value is a `{constructor}`, which has no field `{field}`";
        BadFormat { format: String } => "`printf` does not know the format `{format}`";
        UnfitForFormat { format: String } => "this value does not fit the format `{format}`";
        WrongFormatCount { wanted: usize, found: usize } =>
            "this format takes {}, not {found}", super::count(*wanted, "value");
        DivisionByZero => "this divides by zero";
        ControlDivisionByZero => "cannot divide by zero";
        RemainderByZero => "cannot take the remainder of a division by zero";
        NotFinite { number: String } => "a finite number is needed here, not {number}";
        Negative { what: String } => "{what} cannot be negative";
        NotPlain => "this works on a plain value, not on a pattern";
        ArithmeticOnStreams => "the names of streams cannot be added or multiplied";
        ArithmeticOnControls => "this cannot be done to controls";
        NotListable => "this pattern holds functions, patterns or actions, which cannot be listed";
        NotAControlValue => "a control holds a number, a boolean or a word";
        NoBus { control: &'static str } => "`{control}` cannot be sent to a bus";
        NoSuchItem { index: i64 } => "this list has no item {index}";
        NoSuchSample { index: usize } => "the list has no sample number {index}";
        NoSuchSlice { number: String, count: String } => "there is no slice {number} among {count}";
        NoSuchRule { rule: i64 } => "there is no rule {rule}: they go from 0 to 255";
        NoSuchState { state: String } =>
            "this Markov chain has no row of weights for state {state}";
        NoSuccessor => "this goes past the last value of its kind";
        Unreadable { text: String } =>
            "`read` cannot make a value of the type that is needed from {text:?}";
        NotADigit => "the digits are 0 to 9 and a to f, for the numbers 0 to 15";
        BadRewriteRule { rule: String } => "the rule {rule:?} does not say what it replaces";
        EmptyScale => "this scale has no notes";
        NothingToChoose => "there is nothing to choose from in an empty list";
        NothingToTake => "there is nothing to take from an empty list";
        NothingToDistribute => "`distrib` needs a list that is not empty";
        NoWeight => "a weighted choice needs a weight that is above 0";
        BadCounterLimit { limit: String } => "a counter cannot count to {limit}";
        TooFewStepsToShare => "`permstep` needs some values, and at least a step for each";
        PickOutOfRange => "`permstep` picks by numbers from 0 to 1";
        ZeroArgument { function: &'static str, argument: &'static str } =>
            "`{function}` needs {argument} that is not 0";
        ZeroCycles { function: &'static str } => "`{function}` cannot count in groups of 0 cycles";
        ZeroSlicesOfCycle => "a cycle cannot be cut into 0 slices";
        ZeroSlicesOfSample => "a sample cannot be cut into 0 slices";
        SignalHasNoValue => "a signal has no value until a note plays it";
        InputMoves { unit: &'static str, input: &'static str } =>
            "`S.{unit}` takes its `{input}` once, as the note starts, but this is a signal that keeps moving";
        UnfitInput { unit: &'static str, input: &'static str, wanted: &'static str } =>
            "`{unit}` needs {wanted} for its `{input}`";
        StreamNotAsked =>
            "a stream such as `Dseq` gives values only to a unit that asks for them, such as `Demand` or `Duty`";
        BadInstrumentName { name: String } => "`s` could not play an instrument called {name:?}";
        SignalNotFinite { purpose: String, name: String } =>
            "the {purpose} {name:?} has come to a value that is infinite or no number";
        NoTarget => "a stream needs at least one target";
        BadOscAddress { path: String } => "{path:?} is not an OSC address";
        BadHost { field: String, text: String } =>
            "`{field}` is {text:?}, which is no host name or IP address";
        BadPort { field: String, number: i64 } =>
            "`{field}` is {number}, but a port is from 1 to 65535";
        SettingOutOfRange { field: String, number: String, least: String, most: String } =>
            "`{field}` is {number}, but has to be from {least} to {most}";
    }
}
