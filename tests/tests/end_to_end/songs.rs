//! Scores that use the wider library and the language, through the plugin.

use crate::support::{BEAT, CYCLE, keys, note_ons, play, playing, stop};

#[test]
fn sections_scales_chords_and_the_scores_own_functions_play_on_their_samples() {
    let song = r#"
        await samples('shabda:bass:4')
        const spread = register('spread', (count, x) =>
            stack(...Array.from({ length: count }, (_, i) => x.transpose(12 * i))))
        $: "<verse chorus>".pickRestart({
            verse: n("0 2").scale("A2:minor").spread("1 2"),
            chorus: chord("~ F").dict('triads').voicing().piano(),
        })._pianoroll()
        all(x => x.filterValues(({ note }) => noteToMidi(note) != 65))"#;
    let mut played = note_ons(&play(song, 2 * CYCLE));
    played.sort();
    assert_eq!(played, [(0, 45), (2 * BEAT, 48), (2 * BEAT, 60), (6 * BEAT, 69), (6 * BEAT, 72)]);
}

#[test]
fn cpm_keeps_its_speed_at_any_tempo_and_is_on_the_bar_lines_at_its_own() {
    for tempo in [90.0, 120.0, 140.0] {
        let mut host = playing(r#"note("60 62").cpm(35)"#);
        host.transport.set_tempo(tempo);
        host.run(3 * CYCLE, &[441]).unwrap();
        stop(&mut host);
        let expected: Vec<_> =
            (0..7).map(|step| ((step * 48_000 * 30usize).div_ceil(35), 60 + step as u8 % 2 * 2)).collect();
        assert_eq!(note_ons(&host.recording), expected, "{tempo}");
    }
}

#[test]
fn a_function_that_never_ends_silences_only_its_own_lane() {
    let recording = play("$: note(\"60\".fmap(v => { while (v) {} }))\n$: note(\"64 67\")\nall(x => x.gain(1))", CYCLE);
    assert_eq!(keys(&recording), [64, 67]);
}
