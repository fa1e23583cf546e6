//! Scales, transposition and voicings.

use crate::support::{assert_all_values, error, onsets, score, span, values};

/// The MIDI keys that are played, with commas between those of a chord.
fn notes(text: &str, cycles: i64) -> String {
    let mut found: Vec<_> = onsets(&score(&format!("{text}.fmap(v => noteToMidi(v.note ?? v))")), span(0, cycles));
    found.sort_by_key(|onset| (onset.whole, onset.value.parse::<u8>().unwrap()));
    let chords = found.chunk_by(|a, b| a.whole == b.whole);
    chords
        .map(|chord| chord.iter().map(|onset| onset.value.as_str()).collect::<Vec<_>>().join(","))
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn degrees_become_notes_with_their_proper_letters() {
    assert_all_values(&[
        (r#""0 2 7 -1 1.2 4# 4b".scale("Eb:minor")"#, "Eb3 Gb3 Eb4 Db3 Gb3 Cb4 A3"),
        (r#""2 6".scale("F#5:major")"#, "A#5 E#6"),
        (r#""3 5".scale('a2 minor pentatonic')"#, "E3 A3"),
        (r#""2".scale("dorian")"#, "Eb3"),
        (r#"n("2 2").s("x").scale("C:<major>:blues D:lydian")"#, "{note=Eb3,s=x} {note=F#3,s=x}"),
        (r#""c#4 f#2 b".scale("D:minor:pentatonic")"#, "D4 G2 C4"),
        (r#"n("0 1 -1").anchor("e4").scale("Bb:major").fmap(v => v.note)"#, "63 65 62"),
        (r#"s("x").scale("C:major")"#, "{s=x}"),
    ]);
    assert!(error(r#"n("0").scale("C:majestic")"#).message.contains("no scale"));
}

#[test]
fn every_listed_scale_rises_through_one_octave() {
    let topic = rockpool_engine::topic("scale").unwrap().remove(0);
    let (_, kinds) = &topic.words[0];
    assert!(kinds.len() > 150);
    for kind in kinds {
        let played = notes(&format!("run(13).scale('C4:{}')", kind.replace('\'', "\\'")), 1);
        let played: Vec<u8> = played.split(' ').map(|note| note.parse().unwrap()).collect();
        assert!(played[0] == 60 && played.is_sorted() && played[5..].contains(&72), "{kind}: {played:?}");
    }
}

#[test]
fn notes_are_transposed_by_semitones_intervals_and_degrees() {
    assert_all_values(&[
        (r#""c4 eb4 60 b".transpose(1)"#, "Db4 Fb4 61 C"),
        (r#""c4*4".transpose("3m -2M 4A 10M")"#, "Eb4 Bb3 F#4 E5"),
        (r#""60 c4".transpose("5P 0.5")"#, "67 60.5"),
        (r#"stack(note("c3"), s("x")).transpose(-12)"#, "{note=C2} {s=x}"),
        (r#""0*3".scale("A:minor").scaleTranspose("2 -1 9")"#, "C4 G3 C5"),
        (r#"n("6").scale("C:major").gain(1).transpose(12).scaleTranspose(1)"#, "{gain=1,note=C5}"),
    ]);
    assert!(error(r#"note("c").transpose("up")"#).message.contains("an interval"));
}

#[test]
fn a_voicing_is_placed_by_its_anchor_mode_and_offset() {
    for (controls, voiced) in [
        ("", "52,60,64,67,72"),
        (r#".mode("duck")"#, "52,60,64,67"),
        (r#".mode("above:g3")"#, "55,60,64,67,72"),
        (r#".mode("root").anchor("c3").offset(1)"#, "60,67,72,76,79"),
        (r#".dict('legacy')"#, "64,67,72"),
        (r#".dict('legacy').anchor(note("g"))"#, "60,64,67"),
        (r#".dict('legacy').offset(-1)"#, "60,64,67"),
        (r#".dict('legacy').set.out(n("0 2 3 -1"))"#, "64 72 76 60"),
        (r#".dict('legacy').n(3).octaves(2)"#, "88"),
        (r#".dict({ '': ['0 7', '3M 8P'] })"#, "64,72"),
    ] {
        assert_eq!(notes(&format!(r#"chord("C"){controls}.voicing()"#), 1), voiced, "{controls}");
    }
    assert_eq!(
        values(r#"chord("Db").s("x").dict('triads').voicing()"#, 1),
        "{note=Ab4,s=x} {note=Db4,s=x} {note=F4,s=x}"
    );
    assert_eq!(notes(r#"setDefaultVoicings('lefthand'); "G7".voicing()"#, 1), "59,64,65,69");
    assert_eq!(notes(r#"addVoicings('own', { x: ['1P 4P'] }); chord("Dx").dict('own').voicing()"#, 1), "62,67");
    assert_eq!(values(r#""F#m7 Bb^7".rootNotes("2 1")"#, 1), "F#2 Bb1");
}

#[test]
fn an_unknown_chord_is_a_rest_with_a_notice() {
    let text = r#"chord("<C Cmaj7>").dict('triads').n(0).voicing()"#;
    assert_eq!(notes(text, 2), "64");
    let notices = score(text).notices().to_vec();
    assert!(notices.len() == 1 && notices[0].message.contains("`Cmaj7`"), "{notices:?}");
    assert_eq!(&text[notices[0].range.clone()], "voicing()");
}

#[test]
fn voicings_lead_from_chord_to_chord_wherever_playing_starts() {
    let text = r#""<C Am F G>".voicings('triads')"#;
    assert_eq!(notes(text, 4), "60,64,67 60,64,69 60,65,69 59,62,67");
    let all = onsets(&score(text), span(0, 40));
    assert_eq!(onsets(&score(text), span(37, 40)), all[37 * 3..]);
    assert_eq!(notes(r#"setVoicingRange('triads', ['c3', 'g3']); "C".voicings('triads')"#, 1), "48,52,55");
}
