//! Sound cards and sound servers, and the callback that they run.

#[cfg(all(target_os = "linux", feature = "jack-audio"))]
mod alsa_routing;
mod callback;
mod card;
mod choice;
mod cpal_card;
mod cpal_input;
mod host;
mod input;
#[cfg(all(target_os = "linux", feature = "jack-audio"))]
mod jack;
mod mixing_limit;
mod priority;
#[cfg(target_os = "linux")]
mod pulse;
mod samples;

use std::sync::Arc;

pub(crate) use callback::{Callback, Connection, Status, USUAL_RATE, Wiring, connect};
pub(crate) use card::{Card, CardError, Layout, Listening, Playing, Wishes};
pub(crate) use choice::{MAX_BUFFER, USUAL_BUFFER};
pub use host::Host;
pub(crate) use input::{Heard, Line};

use crate::device::{Device, Direction};

/// A running server or driver.
trait Service {
    fn host(&self) -> Host;

    /// Its outputs or its inputs, whether or not they are free.
    fn devices(&mut self, direction: Direction) -> Result<Vec<Device>, CardError>;

    /// The output with this id, or else its usual one.
    fn open(self: Box<Self>, id: Option<&str>, wishes: &Wishes)
    -> Result<Box<dyn Card>, CardError>;

    /// Has the input with this id, or else its usual one, write to `line`.
    fn listen(
        self: Box<Self>,
        id: Option<&str>,
        wishes: &Wishes,
        line: &Arc<Line>,
    ) -> Result<Listening, CardError>;
}

/// The card that `wishes` name, or the usual one, on the first host that has it and that is `allowed`.
pub(crate) fn find(
    wishes: &Wishes,
    allowed: impl Fn(Host) -> bool,
) -> Result<Box<dyn Card>, CardError> {
    open_first(Direction::Out, wishes, allowed, |service, id| {
        service.open(id, wishes)
    })
}

/// The same for an input, which starts to write to `line`.
pub(crate) fn listen(
    wishes: &Wishes,
    line: &Arc<Line>,
    allowed: impl Fn(Host) -> bool,
) -> Result<Listening, CardError> {
    open_first(Direction::In, wishes, allowed, |service, id| {
        service.listen(id, wishes, line)
    })
}

fn open_first<T>(
    direction: Direction,
    wishes: &Wishes,
    allowed: impl Fn(Host) -> bool,
    open: impl Fn(Box<dyn Service>, Option<&str>) -> Result<T, CardError>,
) -> Result<T, CardError> {
    let is_wanted = |host: Host| wishes.host.is_none_or(|wanted| host.answers_to(wanted));
    let services = services(is_wanted).filter(|it| is_wanted(it.host()) && allowed(it.host()));
    let Some(wanted) = &wishes.device else {
        let mut error = wishes.host.map_or(CardError::Missing, CardError::NoHost);
        for service in services {
            match open(service, None) {
                Ok(opened) => return Ok(opened),
                Err(latest) => error = latest,
            }
        }
        return Err(error);
    };
    let mut services = Vec::from_iter(services);
    let (mut devices, mut owners) = (Vec::new(), Vec::new());
    for (owner, service) in services.iter_mut().enumerate() {
        devices.extend(service.devices(direction).unwrap_or_default());
        owners.resize(devices.len(), owner);
    }
    match (crate::device::choose(wanted, &devices), wishes.host) {
        (Some(at), _) => open(services.swap_remove(owners[at]), Some(&devices[at].id)),
        (None, Some(host)) if services.is_empty() => Err(CardError::NoHost(host)),
        (None, _) => Err(CardError::Unknown {
            wanted: wanted.clone(),
            known: devices.into_iter().map(|device| device.id).collect(),
        }),
    }
}

/// Every output, or every input, that can be asked for.
pub(crate) fn cards(direction: Direction) -> Result<Vec<Device>, String> {
    let (mut all, mut failure) = (Vec::new(), None);
    for mut service in services(|_| true) {
        match service.devices(direction) {
            Ok(devices) => all.extend(devices),
            Err(error) => failure = Some(error.to_string()),
        }
    }
    failure.filter(|_| all.is_empty()).map_or(Ok(all), Err)
}

/// Those that answer, best first. Each is asked only when its turn comes, and if it may be wanted.
fn services(is_wanted: impl Fn(Host) -> bool) -> impl Iterator<Item = Box<dyn Service>> {
    type Reach = fn() -> Option<Box<dyn Service>>;
    let order: &[(Host, Reach)] = &[
        // Whoever has started a JACK server means to play on it, beside any desktop's server.
        #[cfg(all(target_os = "linux", feature = "jack-audio"))]
        (Host::Jack, jack::own_server),
        #[cfg(target_os = "linux")]
        (Host::PipeWire, pulse::server),
        #[cfg(all(target_os = "linux", feature = "jack-audio"))]
        (Host::Jack, jack::other_server),
        (Host::NATIVE, cpal_card::driver),
    ];
    (order.iter()).filter_map(move |(host, reach)| is_wanted(*host).then(reach)?)
}
