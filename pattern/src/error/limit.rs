//! Limits that code has gone past.

kinds! {
    /// Code asks for more work, depth or size than is allowed.
    LimitError {
        TooManySteps { limit: u64 } => "this makes more than {limit} steps";
        FractionTooLong { limit: u64 } => "a fraction here grows too large, past {limit} bits";
        TooMuchWork => "this takes too much work to play";
        TooMuchMemory { megabytes: usize } =>
            "this needs more than its share of the {megabytes} MB that values may keep";
        PatternTooDeep { limit: u32 } => "this pattern is more than {limit} functions deep";
        CallsTooDeep { limit: u32 } => "this goes more than {limit} calls deep";
        SourceTooLong { megabytes: usize } => "this text is longer than {megabytes} MB";
        CodeTooDeep { limit: usize } => "this is nested more than {limit} deep";
        BracketsTooDeep { limit: usize } => "brackets can be at most {limit} deep";
        TooManyOperators { limit: usize } => "there are more than {limit} operators in a row";
        TooManyDigits { limit: usize } => "this number has more than {limit} digits";
        NumberTooLarge => "this number is too large";
        WholeNumberTooLarge => "this whole number is too large";
        OctaveTooHigh => "this octave is too high";
        InferredTypeTooLarge => "the type of this is too large";
        WrittenTypeTooLarge => "this type is too large";
        ListTooLong { limit: usize } => "this list has more than {limit} items";
        PeriodTooLong { limit: usize } => "the period of this is more than {limit} steps";
        ControlValueTooDeep => "this control's value is nested too deeply";
        ValueTooDeepToList => "this value is nested too deeply to be listed";
        SequenceTooDeep { limit: usize } => "this sequence is more than {limit} levels deep";
        SequenceGrowsTooLong { limit: u64 } => "this sequence grows past {limit} steps";
        SequenceGrowsTooDeep { limit: usize } =>
            "this sequence grows more than {limit} levels deep";
        ControlNameTooLong { limit: usize } => "a control's name can be at most {limit} bytes long";
        TooManyControlNames => "there is no room for another control's name";
        TooManyControls { limit: usize } => "an event can have at most {limit} controls";
        TooManyOnsets { limit: u64 } => "this plays more than {limit} events a second";
        TooManyStreams { limit: usize } => "no more than {limit} streams can play at once";
        TooManyOneOffs { limit: usize } => "no more than {limit} one-off patterns can play at once";
        TooManyInputs { limit: usize } => "there can be at most {limit} control inputs and counters";
        GraphTooLarge { limit: usize } => "this signal has more than {limit} units, operations and numbers";
        GraphReadsTooMuch { limit: usize } => "this signal reads more than {limit} controls";
        GraphTooCostly { percent: u32 } =>
            "one note of this would take more than {percent}% of a processor core";
        GraphHoldsTooMuch { megabytes: usize } => "one note of this would hold more than {megabytes} MB";
        TooManyDefinitions { purpose: String, limit: usize } =>
            "no more than {limit} {purpose}s can be defined at once";
        TooManySums => "this counter goes through too many sums";
        TooManySharings => "`permstep` has too many ways to share out these steps";
        CycleTooFarToNumber => "this cycle is too far away to be numbered";
        CycleTooFarForChain => "this cycle is too far away for a Markov chain";
        ChainTooLong { limit: usize } => "a Markov chain learns from at most {limit} steps";
        AutomatonTooWide { limit: u32 } => "an automaton has at most {limit} equal steps";
        AutomatonDoesNotRepeat { rule: u8, limit: u64 } =>
            "rule {rule} is not seen to repeat on these steps, so it cannot go past generation {limit}";
    }
}
