//! The sound of the presets.

use std::fs;

use super::*;

#[test]
fn the_presets_are_about_equally_loud_stay_under_the_limiter_and_repeat_at_any_buffer_size() {
    let files: Vec<_> = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../plugin/src/presets")).unwrap().collect();
    assert!(files.len() >= 12);
    for path in files.into_iter().map(|file| file.unwrap().path()) {
        let text = fs::read_to_string(&path).unwrap();
        let whole = play(&text, 4 * CYCLE);
        let loudness = decibels(rms(&whole.left).hypot(rms(&whole.right)) / 2f64.sqrt());
        assert!((-21.5..-16.5).contains(&loudness), "{path:?}");
        assert!(peak(&whole.left).max(peak(&whole.right)) < 0.9, "{path:?}");
        let mut again = playing(&text);
        again.run(CYCLE, &[37, 1, 4096]).unwrap();
        assert!(
            again.recording.left == whole.left[..CYCLE] && again.recording.right == whole.right[..CYCLE],
            "{path:?}"
        );
    }
}
