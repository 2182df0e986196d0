//! No header of a WAV or an AIFF file can make its reader panic, hang or read outside the file.

#![no_main]

use libfuzzer_sys::fuzz_target;

fuzz_target!(|bytes: &[u8]| tidal_sampler::fuzz_file(bytes));
