//! Counts this program's threads, on Linux.

use std::fs::{read, read_dir};

/// How many have the program's own name, as the window's thread does. Those of a graphics driver have other names.
pub fn unnamed() -> usize {
    if !cfg!(target_os = "linux") {
        return 0;
    }
    let own_name = read("/proc/self/comm").ok();
    let threads = read_dir("/proc/self/task").into_iter().flatten().flatten();
    threads.filter(|thread| read(thread.path().join("comm")).ok() == own_name).count()
}
