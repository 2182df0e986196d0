//! The programs that send to a port. Each has a share of the places for messages that wait.

use std::mem;
use std::net::SocketAddr;
use std::sync::Arc;
use std::time::{Duration, Instant};

use tidal_action::StreamId;
use tidal_transport::{Notice, Shortage, may_hold};

/// The most messages of one port that wait for the control thread.
pub(crate) const MAX_WAITING: usize = 4096;
/// The most programs that are told apart. Any more share one account.
const MAX_CLIENTS: usize = 64;
/// A program that has sent nothing for this long is forgotten.
const IDLE: Duration = Duration::from_secs(10);

/// Who has sent a message. Each message that waits holds a clone, and so takes a place.
#[derive(Clone)]
pub(crate) struct Client(Arc<StreamId>);

impl Client {
    pub(crate) fn new(name: &str) -> Self {
        Self(Arc::new(StreamId::new(name)))
    }

    /// The name under which its sounds are played, and its losses told.
    pub(crate) fn stream(&self) -> StreamId {
        StreamId::clone(&self.0)
    }

    /// How many of its messages wait.
    pub(crate) fn waiting(&self) -> usize {
        Arc::strong_count(&self.0) - 1
    }
}

struct Known {
    /// With none, it stands for all the rest.
    address: Option<SocketAddr>,
    client: Client,
    heard_at: Instant,
    refused: u64,
}

#[derive(Default)]
pub(super) struct Clients(Vec<Known>);

impl Clients {
    /// The client at `address`, if it may have another message wait. If not, that is counted.
    pub(super) fn admit(&mut self, address: SocketAddr) -> Option<Client> {
        let place = self.place_of(address);
        let total: usize = self.0.iter().map(|known| known.client.waiting()).sum();
        let (holders, known) = (self.0.len(), &mut self.0[place]);
        let own = known.client.waiting() as u64;
        let is_admitted = may_hold(own, total as u64, MAX_WAITING as u64, holders);
        known.heard_at = Instant::now();
        known.refused += u64::from(!is_admitted);
        is_admitted.then(|| known.client.clone())
    }

    /// A notice for each client that has been refused since the last call.
    pub(super) fn report(&mut self) -> impl Iterator<Item = Notice> {
        self.0.iter_mut().filter_map(|known| {
            let count = mem::take(&mut known.refused);
            Notice::lost(&known.client.0, Shortage::Receiving, count)
        })
    }

    fn place_of(&mut self, address: SocketAddr) -> usize {
        let find = |all: &[Known], address| all.iter().position(|known| known.address == address);
        if let Some(place) = find(&self.0, Some(address)) {
            return place;
        }
        (self.0).retain(|known| known.heard_at.elapsed() < IDLE || known.refused > 0);
        let address = Some(address).filter(|_| self.0.len() < MAX_CLIENTS);
        find(&self.0, address).unwrap_or_else(|| {
            let name = address.map_or("osc".into(), |address| format!("osc from {address}"));
            self.0.push(Known {
                address,
                client: Client::new(&name),
                heard_at: Instant::now(),
                refused: 0,
            });
            self.0.len() - 1
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_client_that_floods_is_refused_and_named_while_another_is_not() {
        let mut clients = Clients::default();
        let mut send = |port: u16, count: usize| -> Vec<Client> {
            let admit = |_| clients.admit(([127, 0, 0, 1], port).into());
            (0..count).filter_map(admit).collect()
        };
        let (flood, modest) = (send(1000, 10_000), send(2000, 100));
        assert_eq!((flood.len(), modest.len()), (2868, 100));
        drop(flood);
        assert_eq!(send(1000, 1).len(), 1);
        let told: Vec<String> = clients.report().map(|it| it.to_string()).collect();
        assert!(matches!(&told[..], [one] if one.contains(":1000 ") && one.ends_with(" 7132")));
    }
}
