//! No packet can make a port panic, nor the sound that it asks for.

#![no_main]

use libfuzzer_sys::fuzz_target;
use rosc::{OscMessage, OscPacket, OscType};

fuzz_target!(|bytes: &[u8]| {
    tidal_host::fuzz_osc(bytes);
    // Few changes to a packet leave it whole, so the bytes are also read as an address and arguments.
    let text = String::from_utf8_lossy(bytes);
    let mut words = text.split_whitespace();
    let argument = |word: &str| match (word.parse(), word.parse()) {
        (Ok(whole), _) => OscType::Int(whole),
        (_, Ok(number)) => OscType::Double(number),
        _ => word.into(),
    };
    let message = OscMessage {
        addr: words.next().unwrap_or("/").into(),
        args: words.map(argument).collect(),
    };
    if let Ok(packet) = rosc::encoder::encode(&OscPacket::Message(message)) {
        tidal_host::fuzz_osc(&packet);
    }
});
