//! What can be wrong with a SynthDef or a start-up file.

kinds! {
    /// SuperCollider's language, or a compiled SynthDef, cannot be used.
    SclangError {
        NotBuiltIn { name: String } => "`{name}` is not built in";
        Needs { sound: String, name: String } => "`{sound}` needs `{name}`, which is not built in";
        WrongRate { unit: String, rate: &'static str } => "`{unit}` cannot run at `{rate}`";
        UnknownBus { number: String } => "nothing here feeds the bus {number}";
        NotCompiled { reason: &'static str } => "this is no compiled SynthDef: {reason}";
    }
}
