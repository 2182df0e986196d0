//! How much the engine and the library can hold.

/// How many orbits there are.
pub const ORBITS: usize = 12;

/// The most voices that sound at once. Past it, the least audible fade out and are counted.
pub const MAX_VOICES: usize = 4096;

/// Room for voices that are fading out for that reason. Without any, new ones are dropped.
pub(crate) const MAX_FADING: usize = 1024;

/// The most memory that waiting and sounding voices hold. Further ones are dropped and counted.
pub const MAX_VOICE_MEGABYTES: usize = 1024;

/// The most voices that are waiting or sounding. Further ones are dropped and counted.
pub const MAX_QUEUED: usize = 65_536;

/// The most that the decoded files of a library may take, in megabytes: three hours of stereo.
pub(crate) const MAX_SAMPLE_MEGABYTES: usize = 4096;
