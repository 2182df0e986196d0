//! A sound server of a test's own, which opens no hardware.

use std::fs::{self, File};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use crate::running::signal;
use crate::studio::Studio;

const PATIENCE: Duration = Duration::from_secs(30);
/// The positions of the channels of every sink but the first.
const EIGHT: &str = "aux0,aux1,aux2,aux3,aux4,aux5,aux6,aux7";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    PipeWire,
    PulseAudio,
    Jack,
}

/// Its default output is stereo. Those that have sinks call it `first`, and have `wide` besides.
pub(crate) struct SoundServer<'a> {
    studio: &'a Studio,
    kind: Kind,
    rate: u32,
    period: u32,
    processes: Vec<Child>,
}

impl<'a> SoundServer<'a> {
    pub(crate) fn start(studio: &'a Studio, kind: Kind, rate: u32, period: u32) -> Self {
        let mut server = Self {
            studio,
            kind,
            rate,
            period,
            processes: Vec::new(),
        };
        server.restart();
        server
    }

    pub(crate) fn restart(&mut self) {
        self.stop();
        let (rate, period) = (self.rate, self.period);
        match self.kind {
            Kind::Jack => {
                // JACK's registry has room for eight servers, so each must leave it in good order.
                self.spawn(&format!("jackd --sync -d dummy -r {rate} -p {period}"));
                self.insist("jack_lsp");
                return;
            }
            Kind::PulseAudio => self.spawn(
                "pulseaudio -n --exit-idle-time=-1 --use-pid-file=no -L 'module-native-protocol-unix auth-anonymous=1'",
            ),
            Kind::PipeWire => self.start_pipewire(),
        }
        let sink = format!("pactl load-module module-null-sink format=float32le rate={rate}");
        self.insist(&format!("{sink} sink_name=first"));
        self.insist(&format!("{sink} sink_name=wide channel_map={EIGHT}"));
        self.insist("pactl set-default-sink first && pactl get-default-sink | grep first");
    }

    fn start_pipewire(&mut self) {
        let clock = format!(
            "context.properties = {{ default.clock.rate = {} default.clock.quantum = {} vm.overrides = {{}} }}",
            self.rate, self.period
        );
        // WirePlumber is to link streams, and look for no devices.
        let policy = "load_module('metadata') default_access.enable() device_defaults.enable()";
        for (file, text) in [
            ("pipewire/pipewire.conf.d/clock.conf", &clock[..]),
            ("wireplumber/main.lua.d/90-enable-all.lua", policy),
            ("wireplumber/bluetooth.lua.d/90-enable-all.lua", ""),
        ] {
            let path = self.studio.path("home/.config").join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        self.spawn("dbus-daemon --session --nofork --address=$DBUS_SESSION_BUS_ADDRESS");
        self.insist("test -S bus");
        self.spawn("pipewire");
        self.insist("pw-link -o");
        self.spawn("wireplumber");
        self.spawn("pipewire-pulse");
    }

    fn stop(&mut self) {
        for mut process in self.processes.drain(..).rev() {
            signal("TERM", &process.id().to_string());
            process.wait().unwrap();
        }
    }

    fn shell(&self, script: &str) -> Command {
        let mut command = self.studio.command("sh");
        command.args(["-c", script]).stdin(Stdio::null());
        command
    }

    pub(crate) fn spawn(&mut self, command: &str) {
        let log = (File::options().create(true).append(true)).open(self.studio.path("server.log"));
        let log = log.unwrap();
        let mut shell = self.shell(&format!("exec {command}"));
        let process = shell.stdout(log.try_clone().unwrap()).stderr(log).spawn();
        self.processes.push(process.unwrap());
    }

    /// Runs `script` until it succeeds, and gives what it printed.
    #[track_caller]
    pub(crate) fn insist(&self, script: &str) -> String {
        let started = Instant::now();
        loop {
            let output = self.shell(script).output().unwrap();
            if output.status.success() {
                return String::from_utf8(output.stdout).unwrap();
            }
            let log = fs::read_to_string(self.studio.path("server.log")).unwrap_or_default();
            assert!(started.elapsed() < PATIENCE, "{script}: {output:?}\n{log}");
            thread::sleep(Duration::from_millis(50));
        }
    }

    /// Two seconds of what the default output gets, channel by channel.
    pub(crate) fn listen(&self) -> Vec<Vec<f32>> {
        match self.kind {
            Kind::Jack => self.record_ports("$(jack_lsp -c system:playback | grep '^ ')", 2),
            _ => self.record_sink("first", "front-left,front-right"),
        }
    }

    /// The same of the sink `wide`.
    pub(crate) fn listen_wide(&self) -> Vec<Vec<f32>> {
        self.record_sink("wide", EIGHT)
    }

    /// The same of the program's eight ports, as a DAW would take them.
    pub(crate) fn listen_to_ports(&self) -> Vec<Vec<f32>> {
        if self.kind == Kind::Jack {
            return self.record_ports("$(jack_lsp tidal-synth)", 8);
        }
        for channel in 0..8 {
            self.insist(&format!(
                "pw-link tidal-synth:output_AUX{channel} wide:playback_AUX{channel}"
            ));
        }
        self.listen_wide()
    }

    fn record_sink(&self, sink: &str, positions: &str) -> Vec<Vec<f32>> {
        let channels = positions.split(',').count();
        let (rate, bytes) = (self.rate, self.bytes(channels));
        self.insist(&format!(
            "parec -d {sink}.monitor --raw --format=float32le --rate={rate} --latency-msec=50 \
             --channels={channels} --channel-map={positions} | head -c {bytes} >heard"
        ));
        self.heard(channels, f32::from_le_bytes)
    }

    fn record_ports(&self, ports: &str, channels: usize) -> Vec<Vec<f32>> {
        let bytes = self.bytes(channels);
        self.insist(&format!(
            "jack_rec -f heard.wav -d 2 -b 32 -B 1048576 {ports} && tail -c +45 heard.wav | head -c {bytes} >heard"
        ));
        self.heard(channels, |it| {
            i32::from_le_bytes(it) as f32 / 2_f32.powi(31)
        })
    }

    fn bytes(&self, channels: usize) -> usize {
        2 * self.rate as usize * channels * 4
    }

    fn heard(&self, channels: usize, sample: fn([u8; 4]) -> f32) -> Vec<Vec<f32>> {
        let bytes = self.studio.read("heard");
        let channel = |it| (bytes.as_chunks().0.iter().skip(it)).step_by(channels);
        Vec::from_iter((0..channels).map(|it| channel(it).copied().map(sample).collect()))
    }
}

impl Drop for SoundServer<'_> {
    fn drop(&mut self) {
        self.stop();
    }
}
