//! Removes half-written files when the command is interrupted, and then lets it end as it would have.

#![expect(unsafe_code, reason = "each system has its own C interface for this")]

use crate::draft::abandon_drafts;

#[cfg(unix)]
pub fn watch() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    let heeded = [SIGINT, SIGTERM, SIGHUP].into_iter().filter(|signal| !is_ignored(*signal));
    let Ok(mut signals) = Signals::new(heeded) else { return };
    std::thread::spawn(move || {
        for signal in &mut signals {
            abandon_drafts();
            // A shell leaves its loop only if the command has died of the signal.
            let _ = emulate_default_handler(signal);
        }
    });
}

/// As `nohup` arranges, so that a render goes on when its terminal is closed.
#[cfg(unix)]
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: zeros are a valid action, and with no new action the call only reads the present one.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(windows)]
pub fn watch() {
    use windows_sys::Win32::Foundation::{FALSE, TRUE};
    use windows_sys::Win32::System::Console::SetConsoleCtrlHandler;
    use windows_sys::core::BOOL;

    /// Windows calls it on a new thread. Its answer lets the system's own handler end the process.
    extern "system" fn interrupted(_: u32) -> BOOL {
        abandon_drafts();
        FALSE
    }

    // SAFETY: the handler lasts as long as the process.
    unsafe { SetConsoleCtrlHandler(Some(interrupted), TRUE) };
}
