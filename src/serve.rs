//! `tidal-synth serve`: takes SuperDirt's place for other programs.

use std::net::SocketAddr;
use std::path::Path;
use std::thread;
use std::time::Duration;

use clap::Args;
use tidal_host::{Listen, Player, Scheduler};

use crate::failure::Failure;
use crate::output::{self, Devices};
use crate::samples::{Folders, Sounds};
use crate::{interrupt, spool, terminal};

const SUPERDIRT_PORT: u16 = 57120;
/// Tidal sends the values of busses here, whatever the handshake says.
const SOUND_SERVER_PORT: u16 = 57110;
const INTERVAL: Duration = Duration::from_millis(20);

#[derive(Args)]
pub(crate) struct Serve {
    /// Where to take sounds. 0.0.0.0:57120 takes them from any machine
    #[arg(long, value_name = "[IP:]PORT", default_value = "127.0.0.1:57120")]
    #[arg(value_parser = output::address)]
    listen: SocketAddr,
    #[command(flatten)]
    devices: Devices,
    #[command(flatten)]
    samples: Folders,
}

impl Serve {
    pub(crate) fn run(self) -> Result<(), Failure> {
        spool::start();
        let Sounds {
            library,
            mut rig,
            advice,
        } = self.samples.open(Path::new("serve"))?;
        let mut settings = self.devices.settings(&rig.setup);
        // The control port belongs to the front end.
        settings.listen = Listen::Off;
        settings.serve = vec![self.listen];
        if self.listen.port() == SUPERDIRT_PORT {
            (settings.serve).push((self.listen.ip(), SOUND_SERVER_PORT).into());
        }
        let explain = |error| self.devices.explain(error);
        let mut scheduler = Scheduler::new();
        scheduler.apply(rig.action());
        let mut player = Player::start(scheduler, library, settings).map_err(explain)?;
        let stopper = player.stopper();
        interrupt::handle(move || stopper.stop())?;
        terminal::say("standing in for SuperDirt; Ctrl-C stops");

        while !player.has_finished() {
            advice.show(player.notices());
            if rig.poll() {
                player.apply(Vec::from_iter(rig.action()));
            }
            thread::sleep(INTERVAL);
        }
        let result = player.finish();
        advice.show(player.notices());
        result.map_err(explain)
    }
}
