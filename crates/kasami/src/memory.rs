//! How much memory this process may have.

use std::fs;

/// A default for `--max-memory` that is reached before the system kills the process or fails an
/// allocation. Growing vectors, threads and the grammar itself need the rest of the cap.
pub(crate) fn within_cap() -> Option<u64> {
    let number_in = |path: &str, label: &str| {
        let text = fs::read_to_string(path).ok()?;
        text.split_once(label)?.1.split_whitespace().next()?.parse::<u64>().ok()
    };
    let caps = [
        number_in("/proc/self/limits", "Max address space"),
        number_in("/proc/self/limits", "Max data size"),
        number_in("/sys/fs/cgroup/memory.max", ""),
        number_in("/proc/meminfo", "MemTotal:").map(|kib| kib << 10),
    ];
    caps.into_iter().flatten().min().map(|cap| cap / 3)
}
