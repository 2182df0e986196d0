//! How much the engine and the library can hold.

/// How many orbits there are.
pub const ORBITS: usize = 12;

/// How many busses `to` and `from` have.
pub(crate) const AUDIO_BUSSES: usize = 16;

/// The most voices that sound at once. Past it, the least audible fade out and are counted.
pub const MAX_VOICES: usize = 4096;

/// While this many voices are fading out for that reason, new ones are dropped in preference.
pub(crate) const MAX_FADING: usize = 1024;

/// Room for the voices that sound, fade out, or have just started and are yet to be judged.
pub(crate) const VOICE_ROOM: usize = 3 * MAX_VOICES;

/// The most memory that sounding voices hold. Past it, the least audible fade out and are counted.
pub(crate) const MAX_SOUNDING_MEGABYTES: usize = 576;

/// The most changes of busses that wait. Further ones are dropped and counted.
pub const MAX_BUS_CHANGES: usize = 32_768;

/// The most memory that waiting and sounding voices hold. Further ones are dropped and counted.
pub const MAX_VOICE_MEGABYTES: usize = 1024;

/// The most voices that are waiting or sounding. Further ones are dropped and counted.
pub const MAX_QUEUED: usize = 65_536;

/// The most that the decoded files of a library may take, in megabytes: three hours of stereo.
pub(crate) const MAX_SAMPLE_MEGABYTES: usize = 4096;

/// The most changes to the mixer that wait for their frame.
pub const MAX_MIXER_CHANGES: usize = 32_768;

/// The most effects of sections, and recordings of loops, that wait or run.
pub(crate) const MAX_MIXER_PARTS: usize = 2048;
