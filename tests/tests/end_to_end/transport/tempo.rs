//! Steps and ramps of tempo.

use rockpool_host::Reporting::{Event, Late, Split};

use rockpool_host::Tempo;

use super::*;

const STEPS: [Tempo; 4] = [Tempo::at(2.0, 90.0), Tempo::at(4.0, 187.3), Tempo::at(5.3, 60.0), Tempo::at(8.0, 140.0)];

#[test]
fn a_step_that_is_told_in_time_is_exact() {
    for changes in [Split, Event] {
        for sizes in SIZES {
            let mut host = host_at(44_100.0, 133.0);
            host.transport.tempos = STEPS.to_vec();
            host.transport.change_reporting = changes;
            keep_automating(&mut host, 300_000);
            host.run(400_000, sizes).unwrap();
            assert_locked(&mut host, 0, (changes, sizes));
        }
    }
}

#[test]
fn a_step_that_is_told_late_loses_and_doubles_no_note() {
    for (sizes, tolerance) in [([512], 0), ([8192], 2 * 8192)] {
        let mut host = host_at(44_100.0, 133.0);
        host.transport.tempos = STEPS.to_vec();
        host.transport.change_reporting = Late;
        host.run(400_000, &sizes).unwrap();
        assert_locked(&mut host, tolerance, sizes);
    }
}

#[test]
fn ardours_rounding_adds_no_error_after_a_step_that_is_told_late() {
    for (rate, tempo) in [(44_100.0, 133.0), (48_000.0, 97.0), (96_000.0, 171.0)] {
        let mut host = host_at(rate, tempo);
        host.transport.tempos =
            vec![Tempo::at(2.0, 90.0), Tempo::at(4.0, 187.3), Tempo::at(5.25, 60.0), Tempo::at(8.0, 140.0)];
        host.transport.change_reporting = Late;
        host.transport.distort = ardour_without_seconds;
        host.run((rate * 9.0) as usize, &[1024]).unwrap();
        assert_locked(&mut host, 1, rate);
    }
}

#[test]
fn a_ramp_is_followed_from_the_tempo_of_each_buffer() {
    for (sizes, tolerance) in [(&[64][..], 1), (&[512], 1), (&[4096], 4), (SIZES[3], 1)] {
        for growth in [20.0, -9.0] {
            let mut host = host_at(48_000.0, 120.0);
            host.run(16_384, sizes).unwrap();
            host.transport.set_ramp(growth);
            host.run(400_000, sizes).unwrap();
            host.transport.set_ramp(0.0);
            host.run(100_000, sizes).unwrap();
            assert_locked(&mut host, tolerance, (sizes, growth));
        }
    }
}

#[test]
fn a_steep_ramp_in_a_rounding_host_with_automation_loses_and_doubles_no_note() {
    for (size, tolerance) in [(64, 8), (1024, 16), (8192, 400)] {
        let mut host = host_at(48_000.0, 60.0);
        host.transport.distort = ardour;
        host.transport.set_ramp(50.0);
        keep_automating(&mut host, 300_000);
        host.run(300_000, &[size]).unwrap();
        assert_locked(&mut host, tolerance, size);
    }
}
