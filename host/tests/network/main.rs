//! A player among other programs, all on loopback.

mod listening;
mod sending;
mod serving;

use std::net::{SocketAddr, UdpSocket};
use std::time::{Duration, Instant, SystemTime};

use rosc::{OscMessage, OscPacket, OscType};
use tidal_host::{Library, Listen, PlaySettings, Player, Scheduler};
use tidal_lang::{Action, Options, Piece, Source};

const PATIENCE: Duration = Duration::from_secs(30);

/// Another program's UDP port.
struct Port(UdpSocket);

#[derive(Debug)]
struct Received {
    message: OscMessage,
    /// The bundle's Unix time, and that of its arrival.
    due: Option<f64>,
    arrived: f64,
    from: SocketAddr,
}

impl Port {
    fn open() -> Self {
        let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
        socket.set_read_timeout(Some(PATIENCE)).unwrap();
        Self(socket)
    }

    fn number(&self) -> u16 {
        self.0.local_addr().unwrap().port()
    }

    fn next(&self) -> Received {
        let mut bytes = [0; 4096];
        let (length, from) = self.0.recv_from(&mut bytes).unwrap();
        let unix =
            |time: SystemTime| (time.duration_since(SystemTime::UNIX_EPOCH).unwrap()).as_secs_f64();
        let (packet, due) = match rosc::decoder::decode_udp(&bytes[..length]).unwrap().1 {
            OscPacket::Bundle(mut bundle) => {
                (bundle.content.remove(0), Some(unix(bundle.timetag.into())))
            }
            message => (message, None),
        };
        let OscPacket::Message(message) = packet else {
            panic!("bundles are nested");
        };
        let arrived = unix(SystemTime::now());
        Received {
            message,
            due,
            arrived,
            from,
        }
    }

    fn next_at(&self, address: &str) -> Received {
        let mut all = std::iter::repeat_with(|| self.next());
        all.find(|each| each.message.addr == address).unwrap()
    }

    fn send(&self, to: impl std::net::ToSocketAddrs, addr: &str, args: Vec<OscType>) {
        let addr = addr.into();
        let bytes = rosc::encoder::encode(&OscPacket::Message(OscMessage { addr, args }));
        self.0.send_to(&bytes.unwrap(), to).unwrap();
    }
}

impl Received {
    /// The value after this name.
    fn get(&self, name: &str) -> Option<&OscType> {
        let mut pairs = self.message.args.chunks(2);
        pairs
            .find(|pair| pair[0] == name.into())
            .map(|pair| &pair[1])
    }
}

fn actions(code: &str) -> Vec<Action> {
    let (_, update) = Piece::load(Source::new("piece.tidal", code), Options::default());
    assert!(update.diagnostics.is_empty(), "{:?}", update.diagnostics);
    update.actions
}

/// Plays at one cycle a second, with `dirt` for SuperDirt, so that no sound card is opened.
fn play(dirt: &Port, first: Vec<Action>, code: &str) -> Player {
    play_with(dirt, first, code, ([127, 0, 0, 1], 0).into())
}

fn play_with(dirt: &Port, first: Vec<Action>, code: &str, listen: SocketAddr) -> Player {
    let mut scheduler = Scheduler::new();
    scheduler.apply(first);
    scheduler.apply(actions(&format!("setcps 1\n\n{code}")));
    let mut settings = PlaySettings::default();
    settings.superdirt = Some(("127.0.0.1".into(), dirt.number()));
    settings.lookahead = 0.3;
    settings.listen = Listen::At(listen);
    Player::start(scheduler, Library::built_in(), settings).unwrap()
}

#[track_caller]
fn wait_for_notice(player: &Player, words: &str) {
    let started = Instant::now();
    while !player
        .notices()
        .any(|notice| notice.to_string().contains(words))
    {
        assert!(started.elapsed() < PATIENCE, "no notice says: {words}");
        std::thread::sleep(Duration::from_millis(5));
    }
}
