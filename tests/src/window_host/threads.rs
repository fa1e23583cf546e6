//! Counts this program's threads, on Linux.

use std::fs::{read, read_dir};

use anyhow::Result;

/// Counts the threads that have the program's own name, as the window's thread does. The threads of a graphics driver
/// have other names.
pub fn count_unnamed() -> Result<usize> {
    if !cfg!(target_os = "linux") {
        return Ok(0);
    }
    let own_name = read("/proc/self/comm")?;
    let mut count = 0;
    for thread in read_dir("/proc/self/task")? {
        // A thread may end between being listed and being read.
        if read(thread?.path().join("comm")).is_ok_and(|name| name == own_name) {
            count += 1;
        }
    }
    Ok(count)
}
