//! Ranges of addresses, and asking the system for them.

use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
use std::path::Path;
use std::sync::LazyLock;
use std::{fs, ptr};

pub const PAGE: usize = 4 << 10;
pub const HUGE_PAGE: usize = 2 << 20;

/// A part of a reservation. The methods that change memory are used only on parts that hold nothing
/// which is still needed.
#[derive(Clone, Copy, Debug)]
pub struct Region {
    pub start: usize,
    pub end: usize,
}

impl Region {
    pub const EMPTY: Region = Region { start: 0, end: 0 };

    /// Zeroed memory, aligned for huge pages, that costs nothing until it is touched.
    pub fn reserve(size: usize) -> Option<Region> {
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
        let access = libc::PROT_READ | libc::PROT_WRITE;
        // SAFETY: a new mapping at an address of the system's choice disturbs nothing.
        let mapped = unsafe { libc::mmap(ptr::null_mut(), size + HUGE_PAGE, access, flags, -1, 0) };
        (mapped != libc::MAP_FAILED).then(|| {
            let start = (mapped as usize).next_multiple_of(HUGE_PAGE);
            Region { start, end: start + size }
        })
    }

    pub fn size(self) -> usize {
        self.end - self.start
    }

    #[inline]
    pub fn contains(self, address: usize) -> bool {
        address.wrapping_sub(self.start) < self.size()
    }

    /// The first `size` bytes, or all if there are fewer, and the rest.
    pub fn split(self, size: usize) -> (Region, Region) {
        let middle = self.start + size.min(self.size());
        (Region { start: self.start, end: middle }, Region { start: middle, end: self.end })
    }

    pub(super) fn fill(self, byte: u8) {
        // SAFETY: the region is mapped, and no Rust reference points into it.
        unsafe { ptr::write_bytes(self.start as *mut u8, byte, self.size()) }
    }

    /// Makes any access a fault.
    pub fn forbid(self) {
        // SAFETY: the region is unused.
        self.with_whole_pages(|start, size| unsafe { libc::mprotect(start, size, libc::PROT_NONE) });
    }

    pub(super) fn unmap(self) {
        // SAFETY: the region is unused, and stays so.
        self.with_whole_pages(|start, size| unsafe { libc::munmap(start, size) });
    }

    /// Gives the memory back, but keeps the addresses.
    pub(super) fn release(self) {
        // SAFETY: the region's contents are dead.
        self.with_whole_pages(|start, size| unsafe { libc::madvise(start, size, libc::MADV_DONTNEED) });
    }

    /// A fault on each small page would cost more than filling it does.
    pub fn prefer_huge_pages(self) {
        // SAFETY: this advice changes no contents.
        self.with_whole_pages(|start, size| unsafe { libc::madvise(start, size, libc::MADV_HUGEPAGE) });
    }

    /// Failure is ignored: each of these calls only saves memory or time, or improves a message.
    fn with_whole_pages(self, call: impl FnOnce(*mut libc::c_void, usize) -> i32) {
        let (start, end) = (self.start.next_multiple_of(PAGE), self.end & !(PAGE - 1));
        if start < end {
            call(start as *mut libc::c_void, end - start);
        }
    }
}

/// Starts to fetch memory that will soon be read.
#[inline(always)]
pub fn prefetch(address: usize) {
    // SAFETY: this is only a hint, and any address will do.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(address as *const i8) }
}

/// The machine's memory, or what a container allows, past which the program would be killed unannounced.
pub fn available_memory() -> usize {
    static AVAILABLE: LazyLock<usize> = LazyLock::new(|| {
        // SAFETY: `sysconf` only reads.
        let pages = usize::try_from(unsafe { libc::sysconf(libc::_SC_PHYS_PAGES) });
        container_limits().into_iter().fold(pages.map_or(4 << 30, |pages| pages * PAGE), usize::min)
    });
    *AVAILABLE
}

/// The limits of the program's control group and of those around it, under both versions of that interface.
fn container_limits() -> Vec<usize> {
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let mut limits = Vec::new();
    for (controller, file) in [("", "memory.max"), ("memory", "memory.limit_in_bytes")] {
        let own = groups.lines().find_map(|line| line.split_once(':')?.1.strip_prefix(controller)?.strip_prefix(":/"));
        for group in Path::new(own.unwrap_or_default()).ancestors() {
            let text = fs::read_to_string(Path::new("/sys/fs/cgroup").join(controller).join(group).join(file));
            limits.extend(text.ok().and_then(|text| text.trim().parse::<usize>().ok()));
        }
    }
    limits
}

/// A size in bytes, from a variable that gives it in megabytes.
pub fn megabytes_from_environment(variable: &str) -> Option<usize> {
    let megabytes: usize = std::env::var(variable).ok()?.parse().ok()?;
    Some(megabytes.clamp(1, 1 << 20) << 20)
}
