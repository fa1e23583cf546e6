//! Reports that are rounded, drifting, incomplete or nonsense.

use super::*;

#[test]
fn rounding_adds_no_error_from_an_exact_start() {
    let coarse = |report: &mut TransportEvent| change_position(report, |beats| (beats * 96.0).floor() / 96.0);
    for (kind, distort) in [ardour as Distortion, qtractor, coarse].into_iter().enumerate() {
        for (rate, tempo) in [(44_100.0, 133.0), (192_000.0, 67.0)] {
            for (sizes, automated) in [(&[5, 256][..], false), (&[1024], true), (&[8192], false)] {
                let mut host = host_at(rate, tempo);
                host.transport.distort = distort;
                keep_automating(&mut host, if automated { 400_000 } else { 0 });
                host.run(400_000, sizes).unwrap();
                assert_locked(&mut host, 0, (kind, rate, sizes));
            }
        }
    }
}

#[test]
fn ardours_export_starts_before_zero_and_is_exact() {
    for (distort, before, first_size) in
        [(ardour as Distortion, 1020, 700), (ardour_without_seconds, 1024, 1024), (ardour_without_seconds, 512, 512)]
    {
        let mut host = host_at(48_000.0, 133.0);
        host.transport.distort = distort;
        host.transport.seek(-f64::from(before) * 133.0 / 60.0 / 48_000.0);
        host.run(400_000, &[first_size, 1024]).unwrap();
        assert_locked(&mut host, 0, (before, first_size));
    }
}

#[test]
fn from_a_rounded_start_later_reports_close_in_on_the_position() {
    let mut host = host_at(96_000.0, 91.0);
    host.transport.distort = rounded;
    host.transport.seek(0.1 + 0.45 / 1920.0);
    host.run(600_000, &[256]).unwrap();
    assert_locked(&mut host, 1, "");
}

#[test]
fn a_host_that_drifts_from_its_tempo_is_followed() {
    let drifting = |report: &mut TransportEvent| report.tempo *= 1.001;
    let rounding = |report: &mut TransportEvent| {
        report.tempo /= 1.001;
        ardour(report);
    };
    for (distort, tolerance) in [(drifting as Distortion, 1), (rounding, 6)] {
        let mut host = host_at(48_000.0, 133.0);
        host.transport.distort = distort;
        host.run(1_000_000, &[512]).unwrap();
        assert_locked(&mut host, tolerance, tolerance);
    }
}

#[test]
fn a_tempo_that_is_missing_or_nonsense_is_worked_out_from_the_position() {
    let hosts: [Distortion; 5] = [
        |report| report.flags.remove(TransportFlags::HAS_TEMPO),
        |report| report.tempo = 0.0,
        |report| report.tempo = f64::NAN,
        |report| report.tempo = f64::INFINITY,
        |report| report.tempo = -120.0,
    ];
    for (kind, distort) in hosts.into_iter().enumerate() {
        for (tempo, automated) in [(87.0, false), (171.0, true)] {
            let mut host = host_at(48_000.0, tempo);
            host.transport.distort = distort;
            keep_automating(&mut host, if automated { 200_000 } else { 0 });
            host.run(100_000, &[2048]).unwrap();
            host.transport.seek(16.0);
            host.run(100_000, &[2048]).unwrap();
            assert_locked(&mut host, 1, (kind, tempo));
        }
    }
}

#[test]
fn without_a_position_samples_are_counted_and_seconds_show_a_jump() {
    let mut host = host_at(48_000.0, 133.0);
    host.transport.distort = |report| report.flags.remove(TransportFlags::HAS_BEATS_TIMELINE);
    host.run(50_000, &[512]).unwrap();
    host.transport.set_tempo(80.0);
    host.run(50_000, &[512]).unwrap();
    host.transport.distort = |report| {
        report.flags.remove(TransportFlags::HAS_BEATS_TIMELINE);
        report.flags.insert(TransportFlags::HAS_SECONDS_TIMELINE);
    };
    host.run(50_000, &[512]).unwrap();
    host.transport.seek(16.0);
    host.run(50_000, &[512]).unwrap();
    assert_locked(&mut host, 0, "");
}

#[test]
fn dawdreamers_first_buffers_have_no_tempo_and_no_position() {
    let mut host = host_at(44_100.0, 133.0);
    host.transport.distort = |report| report.flags = TransportFlags::empty();
    host.transport.playing = false;
    host.run(2048, &[512]).unwrap();
    host.transport.distort = |report| {
        report.bar_start = BeatTime::from_int(0);
        report.bar_number = 0;
    };
    host.transport.playing = true;
    host.run(300_000, &[512]).unwrap();
    assert_locked(&mut host, 0, "");
}

#[test]
fn nonsense_for_a_while_disturbs_nothing() {
    let mut host = host_at(48_000.0, 133.0);
    host.run(50_000, &[512]).unwrap();
    host.transport.distort = |report| {
        report.tempo = f64::NAN;
        report.time_signature_denominator = 0;
        report.bar_number = i32::MIN;
        report.flags.remove(TransportFlags::HAS_BEATS_TIMELINE);
    };
    host.run(50_000, &[512]).unwrap();
    host.transport.distort = |report| report.flags.insert(TransportFlags::IS_LOOP_ACTIVE);
    host.run(50_000, &[512]).unwrap();
    assert_locked(&mut host, 0, "");
}

#[test]
fn a_position_that_stands_still_does_not_repeat_its_note() {
    let mut host = host_at(48_000.0, 120.0);
    keep_automating(&mut host, 20_000);
    for _ in 0..40 {
        host.transport.seek(0.0);
        host.run(512, &[512]).unwrap();
    }
    assert_eq!(crate::support::note_offs(&host.recording), [(512, 40)]);
    host.run(14_000, &[512]).unwrap();
    assert_eq!(note_ons(&host.recording), [(0, 40), (39 * 512 + 13_715, 41)]);
}
