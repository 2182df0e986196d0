//! Keeps the audio and MIDI drivers from printing to the terminal.

/// ALSA prints lines of its own for each failure, by the thousand for a lost card. This collects
/// them instead, for the calling thread, and forgets those collected before.
pub(crate) fn hide_driver_messages() {
    #[cfg(target_os = "linux")]
    drop(alsa::Output::local_error_handler());
}
