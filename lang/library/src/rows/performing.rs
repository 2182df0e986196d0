//! What a performer does besides giving a stream a pattern: commands, the clock and control inputs.

use tidal_action::{Action, Moment, PANIC_SOUND, StreamId};
use tidal_lang_core::eval::convert::{IntoValue, Item, Transform};
use tidal_lang_core::eval::io::Io;
use tidal_lang_core::eval::record::{JUST, NOTHING};
use tidal_lang_core::eval::value::Value;
use tidal_lang_core::limits::with_query_stack;
use tidal_pattern::{Arc, ArcStr, ControlMap, ControlPattern, ControlValue, Key, Pattern, Time};

use crate::row::Body::Haskell;

/// Tidal counts four beats to a cycle.
const BPM_AT_ONE_CPS: i64 = 4 * 60;

fn always(action: Action) -> Io {
    Io::action(move |_| action.clone())
}

pub(super) fn read(reading: impl Fn(&Moment) -> Value + Send + Sync + 'static) -> Io {
    Io::new(move |io_state| Ok(reading(&io_state.moment).into()))
}

/// The tempo in cycles a second, as the short decimal that it was probably written as.
fn cps(moment: &Moment) -> Time {
    moment.cps.to_string().parse().unwrap_or(Time::ZERO)
}

fn set_cps(tempo: Pattern<f64>) -> Io {
    let set = always(Action::SetCps(tempo.clone()));
    Io::new(move |io_state| {
        let now = with_query_stack(|| tempo.query(Arc::instant(Time::ZERO)))?;
        if let Some(event) = now.last().filter(|event| event.value > 0.0) {
            io_state.moment.cps = event.value;
        }
        set.run(io_state)
    })
}

/// Boot files define `setcps` as `asap . cps`, and that has to hold on load as `setcps` does.
fn once(pattern: ControlPattern, any_cycle: bool) -> Io {
    let is_tempo = |controls: &ControlMap| controls.len() == 1 && controls.get(Key::CPS).is_some();
    let events = with_query_stack(|| pattern.query(Arc::new(0, 1))).unwrap_or_default();
    if !events.is_empty() && events.iter().all(|event| is_tempo(&event.value)) {
        return set_cps(pattern.filter_map(|controls| controls.number(Key::CPS)));
    }
    // They define `panic` as `hush` and then this sound, which tells SuperDirt to end all others.
    let is_panic = |controls: &ControlMap| {
        (controls.get(Key::S).and_then(ControlValue::as_text))
            .is_some_and(|sound| sound == PANIC_SOUND)
    };
    let panics = matches!(&events[..], [only] if is_panic(&only.value));
    Io::new(move |io_state| {
        match io_state.actions.last_mut() {
            Some(last @ Action::Hush) if panics => *last = Action::Panic,
            _ => io_state.ask(Action::once(
                pattern.clone(),
                any_cycle,
                io_state.origin.clone(),
            )),
        }
        Ok(Value::unit().into())
    })
}

fn set_input<T: Item + Into<ControlValue>>(name: ArcStr, values: &Pattern<T>) -> Io {
    let values = values.map(Into::into);
    let set = always(Action::SetInput(name.clone(), values.clone()));
    Io::new(move |io_state| {
        let input = ControlValue::Pattern(values.clone());
        io_state.moment.inputs.insert(name.clone(), input);
        set.run(io_state)
    })
}

/// An input that `setF` made is a pattern; its value is the one that it has now.
pub(super) fn input(moment: &Moment, name: &str) -> Option<Value> {
    let value = match moment.inputs.get(name)? {
        ControlValue::Pattern(values) => {
            let now = Arc::instant(moment.cycle.clone());
            with_query_stack(|| values.query(now)).ok()?.pop()?.value
        }
        value => value.clone(),
    };
    Some(value.into_value())
}

