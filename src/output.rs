//! Where the music goes: the options of every command that plays in real time.

use std::io::ErrorKind;
use std::net::{Ipv4Addr, SocketAddr};
use std::path::PathBuf;

use clap::Args;
use clap::builder::{
    NonEmptyStringValueParser, PathBufValueParser, PossibleValue, PossibleValuesParser,
    TypedValueParser,
};
use tidal_host::{
    Host, Library, Listen, MixerControl, ORBITS, PlayError, PlaySettings, Player, Scheduler,
};
use tidal_lang::StreamId;

use crate::failure::Failure;
use crate::journal::{Journalling, Keeping};
use crate::rig::{Midi, Setup};
use crate::{arguments, recording, terminal};

const OTHERS: &str = "Playing with others";

/// For the commands that play patterns.
#[derive(Args)]
pub(crate) struct Output {
    #[command(flatten)]
    devices: Devices,
    #[command(flatten)]
    pub journalling: Journalling,
    /// Seconds between working out a sound and playing it
    #[arg(long, value_name = "S", default_value_t = PlaySettings::default().lookahead)]
    #[arg(value_parser = |text: &str| arguments::seconds(text, 0.0..=5.0))]
    lookahead: f64,
    /// Send to a SuperDirt, as at 127.0.0.1:57120, and open no sound card
    #[arg(long, value_name = "HOST:PORT", value_parser = host_and_port)]
    #[arg(conflicts_with_all = ["record", "host", "device", "rate", "channels", "orbit_channels", "speakers", "input", "loops"], help_heading = OTHERS)]
    superdirt: Option<(String, u16)>,
    /// Where to take OSC control input, or `off` [default: 127.0.0.1:6010]
    #[arg(long, value_name = "[IP:]PORT", value_parser = listen, help_heading = OTHERS)]
    listen: Option<Listen>,
    /// Take the controllers of a MIDI port as control input. May be repeated
    #[arg(long, value_name = "PORT", value_parser = NonEmptyStringValueParser::new(), help_heading = OTHERS)]
    midi_in: Vec<String>,
    /// Have a controller or a pad work the mixer, as in cc7=volume, cc1=fader:1, key36=mute:1, key37=solo:1 or key38=panic. May be repeated
    #[arg(long, value_name = "INPUT=WHAT", value_parser = mapping, help_heading = OTHERS)]
    midi_map: Vec<(String, MixerControl)>,
    /// Follow the MIDI clock of a port: its tempo, start and stop
    #[arg(long, value_name = "PORT", value_parser = NonEmptyStringValueParser::new())]
    #[arg(conflicts_with = "link", help_heading = OTHERS)]
    midi_clock: Option<String>,
    /// Share tempo and phase over Ableton Link
    #[arg(long, help_heading = OTHERS)]
    link: bool,
    /// Let the piece or a boot file exchange OSC with other machines
    #[arg(long, help_heading = OTHERS)]
    allow_remote: bool,
}

/// For `serve` too.
#[derive(Args)]
pub(crate) struct Devices {
    /// Also write what is played to a new WAV file, or to one in this folder that is named by the time
    #[arg(long, value_name = "OUT", value_parser = PathBufValueParser::new().try_map(recording::parse))]
    record: Option<PathBuf>,
    /// The sound server or driver [default: the best that is running]
    #[arg(long, value_name = "NAME", value_parser = hosts(), ignore_case = true)]
    host: Option<Host>,
    /// The sound card: its id, or part of its name
    #[arg(long, value_name = "NAME")]
    device: Option<String>,
    /// Open this many channels, and play each orbit on a pair of them in turn [default: 2]
    #[arg(long, value_name = "N", value_parser = channels)]
    channels: Option<u8>,
    /// The first channel of each orbit in turn, counted from 0, as in 0,2,0,4
    #[arg(long, value_name = "LIST", value_parser = orbit_channels)]
    orbit_channels: Option<Box<[u8]>>,
    /// Pan sounds round a ring of this many speakers [default: 2]
    #[arg(long, value_name = "N", value_parser = speakers(), conflicts_with_all = ["channels", "orbit_channels"])]
    speakers: Option<u8>,
    /// Open an audio input: its id, part of its name, or `default`
    #[arg(long, value_name = "NAME", value_parser = NonEmptyStringValueParser::new())]
    input: Option<String>,
    /// Seconds by which the input is later than its device says. Loops allow for it
    #[arg(
        long,
        value_name = "S",
        default_value_t = 0.0,
        allow_negative_numbers = true
    )]
    #[arg(value_parser = |text: &str| arguments::seconds(text, -0.5..=0.5))]
    input_latency: f64,
    /// The folder in which `persistLoops` saves loops as banks
    #[arg(long, value_name = "DIR")]
    loops: Option<PathBuf>,
    /// Frames a second [default: the sound card's own]
    #[arg(long, value_name = "HZ", value_parser = clap::value_parser!(u32).range(arguments::RATES))]
    rate: Option<u32>,
    /// Frames that the sound card asks for at a time [default: the system's, and more after dropouts]
    #[arg(long, value_name = "FRAMES", value_parser = clap::value_parser!(u32).range(1..=32_768))]
    buffer: Option<u32>,
    #[command(flatten)]
    midi: MidiNames,
    /// Seconds by which the sound is heard later than the card says. OSC, MIDI and Link allow for it
    #[arg(
        long,
        value_name = "S",
        default_value_t = 0.0,
        allow_negative_numbers = true
    )]
    #[arg(value_parser = |text: &str| arguments::seconds(text, -1.0..=1.0), help_heading = OTHERS)]
    latency: f64,
}

