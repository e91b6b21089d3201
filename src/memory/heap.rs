//! What only the C library can tell or do. Where it cannot, the answers are the ones that change nothing.

#![allow(unsafe_code, reason = "calls the C library")]

/// The limits on address space and on data, in bytes, or `usize::MAX`.
pub fn resource_limits() -> [usize; 2] {
    #[cfg(target_os = "linux")]
    return [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
        // SAFETY: the pointer is valid, and a failure leaves the value alone.
        unsafe { libc::getrlimit(resource, &mut limit) };
        usize::try_from(limit.rlim_cur).unwrap_or(usize::MAX)
    });
    #[cfg(not(target_os = "linux"))]
    [usize::MAX; 2]
}

pub fn page_size() -> usize {
    #[cfg(target_os = "linux")]
    // SAFETY: there is no precondition.
    return unsafe { libc::sysconf(libc::_SC_PAGESIZE) } as usize;
    #[cfg(not(target_os = "linux"))]
    4096
}

/// The bytes that `malloc` holds ready. It walks its free lists to count them.
pub fn free_bytes() -> usize {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: there is no precondition. The count wraps at 4 GiB, which errs on the safe side; `mallinfo2` would need
    // glibc 2.33.
    return unsafe { libc::mallinfo() }.fordblks as u32 as usize;
    #[cfg(not(all(target_os = "linux", target_env = "gnu")))]
    0
}

/// Hands the pages of freed blocks back to the system. Returns whether there were any.
pub fn trim() -> bool {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: there is no precondition.
    return unsafe { libc::malloc_trim(0) } != 0;
    #[cfg(not(all(target_os = "linux", target_env = "gnu")))]
    false
}
