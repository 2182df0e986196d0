//! The choice of vector instructions at run time.

/// Does `work` with the widest vectors that the processor has. The results are the same on all. Only
/// what is inlined gains, so the closure and what it calls must be `#[inline(always)]`.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub(crate) fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    work()
}
