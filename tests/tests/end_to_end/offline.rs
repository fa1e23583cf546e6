//! A bounce, and what a host is told about sleep.

use rockpool_host::{Call, Host};

use crate::support::{CYCLE, assert_audible, new_instance, playing};

/// A lane so dense that it is thinned in real time, and in a bounce less so.
const FLOOD: &str = "note(60).s('sine').fast(20000).gain(0.01)";

fn heard(host: &mut Host) -> Vec<f32> {
    host.transport.seek(0.0);
    host.reset();
    host.forget();
    host.run(CYCLE / 16, &[512]).unwrap();
    host.recording.left.clone()
}

#[test]
fn a_bounce_is_offline_from_its_first_buffer_and_playback_after_it_is_not() {
    for activates in [true, false] {
        let mut host = playing(FLOOD);
        let mut heard_while = |is_offline| {
            host.set_offline(is_offline).unwrap();
            if activates {
                host.activate(48_000.0).unwrap();
            }
            heard(&mut host)
        };
        let live = heard_while(false);
        let bounce = heard_while(true);
        assert_audible(&live);
        assert_audible(&bounce);
        assert!(bounce != live, "{activates}");
        assert!(heard_while(true) == bounce, "{activates}");
        assert!(heard_while(false) == live, "{activates}");
        assert!(!host.take_calls().contains(&Call::Restart));
    }
}

#[test]
fn the_tail_is_endless_before_the_first_buffer_and_after_a_restart() {
    let mut host = new_instance(48_000.0);
    assert!(host.has_endless_tail().unwrap());
    host.run(64, &[64]).unwrap();
    host.activate(48_000.0).unwrap();
    assert!(host.has_endless_tail().unwrap());
}
