//! Sound cards and sound servers, and the callback that they run.

#[cfg(all(target_os = "linux", feature = "jack-audio"))]
mod alsa_routing;
mod callback;
mod card;
mod choice;
mod cpal_card;
mod host;
#[cfg(all(target_os = "linux", feature = "jack-audio"))]
mod jack;
mod mixing_limit;
mod priority;
#[cfg(target_os = "linux")]
mod pulse;
mod samples;

pub(crate) use callback::{Callback, Connection, Status, USUAL_RATE, connect};
pub(crate) use card::{Card, CardError, Layout, Playing, Wishes};
pub(crate) use choice::{MAX_BUFFER, USUAL_BUFFER};
pub use host::Host;

use crate::device::Device;

/// A running server or driver.
trait Service {
    fn host(&self) -> Host;

    /// Its outputs, whether or not they are free.
    fn outputs(&mut self) -> Result<Vec<Device>, CardError>;

    /// The output with this id, or else its usual one.
    fn open(self: Box<Self>, id: Option<&str>, wishes: &Wishes)
    -> Result<Box<dyn Card>, CardError>;
}

/// The card that `wishes` name, or the usual one, on the first host that has it and that is `allowed`.
pub(crate) fn find(
    wishes: &Wishes,
    allowed: impl Fn(Host) -> bool,
) -> Result<Box<dyn Card>, CardError> {
    let is_wanted = |host: Host| wishes.host.is_none_or(|wanted| host.answers_to(wanted));
    let services = services(is_wanted).filter(|it| is_wanted(it.host()) && allowed(it.host()));
    let Some(wanted) = &wishes.device else {
        let mut error = wishes.host.map_or(CardError::Missing, CardError::NoHost);
        for service in services {
            match service.open(None, wishes) {
                Ok(card) => return Ok(card),
                Err(latest) => error = latest,
            }
        }
        return Err(error);
    };
    let mut services = Vec::from_iter(services);
    let (mut outputs, mut owners) = (Vec::new(), Vec::new());
    for (owner, service) in services.iter_mut().enumerate() {
        outputs.extend(service.outputs().unwrap_or_default());
        owners.resize(outputs.len(), owner);
    }
    match (crate::device::choose(wanted, &outputs), wishes.host) {
        (Some(at), _) => (services.swap_remove(owners[at])).open(Some(&outputs[at].id), wishes),
        (None, Some(host)) if services.is_empty() => Err(CardError::NoHost(host)),
        (None, _) => Err(CardError::Unknown {
            wanted: wanted.clone(),
            known: outputs.into_iter().map(|output| output.id).collect(),
        }),
    }
}

/// Every output that can be asked for.
pub(crate) fn cards() -> Result<Vec<Device>, String> {
    let (mut all, mut failure) = (Vec::new(), None);
    for mut service in services(|_| true) {
        match service.outputs() {
            Ok(outputs) => all.extend(outputs),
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
