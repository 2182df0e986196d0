//! The functions of the mi-UGens add-on. Its controls are derived from the table in `tidal_pattern`.

use tidal_lang_core::eval::convert::FromValue;
use tidal_lang_core::eval::function::Native;
use tidal_pattern::{AddOn, ControlKind, ControlName, Pattern, Reader};

use super::control_forms::function;
use crate::row::Body::Haskell;
use crate::topic::Topic;

const FAMILY: &str = "The mi-UGens add-on";

pub(super) fn names() -> impl Iterator<Item = String> {
    let controls = AddOn::all().iter().flat_map(AddOn::controls);
    controls.map(|(name, _)| name.to_owned())
}

pub(super) fn has(name: &str) -> bool {
    ROWS.iter().any(|row| row.names.contains(&name)) || AddOn::with_control(name).is_some()
}

/// The signature and the implementation of the control called `name`.
pub(super) fn derive(name: &str) -> Option<(&'static str, Native)> {
    let (_, kind) = AddOn::with_control(name)?;
    let name = ControlName::new(name).ok()?;
    Some(match kind {
        ControlKind::Int => (
            "Pattern Int -> ControlPattern",
            function(move |[values]| Ok(Pattern::<i64>::from_thunk(values)?.control(name.key()))),
        ),
        _ => (
            "Pattern Double -> ControlPattern",
            function(move |[values]| Ok(Pattern::<f64>::from_thunk(values)?.control(name.key()))),
        ),
    })
}

/// The manual's entries: the functions, and then the controls.
pub(super) fn topics() -> impl Iterator<Item = Topic> {
    let functions = ROWS.iter().map(|row| row.topic(FAMILY));
    let all = functions.chain(names().filter_map(|name| topic(&name)));
    all.map(|mut topic| {
        topic.meaning = format!("{} {}", topic.meaning, Reader::AddOn.sentence());
        topic
    })
}

fn topic(name: &str) -> Option<Topic> {
    let (part, _) = AddOn::with_control(name)?;
    Some(Topic {
        names: vec![name.to_owned()],
        signature: derive(name)?.0.to_owned(),
        meaning: format!("A setting of the {} `{}`.", part.what, part.name),
        example: format!("d1 $ s \"arpy*4\" # {name} 1"),
        family: FAMILY,
    })
}

library! {
    /// Sets the decay and the colour of the low-pass gate of `plaits`.
    "lpg" :: "Pattern Double -> Pattern Double -> ControlPattern",
    r#"d1 $ s "arpy*4" # lpg 0.5 0.2"#,
    Haskell(r"\time tone -> lpgdecay time # lpgcolour tone");

    /// Turns on a granular effect, with its position, size, density and texture.
    "clouds" :: "Pattern Double -> Pattern Double -> Pattern Double -> Pattern Double -> ControlPattern",
    r#"d1 $ s "arpy*4" # clouds 0.5 0.5 0.7 0.2"#,
    Haskell(r"\place long dense rough -> foldl (#) (cloudsgain 1) [cloudspos place, cloudssize long, cloudsdens dense, cloudstex rough]");

    /// Turns on `clouds`, with its mix, spread, feedback and reverb.
    "cloudsblend" :: "Pattern Double -> Pattern Double -> Pattern Double -> Pattern Double -> ControlPattern",
    r#"d1 $ s "arpy*4" # cloudsblend 0.8 0.5 0.3 0.6"#,
    Haskell(r"\mix wide back hall -> foldl (#) (cloudsgain 1) [cloudswet mix, cloudsspread wide, cloudsfb back, cloudsrvb hall]");

    /// Turns on a resonator, with its frequency, structure, brightness, damping and position.
    "rings" :: "Pattern Double -> Pattern Double -> Pattern Double -> Pattern Double -> Pattern Double -> ControlPattern",
    r#"d1 $ s "arpy*4" # rings 220 0.3 0.5 0.7 0.2"#,
    Haskell(r"\hz build tone loss place -> foldl (#) (ringsfreq hz) [ringsstruct build, ringsbright tone, ringsdamp loss, ringspos place]");

    /// Turns on a filter, with its cutoff, resonance and drive.
    "ripples" :: "Pattern Double -> Pattern Double -> Pattern Double -> ControlPattern",
    r#"d1 $ s "arpy*4" # ripples 0.4 0.6 1"#,
    Haskell(r"\corner peak push -> foldl (#) (ripplescf corner) [ripplesreson peak, ripplesdrive push]");

    /// Turns on a reverb, with its mix, time, damping and high-pass.
    "verb" :: "Pattern Double -> Pattern Double -> Pattern Double -> Pattern Double -> ControlPattern",
    r#"d1 $ s "arpy*4" # verb 0.5 0.8 0.4 0.1"#,
    Haskell(r"\mix time loss low -> foldl (#) (verbgain 1) [verbwet mix, verbtime time, verbdamp loss, verbhp low]");
}
