//! Transitions as plain functions of the time and a stream's patterns, newest first.

use tidal_lang_core::eval::convert::Transform;
use tidal_lang_core::eval::value::Value;
use tidal_pattern::{ControlMap, ControlPattern, Time, Transition, stack};

use super::transitions::written;
use crate::row::Body::Haskell;

/// A transition of these arguments, which then takes the time and the patterns.
macro_rules! bare {
    (|$($argument:ident: $kind:ty),*| $transition:expr) => {
        native!(|$($argument: $kind,)* now: Time, takes: Vec<ControlPattern>| $transition.apply(&now, &takes))
    };
}

/// The newest pattern on top of the one before, for `cycles` from the next multiple of that.
fn overlay(cycles: Time) -> Transition {
    Transition::new(move |now, takes| {
        let period = cycles.floor().max(Time::ONE);
        let start = ((now / &period).floor() + Time::ONE) * period;
        let window = start.clone()..start + &cycles;
        let added = (takes.first()).map(|new| new.filter_when(move |start| window.contains(start)));
        stack(takes.get(1).cloned().into_iter().chain(added))
    })
}

library! {
    /// `xfadeIn` as a function for `transition` or `waitT`.
    "_xfadeIn" | "Transition.xfadeIn" :: "Time -> Time -> [ControlPattern] -> ControlPattern",
    r#"waitT 1 (_xfadeIn 4) 1 $ s "hh*8""#,
    bare!(|cycles: Time| Transition::xfade(cycles));

    /// `clutchIn` as a function for `transition` or `waitT`.
    "_clutchIn" | "Transition.clutchIn" :: "Time -> Time -> [ControlPattern] -> ControlPattern",
    r#"waitT 1 (_clutchIn 4) 1 $ s "hh*8""#,
    bare!(|cycles: Time| Transition::clutch(cycles));

    /// `clutch` as a function for `transition` or `waitT`.
    "_clutch" | "Transition.clutch" :: "Time -> [ControlPattern] -> ControlPattern",
    r#"waitT 1 _clutch 1 $ s "hh*8""#,
    Haskell("_clutchIn 2");

    /// `anticipateIn` as a function for `transition` or `waitT`.
    "_anticipateIn" | "Transition.anticipateIn" :: "Time -> Time -> [ControlPattern] -> ControlPattern",
    r#"waitT 1 (_anticipateIn 4) 1 $ s "hh*8""#,
    bare!(|cycles: Time| Transition::anticipate(cycles));

    /// `anticipate` as a function for `transition` or `waitT`.
    "_anticipate" | "Transition.anticipate" :: "Time -> [ControlPattern] -> ControlPattern",
    r#"waitT 1 _anticipate 1 $ s "hh*8""#,
    Haskell("_anticipateIn 8");

    /// `interpolateIn` as a function for `transition` or `waitT`.
    "_interpolateIn" | "Transition.interpolateIn" :: "Time -> Time -> [ControlPattern] -> ControlPattern",
    r#"waitT 1 (_interpolateIn 4) 1 $ s "hh*8""#,
    bare!(|cycles: Time| Transition::interpolate(cycles));

    /// `interpolate` as a function for `transition` or `waitT`.
    "_interpolate" | "Transition.interpolate" :: "Time -> [ControlPattern] -> ControlPattern",
    r#"waitT 1 _interpolate 1 $ s "hh*8""#,
    Haskell("_interpolateIn 4");

    /// `jump` as a function for `transition` or `waitT`.
    "_jump" | "Transition.jump" :: "Time -> [ControlPattern] -> ControlPattern",
    r#"waitT 1 _jump 1 $ s "hh*8""#,
    Haskell("_jumpIn 0");

    /// `jumpIn` as a function for `transition` or `waitT`.
    "_jumpIn" | "Transition.jumpIn" :: "Int -> Time -> [ControlPattern] -> ControlPattern",
    r#"waitT 1 (_jumpIn 2) 1 $ s "hh*8""#,
    bare!(|cycles: i64| Transition::jump_in(cycles.into()));

    /// `jumpIn'` as a function for `transition` or `waitT`.
    "_jumpIn'" | "Transition.jumpIn'" :: "Int -> Time -> [ControlPattern] -> ControlPattern",
    r#"waitT 1 (_jumpIn' 2) 1 $ s "hh*8""#,
    bare!(|cycles: i64| Transition::jump_in_cycles(cycles.into()));

    /// `jumpMod` as a function for `transition` or `waitT`.
    "_jumpMod" | "Transition.jumpMod" :: "Int -> Time -> [ControlPattern] -> ControlPattern",
    r#"waitT 1 (_jumpMod 4) 1 $ s "hh*8""#,
    Haskell("\\period -> _jumpMod' period 0");

    /// `jumpMod'` as a function for `transition` or `waitT`.
    "_jumpMod'" | "Transition.jumpMod'" :: "Int -> Int -> Time -> [ControlPattern] -> ControlPattern",
    r#"waitT 1 (_jumpMod' 4 2) 1 $ s "hh*8""#,
    bare!(|period: i64, offset: i64| Transition::jump_mod(period.into(), offset.into()));

    /// `histpan` as a function for `transition` or `waitT`.
    "_histpan" | "Transition.histpan" :: "Int -> Time -> [ControlPattern] -> ControlPattern",
    r#"waitT 1 (_histpan 3) 1 $ s "hh*8""#,
    bare!(|count: i64| Transition::histpan(count.max(0) as usize));

    /// `wait` as a function for `transition` or `waitT`.
    "_wait" | "Transition.wait" :: "Time -> Time -> [ControlPattern] -> ControlPattern",
    r#"waitT 1 (_wait 2) 1 $ s "hh*8""#,
    bare!(|cycles: Time| Transition::wait(cycles, Transition::direct()));

    /// `waitT` as a function for `transition` or `waitT`.
    "_waitT" | "Transition.waitT" :: "(Time -> [ControlPattern] -> ControlPattern) -> Time -> Time -> [ControlPattern] -> ControlPattern",
    r#"waitT 1 (_waitT _clutch 2) 1 $ s "hh*8""#,
    bare!(|then: Value, cycles: Time| Transition::wait(cycles, written(then)));

    /// `mortal` as a function for `transition` or `waitT`.
    "_mortal" | "Transition.mortal" :: "Time -> Time -> Time -> [ControlPattern] -> ControlPattern",
    r#"waitT 1 (_mortal 4 2) 1 $ s "hh*8""#,
    bare!(|life: Time, release: Time| Transition::mortal(life, release));

    /// `forId` as a function for `transition` or `waitT`.
    "_mortalOverlay" | "Transition.mortalOverlay" :: "Time -> Time -> [ControlPattern] -> ControlPattern",
    r#"waitT 1 (_mortalOverlay 2) 1 $ s "hh*8""#,
    bare!(|cycles: Time| overlay(cycles));

    /// `superwash` as a function for `transition` or `waitT`.
    "_wash" | "Transition.wash" :: "(ControlPattern -> ControlPattern) -> (ControlPattern -> ControlPattern) -> Time -> Time -> Time -> Time -> [ControlPattern] -> ControlPattern",
    r#"waitT 1 (_wash rev rev 1 2 2) 1 $ s "hh*8""#,
    bare!(|leave: Transform<ControlMap>, enter: Transform<ControlMap>, delay: Time, leaving: Time, entering: Time| {
        let keep = tidal_pattern::Transform::new;
        Transition::wash(delay, (keep(leave), leaving), (keep(enter), entering))
    });

    /// `wash` as a function for `transition` or `waitT`.
    "_washIn" | "Transition.washIn" :: "(ControlPattern -> ControlPattern) -> Time -> Time -> [ControlPattern] -> ControlPattern",
    r#"waitT 1 (_washIn rev 2) 1 $ s "hh*8""#,
    Haskell("\\change cycles -> _wash change id 0 cycles 0");
}
