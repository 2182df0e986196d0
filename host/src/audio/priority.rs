//! Real-time priority for the thread of the callback, on Linux.
//!
//! macOS and JACK give it by themselves, and cpal asks Windows for it. It is not asked of RealtimeKit,
//! which would have the whole program killed if that thread once worked for 0.2 s on end.

/// Asks for real-time priority for the calling thread, or gives it back. A refusal is no fault.
#[cfg(target_os = "linux")]
pub(super) fn set_real_time(on: bool) {
    use thread_priority::{
        NormalThreadSchedulePolicy, RealtimeThreadSchedulePolicy, ThreadPriority,
        ThreadSchedulePolicy, set_thread_priority_and_policy, thread_native_id,
    };

    /// Below the threads of the sound servers, which wait for several programs.
    const PRIORITY: u8 = 4;
    /// The crate's number for a nice value of 0.
    const NORMAL: u8 = 48;

    let (level, policy) = match on {
        true => (
            PRIORITY,
            ThreadSchedulePolicy::Realtime(RealtimeThreadSchedulePolicy::Fifo),
        ),
        false => (
            NORMAL,
            ThreadSchedulePolicy::Normal(NormalThreadSchedulePolicy::Other),
        ),
    };
    if let Ok(level) = level.try_into() {
        let priority = ThreadPriority::Crossplatform(level);
        let _ = set_thread_priority_and_policy(thread_native_id(), priority, policy);
    }
}

#[cfg(not(target_os = "linux"))]
pub(super) fn set_real_time(_: bool) {}

/// Whether the ALSA device `id` ends in a real card. Only that is sure to pace its thread: with a
/// plug-in it may spin, and with priority it would then starve the threads that it waits for.
#[cfg(target_os = "linux")]
pub(super) fn is_hardware(id: &str) -> bool {
    let device = alsa::PCM::new(id, alsa::Direction::Playback, true);
    (device.and_then(|it| it.info())).is_ok_and(|info| info.get_card() >= 0)
}

#[cfg(not(target_os = "linux"))]
pub(super) fn is_hardware(_: &str) -> bool {
    false
}
