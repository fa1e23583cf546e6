//! Any bytes as a saved state, through the plugin's CLAP entry point.

#![no_main]

use std::cell::RefCell;

use rockpool as _;
use rockpool_host::{Host, RawEntry};

#[expect(unsafe_code, reason = "the plugin exports its entry point only to C")]
// SAFETY: the plugin defines this symbol with this type.
unsafe extern "C" {
    safe static clap_entry: RawEntry;
}

thread_local!(static HOST: RefCell<Host> = Host::linked(&clap_entry, 48_000.0).expect("it is the plugin").into());

libfuzzer_sys::fuzz_target!(|state: &[u8]| {
    // A path that was made up is nothing to read.
    if !String::from_utf8_lossy(state).contains("folders") {
        HOST.with_borrow_mut(|host| host.check_loading(state));
    }
});
