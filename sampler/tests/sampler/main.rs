//! The sampler through its public interface. Every render runs under `assert_no_alloc`.

mod buffers;
mod busses;
mod effects;
mod engine;
mod faults;
mod files;
mod keys;
mod library;
mod long;
mod orbit;
mod owners;
mod rig;
mod synths;
mod voice;

// The crate offers its allocator only in builds where it checks.
#[cfg(debug_assertions)]
#[global_allocator]
static ALLOCATOR: assert_no_alloc::AllocDisabler = assert_no_alloc::AllocDisabler;
