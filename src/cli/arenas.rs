//! Keeps the C library's allocator from spending a limited address space on threads that hardly allocate.

/// Glibc reserves 64 MiB for each thread that allocates. Under `ulimit -v` that is taken from the search, so there all
/// threads share one arena. Call this before any thread starts.
#[allow(unsafe_code, reason = "the standard library has neither call")]
pub fn share_if_limited() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: `limit` is valid for writing, and `mallopt` takes no pointer.
        unsafe {
            if libc::getrlimit(libc::RLIMIT_AS, &raw mut limit) == 0 && limit.rlim_cur != libc::RLIM_INFINITY {
                libc::mallopt(libc::M_ARENA_MAX, 1);
            }
        }
    }
}
