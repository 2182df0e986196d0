//! Reads from ALSA's configuration where its default card plays, if that is on JACK.

use std::collections::HashMap;
use std::ops::RangeFrom;

use crate::driver_messages::hide_driver_messages;

/// The most plug-ins in a chain. A configuration may name them in a circle.
const MAX_CHAIN: usize = 16;

/// The JACK ports of the default card, in the order of its channels.
pub(super) fn jack_ports() -> Vec<String> {
    hide_driver_messages();
    let text = || {
        let mut text = alsa::Output::buffer_open()?;
        alsa::config::update_ref()?.save(&mut text)?;
        alsa::Result::Ok(text.to_string())
    };
    ports_in(&text().unwrap_or_default())
}

fn ports_in(configuration: &str) -> Vec<String> {
    let settings = settings(configuration);
    let mut card = "pcm.default".to_owned();
    for _ in 0..MAX_CHAIN {
        let get = |key: &str| settings.get(&format!("{card}{key}")).copied();
        card = match (get(""), get(".type")) {
            (Some(other), _) => format!("pcm.{other}"),
            (_, Some("jack")) => {
                let ports = (0..).map_while(|channel| get(&format!(".playback_ports.{channel}")));
                return ports.map(String::from).collect();
            }
            (_, Some("asym")) => format!("{card}.playback.pcm"),
            _ => format!("{card}.slave.pcm"),
        };
    }
    Vec::new()
}

/// Each value by its dotted key, with the items of a list numbered from 0. ALSA writes one setting,
/// item or bracket to a line.
fn settings(configuration: &str) -> HashMap<String, &str> {
    // The key of each open bracket, and for a list the numbers of its next items.
    let mut open: Vec<(String, Option<RangeFrom<u32>>)> = Vec::new();
    let mut settings = HashMap::new();
    for line in configuration.lines().map(str::trim) {
        let (name, value) = match open
            .last_mut()
            .and_then(|(_, items)| items.as_mut()?.next())
        {
            Some(number) => (number.to_string(), line),
            None => (line.split_once(' ')).map_or((String::new(), line), |(a, b)| (a.into(), b)),
        };
        let key = (open.last()).map_or(name.clone(), |(outer, _)| format!("{outer}.{name}"));
        match value {
            "{" => open.push((key, None)),
            "[" => open.push((key, Some(0..))),
            "}" | "]" => drop(open.pop()),
            _ => drop(settings.insert(key, value.trim_matches(['\'', '"']))),
        }
    }
    settings
}

#[cfg(test)]
mod tests {
    use super::*;

    const JACK: &str = "type jack\nplayback_ports [\n'my daw:in 1'\nsystem:playback_2\n]\n}\n";
    /// As older versions write a list.
    const NUMBERED: &str =
        "type jack\nplayback_ports {\n0 'my daw:in 1'\n1 system:playback_2\n}\n}\n";

    #[test]
    fn the_ports_are_found_through_nested_and_named_plug_ins() {
        for configuration in [
            format!("pcm {{\ndefault {{\ntype plug\nslave {{\npcm {{\n{JACK}}}\n}}\n}}"),
            format!("pcm {{\nraw {{\n{JACK}default {{\ntype plug\nslave.pcm raw\n}}\n}}"),
            format!("pcm {{\ndefault raw\nraw {{\n{NUMBERED}}}"),
        ] {
            let ports = ports_in(&configuration);
            assert_eq!(ports, ["my daw:in 1", "system:playback_2"]);
        }
    }

    #[test]
    fn another_default_and_a_circle_have_none() {
        for default in ["cards.pcm.default", "default"] {
            let configuration = format!("pcm {{\ndefault {default}\njack {{\n{JACK}}}");
            assert_eq!(ports_in(&configuration), [""; 0]);
        }
    }
}