/// The sounds that are MIDI ports.
#[derive(Args)]
pub(crate) struct MidiNames {
    /// Make `s "NAME"` play a MIDI port: its id, or part of its name. May be repeated
    #[arg(long, value_name = "NAME=PORT", value_parser = name_and_port, help_heading = OTHERS)]
    midi: Vec<(String, String)>,
    /// Make a MIDI port for other programs: `s "NAME"` plays it, and it takes control input. May be repeated
    #[arg(long, value_name = "NAME", value_parser = sound_name, help_heading = OTHERS)]
    virtual_midi: Vec<String>,
}

impl MidiNames {
    pub(crate) fn names(&self) -> Vec<&str> {
        let names = self.midi.iter().map(|(name, _)| name);
        names
            .chain(&self.virtual_midi)
            .map(String::as_str)
            .collect()
    }
}

impl Output {
    pub(crate) fn start(
        &self,
        scheduler: Scheduler,
        library: Library,
        settings: PlaySettings,
        keeping: &mut Keeping,
    ) -> Result<Player, Failure> {
        keeping.begin(settings, |settings| {
            Player::start(scheduler, library, settings).map_err(|error| self.explain(error))
        })
    }

    /// What the flags leave open is as a start-up file's `setup` has it.
    pub(crate) fn settings(&self, setup: &Setup) -> PlaySettings {
        let mut settings = self.devices.settings(setup);
        settings.lookahead = self.lookahead;
        settings.superdirt.clone_from(&self.superdirt);
        settings.listen = self.listen.unwrap_or(settings.listen);
        settings.midi_in.clone_from(&self.midi_in);
        settings.midi_map.clone_from(&self.midi_map);
        if !self.midi_map.is_empty() && self.midi_in.is_empty() && settings.virtual_midi.is_empty()
        {
            terminal::warning("`--midi-map` does nothing until `--midi-in` names a port");
        }
        settings.midi_clock.clone_from(&self.midi_clock);
        settings.link = self.link;
        settings.allow_remote = self.allow_remote;
        settings
    }

    /// A flag that has been given for following another program's clock.
    pub(crate) fn clock_flag(&self) -> Option<&'static str> {
        arguments::first_given([
            ("--link", self.link),
            ("--midi-clock", self.midi_clock.is_some()),
        ])
    }

    pub(crate) fn explain(&self, error: PlayError) -> Failure {
        self.devices.explain(error)
    }
}

impl Devices {
    /// What the flags leave open is as a start-up file's `setup` has it.
    pub(crate) fn settings(&self, setup: &Setup) -> PlaySettings {
        let mut settings = PlaySettings::default();
        settings.device.clone_from(&self.device);
        let of_rig = Some(&setup.orbit_channels[..]).filter(|_| self.channels.is_none());
        let firsts = self
            .orbit_channels
            .as_deref()
            .or(of_rig)
            .unwrap_or_default();
        settings.orbit_pairs = firsts.iter().map(|first| first / 2).collect();
        let needed = settings.orbit_pairs.iter().max().map_or(1, |last| last + 1);
        settings.pairs = self.channels.map_or(needed, |channels| channels / 2);
        let has_pairs = self.channels.is_some() || self.orbit_channels.is_some();
        let of_rig = setup.speakers.filter(|_| !has_pairs);
        settings.speakers = self.speakers.or(of_rig).unwrap_or(settings.speakers);
        settings.input.clone_from(&self.input);
        settings.input_latency = self.input_latency;
        settings.loops.clone_from(&self.loops);
        (settings.host, settings.rate) = (self.host, self.rate);
        settings.buffer = self.buffer.unwrap_or(settings.buffer);
        settings.keep_buffer = self.buffer.is_some();
        settings.record = self.record.as_deref().map(recording::file);
        settings.midi.clone_from(&self.midi.midi);
        settings.virtual_midi.clone_from(&self.midi.virtual_midi);
        let named = self.midi.names();
        for (name, midi) in setup
            .midi
            .iter()
            .filter(|(name, _)| !named.contains(&name.as_str()))
        {
            match midi {
                Midi::Port(port) => settings.midi.push((name.clone(), port.clone())),
                Midi::Virtual => settings.virtual_midi.push(name.clone()),
            }
        }
        settings.latency = self.latency;
        settings
    }

    pub(crate) fn explain(&self, error: PlayError) -> Failure {
        match (error, &self.record) {
            (PlayError::Record(error), Some(path)) if error.kind() == ErrorKind::AlreadyExists => {
                Failure::file("record to", path, &error)
                    .advising("a recording never replaces a file, so choose another name")
            }
            (PlayError::Record(error), Some(path)) => Failure::file("record to", path, &error),
            (error, _) => Failure::Input(error.to_string()),
        }
    }
}