library! {
    /// Stops every stream.
    #[role(Statement)]
    "hush" :: "IO ()", "hush", native!(always(Action::Hush));

    /// Stops every stream, and every sound that still rings.
    #[role(Statement)]
    "panic" :: "IO ()", "panic", native!(always(Action::Panic));

    /// Stops every stream, then does something.
    #[role(Statement)]
    "only" :: "IO () -> IO ()", r#"only $ d1 $ s "bd*4""#, Haskell("\\action -> hush >> action");

    /// Plays one cycle of a pattern, picked at random, starting now.
    #[role(Statement)]
    "once" | "asap" :: "ControlPattern -> IO ()",
    r#"once $ s "cp*2""#,
    native!(|pattern: ControlPattern| once(pattern, true));

    /// Plays the first cycle of a pattern, starting now.
    #[role(Statement)]
    "first" :: "ControlPattern -> IO ()",
    r#"first $ s "<cp bd>*2""#,
    native!(|pattern: ControlPattern| once(pattern, false));

    /// Lets only this stream be heard, and any others that are soloed.
    #[role(Statement, NamesStream)]
    "solo" :: "ID -> IO ()", "solo 1",
    native!(|stream: StreamId| always(Action::Solo(stream, true)));

    /// Ends a stream's solo.
    #[role(Statement, NamesStream)]
    "unsolo" :: "ID -> IO ()", "unsolo 1",
    native!(|stream: StreamId| always(Action::Solo(stream, false)));

    /// Ends every solo.
    #[role(Statement)]
    "unsoloAll" :: "IO ()", "unsoloAll", native!(always(Action::UnsoloAll));

    /// Silences a stream, whatever it is given to play, until `unmute`.
    #[role(Statement, NamesStream)]
    "mute" :: "ID -> IO ()", "mute 1",
    native!(|stream: StreamId| always(Action::Mute(stream, true)));

    /// Lets a muted stream be heard again.
    #[role(Statement, NamesStream)]
    "unmute" :: "ID -> IO ()", "unmute 1",
    native!(|stream: StreamId| always(Action::Mute(stream, false)));

    /// Lets every muted stream be heard again.
    #[role(Statement)]
    "unmuteAll" :: "IO ()", "unmuteAll", native!(always(Action::UnmuteAll));

    /// Applies a function to every stream, until the next `all`. `all id` ends it.
    #[role(Statement)]
    "all" :: "(ControlPattern -> ControlPattern) -> IO ()",
    "all (# lpf 800)",
    native!(|change: Transform<ControlMap>| {
        let change = tidal_pattern::Transform::new(change);
        Io::action(move |origin| Action::All(Some((change.clone(), origin.clone()))))
    });

    /// Shows the streams, and which are soloed or muted.
    #[role(Statement)]
    "list" :: "IO ()", "list", native!(always(Action::List));

    /// Sets the tempo, in cycles a second.
    #[role(Statement)]
    "setcps" :: "Pattern Double -> IO ()",
    "setcps (130/60/4)",
    native!(|tempo: Pattern<f64>| set_cps(tempo));

    /// Sets the tempo, in beats a minute, with four beats to a cycle.
    #[role(Statement)]
    "setbpm" :: "Time -> IO ()",
    "setbpm 130",
    native!(|bpm: Time| set_cps(Pattern::pure((bpm / Time::integer(BPM_AT_ONE_CPS)).to_f64())));

    /// Gives the tempo, in cycles a second.
    #[role(Statement)]
    "getcps" :: "IO Time", "getcps", native!(read(|moment| cps(moment).into_value()));

    /// Gives the tempo, in beats a minute, with four beats to a cycle.
    #[role(Statement)]
    "getbpm" :: "IO Time", "getbpm",
    native!(read(|moment| (cps(moment) * Time::integer(BPM_AT_ONE_CPS)).into_value()));

    /// Gives the present cycle.
    #[role(Statement)]
    "getnow" :: "IO Time", "getnow", native!(read(|moment| moment.cycle.clone().into_value()));

    /// Goes back to cycle 0.
    #[role(Statement)]
    "resetCycles" :: "IO ()", "resetCycles", native!(always(Action::SetCycle(Time::ZERO)));

    /// Goes to this cycle.
    #[role(Statement)]
    "setCycle" :: "Time -> IO ()", "setCycle 16",
    native!(|cycle: Time| always(Action::SetCycle(cycle)));

    /// Makes every sound later by this many seconds.
    #[role(Statement)]
    "nudgeAll" :: "Double -> IO ()", "nudgeAll 0.02",
    native!(|seconds: f64| always(Action::NudgeAll(seconds)));

    /// Shares tempo and phase with the other Ableton Link programs on the network.
    #[role(Statement, Startup)]
    "enableLink" :: "IO ()", "enableLink", native!(always(Action::Link(true)));
    /// Leaves the Ableton Link session, and keeps the tempo.
    #[role(Statement)]
    "disableLink" :: "IO ()", "disableLink", native!(always(Action::Link(false)));

    /// Sets a control input, which `cF` and `"^name"` read, to a pattern of decimal numbers.
    #[role(Statement)]
    "setF" :: "String -> Pattern Double -> IO ()",
    r#"setF "tone" "400 2000""#,
    native!(|name: ArcStr, values: Pattern<f64>| set_input(name, &values));

    /// Sets a control input to a pattern of whole numbers.
    #[role(Statement)]
    "setI" :: "String -> Pattern Int -> IO ()",
    r#"setI "hits" "<3 5>""#,
    native!(|name: ArcStr, values: Pattern<i64>| set_input(name, &values));

    /// Sets a control input to a pattern of words.
    #[role(Statement)]
    "setS" :: "String -> Pattern String -> IO ()",
    r#"setS "drum" "bd sn""#,
    native!(|name: ArcStr, values: Pattern<ArcStr>| set_input(name, &values));

    /// Sets a control input to a pattern of exact fractions.
    #[role(Statement)]
    "setR" :: "String -> Pattern Rational -> IO ()",
    r#"setR "rate" "1 3%2""#,
    native!(|name: ArcStr, values: Pattern<Time>| set_input(name, &values));

    /// Sets a control input to a pattern of booleans.
    #[role(Statement)]
    "setB" :: "String -> Pattern Bool -> IO ()",
    r#"setB "gate" "t f t t""#,
    native!(|name: ArcStr, values: Pattern<bool>| set_input(name, &values));

    /// Gives the present value of a control input or a counter, if there is one by this name.
    #[role(Statement)]
    "getState" :: "String -> IO (Maybe Value)",
    r#"getState "tone""#,
    native!(|name: ArcStr| read(move |moment| {
        input(moment, &name).map_or_else(|| NOTHING.make([]), |value| JUST.make([value]))
    }));
}
