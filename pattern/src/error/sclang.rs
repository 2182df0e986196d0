//! What can be wrong with a SynthDef or a start-up file.

kinds! {
    /// SuperCollider's language, or a compiled SynthDef, cannot be used.
    SclangError {
        NotBuiltIn { name: String } => "`{name}` is not built in";
        Needs { sound: String, name: String } => "`{sound}` needs `{name}`, which is not built in";
        WrongRate { unit: String, rate: &'static str } => "`{unit}` cannot run at `{rate}`";
        UnknownBus { number: String } => "nothing here feeds the bus {number}";
        NotCompiled { reason: &'static str } => "this is no compiled SynthDef: {reason}";
        Expected { wanted: &'static str } => "{wanted} was expected here";
        Unclosed { what: &'static str } => "this {what} is never closed";
        Undeclared { name: String } => "there is no variable `{name}`";
        NoMethod { receiver: String, method: String } => "`{method}` is not known for {receiver}";
        WrongValue { taker: String, wanted: &'static str, given: String } =>
            "`{taker}` takes {wanted}, and was given {given}";
        MissingArgument { taker: String, name: String } => "`{taker}` needs a value for `{name}`";
        OutsideSynthDef { name: String } => "`{name}` works only inside a SynthDef";
        NoSynthDef { name: String } => "there is no SynthDef `{name}`";
        Unreadable { path: String, reason: String } => "`{path}` cannot be read: {reason}";
        Thrown { message: String } => "this throws an error: {message}";
        DependsOnEvent => "this depends on an event in a way that is not arithmetic";
        TooManyFiles { limit: usize } => "no more than {limit} files can be loaded";
        TooManyBuffers { limit: usize } => "there can be at most {limit} buffers";
        PassedOver { what: &'static str } => "{what}";
    }
}