fn hosts() -> impl TypedValueParser<Value = Host> {
    let name = |host: &Host| match host {
        Host::PipeWire => PossibleValue::new("pipewire"),
        Host::PulseAudio => PossibleValue::new("pulseaudio").alias("pulse"),
        Host::Jack => PossibleValue::new("jack"),
        Host::Alsa => PossibleValue::new("alsa"),
        Host::CoreAudio => PossibleValue::new("coreaudio"),
        _ => PossibleValue::new("wasapi"),
    };
    PossibleValuesParser::new(Host::ALL.iter().map(name)).try_map(move |text| {
        let host = Host::ALL.iter().find(|it| name(it).matches(&text, true));
        host.copied().ok_or("there is no such host")
    })
}

/// A port alone is on loopback.
pub(crate) fn address(text: &str) -> Result<SocketAddr, &'static str> {
    let port = text.strip_prefix("localhost:").unwrap_or(text).parse();
    (port.map(|port| (Ipv4Addr::LOCALHOST, port).into()))
        .or_else(|_| text.parse())
        .map_err(|_| "give a port, or an IP address and a port: as in 6010 or 0.0.0.0:6010")
}

fn listen(text: &str) -> Result<Listen, &'static str> {
    match text {
        "off" => Ok(Listen::Off),
        _ => address(text).map(Listen::At),
    }
}

pub(crate) fn host_and_port(text: &str) -> Result<(String, u16), &'static str> {
    match text
        .rsplit_once(':')
        .map(|(host, port)| (host, port.parse()))
    {
        Some((host, Ok(port @ 1..))) if !host.is_empty() => {
            Ok((host.trim_matches(['[', ']']).into(), port))
        }
        _ => Err("give a host and a port, as in 127.0.0.1:57120"),
    }
}

fn sound_name(text: &str) -> Result<String, &'static str> {
    match text.is_empty() || text.contains([' ', ':']) {
        true => Err("the name of a sound cannot hold a space or a colon, or be empty"),
        false => Ok(text.into()),
    }
}

fn name_and_port(text: &str) -> Result<(String, String), &'static str> {
    match text.split_once('=') {
        Some((name, port)) if !name.is_empty() && !port.is_empty() => {
            Ok((sound_name(name)?, port.into()))
        }
        _ => Err(
            "give a sound's name and a port, as in midi=Synth; `tidal-synth devices` lists the ports",
        ),
    }
}

pub(crate) fn speakers() -> impl TypedValueParser<Value = u8> {
    clap::value_parser!(u8).range(2..=i64::from(arguments::MAX_SPEAKERS))
}

fn mapping(text: &str) -> Result<(String, MixerControl), &'static str> {
    let (input, what) =
        (text.split_once('=')).ok_or("give an input and what it works, as in cc7=volume")?;
    let is_below = |text: Option<&str>, end: u8| {
        text.is_some_and(|it| (0..end).any(|number| number.to_string() == it))
    };
    let (channel, own) = input.split_once('.').unwrap_or(("ch0", input));
    let number = own.strip_prefix("cc").or(own.strip_prefix("key"));
    if !is_below(channel.strip_prefix("ch"), 16) || !is_below(number, 128) {
        return Err(
            "the input must be a controller or a key, as in cc7, key36 or, for one channel, ch0.cc7",
        );
    }
    // `d1` plays the stream "1".
    let stream = |name: &str| {
        StreamId::new(
            name.strip_prefix('d')
                .filter(|it| is_below(Some(it), 17))
                .unwrap_or(name),
        )
    };
    let control = match what.split_once(':').filter(|(_, name)| !name.is_empty()) {
        None if what == "volume" => MixerControl::Volume,
        None if what == "panic" => MixerControl::Panic,
        Some(("fader", name)) => MixerControl::Fader(stream(name)),
        Some(("mute", name)) => MixerControl::Mute(stream(name)),
        Some(("solo", name)) => MixerControl::Solo(stream(name)),
        _ => return Err("it can work volume, panic, fader:STREAM, mute:STREAM or solo:STREAM"),
    };
    Ok((input.to_owned(), control))
}

fn channels(text: &str) -> Result<u8, String> {
    let most = 2 * ORBITS as u8;
    let count = text
        .parse()
        .ok()
        .filter(|count| (2..=most).contains(count) && count % 2 == 0);
    count.ok_or_else(|| format!("it must be an even number from 2 to {most}"))
}

fn orbit_channels(text: &str) -> Result<Box<[u8]>, String> {
    let most = 2 * ORBITS as u8 - 2;
    let first = |item: &str| {
        item.trim()
            .parse()
            .ok()
            .filter(|first| first % 2 == 0 && *first <= most)
    };
    let list: Option<Box<[u8]>> = text.split(',').map(first).collect();
    list.ok_or_else(|| {
        format!("give even numbers from 0 to {most} with commas between them, as in 0,2,0,4")
    })
}
