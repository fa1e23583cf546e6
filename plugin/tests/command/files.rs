//! What the command reads, and what it leaves on the disk.

use std::fs;

use midly::{MetaMessage, Smf, TrackEventKind};

use crate::folder::Folder;

#[test]
fn scores_are_read_in_the_encodings_that_editors_write() {
    let folder = Folder::new();
    let text = "// é\r\nbd\r\né";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect();
    let latin = text.chars().map(|letter| letter as u8).collect();
    for bytes in [format!("\u{feff}{text}").into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), latin] {
        folder.write("song", bytes);
        assert_eq!(folder.listing("events song --to 1", ""), "0 .. 1 bd | 0 .. 1 é");
    }
    folder.write("song", b"RIFF\0\0\0\0");
    assert!(folder.run("check song", "").err.contains("not text"));
}

#[test]
fn a_failed_run_spoils_neither_the_score_nor_an_earlier_output() {
    let folder = Folder::new();
    folder.write("song", "bd");
    folder.write("old.wav", "earlier");
    assert_eq!(folder.run("render song --wav ./song", "").status, 2);
    assert_eq!(folder.run("preset song --out song", "").status, 2);
    assert_eq!(folder.run("render - --wav old.wav", "[bd").status, 1);
    assert_eq!(folder.run("render song --wav old.wav --midi no/folder.mid", "").status, 1);
    assert_eq!((folder.read("song"), folder.read("old.wav")), (b"bd".to_vec(), b"earlier".to_vec()));
}

#[test]
fn a_score_that_comes_on_standard_input_is_not_overwritten_either() {
    let folder = Folder::new();
    folder.write("song", "bd");
    folder.write("other", "sd");
    fs::hard_link(folder.path().join("song"), folder.path().join("alias")).unwrap();
    for arguments in [
        "render - --wav song",
        "render - --midi alias",
        "render - --svg ./song",
        "preset - --out song",
        "render other --edit 1:- --wav song",
    ] {
        let song = fs::File::open(folder.path().join("song")).unwrap();
        let redirected = folder.command(arguments).stdin(song).output().unwrap();
        assert_eq!((redirected.status.code(), folder.run(arguments, "bd").status), (Some(2), 2), "{arguments}");
    }
    assert_eq!(folder.read("song"), b"bd");
    assert_eq!(folder.run("render - --cycles 1 --wav other", "bd").status, 0);
}

#[test]
fn a_score_from_a_word_processor_plays_as_the_clean_one() {
    let folder = Folder::new();
    folder.write("song", b"```js\r// caf\xe9\r$:\xa0note(\x93C3\tEB3\x94).add(note(\x9612))\r```");
    let clean = folder.listing("events -", "$: note(\"c3 eb3\").add(note(-12))");
    assert!(clean.starts_with("0 .. 1/2 note=36 | "), "{clean}");
    assert_eq!(folder.listing("events song", ""), clean);
}

#[test]
fn a_text_past_a_limit_gets_a_short_refusal_with_its_place() {
    let folder = Folder::new();
    for (text, cause) in [("bd sd hh\n".repeat(4_500_000), "512 KiB"), ("[".repeat(100_000), "nested too deeply")] {
        folder.write("song", text);
        let run = folder.run("check song", "");
        assert!(run.status == 1 && run.err.len() < 1000, "{run:?}");
        assert!(run.err.contains(cause) && run.err.contains("--> song:"), "{}", run.err);
    }
}

#[test]
fn a_render_that_fails_at_its_last_file_leaves_none_of_them() {
    let folder = Folder::new();
    assert_eq!(folder.run("render - --wav a.wav --midi a.mid --svg no/folder.svg", "bd").status, 1);
    assert_eq!(folder.run("render - --wav same --midi ./same", "bd").status, 2);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn a_scores_text_stays_text_in_pictures_and_midi_files() {
    let folder = Folder::new();
    let markup = r#"'<g>"&\u0001'"#;
    let score = format!("s(pure({markup})).color(pure({markup})).p('<é>\\u0000\\u00ff/')");
    folder.run("render - --cycles 1 --svg a.svg --midi a.mid", &score);
    let picture = folder.read_text("a.svg");
    assert!(
        picture.contains(">&#60;g&#62;&#34;&#38;\u{fffd}</text>") && !picture.contains(['\0', '\u{1}']),
        "{picture}"
    );
    assert!(!picture.contains("<g>\"") && !picture.contains("<é"), "{picture}");

    let bytes = folder.read("a.mid");
    let name = Smf::parse(&bytes).unwrap().tracks[1][0].kind;
    assert_eq!(name, TrackEventKind::Meta(MetaMessage::TrackName("<é>\0ÿ/".as_bytes())));
}
