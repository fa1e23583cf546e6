//! `--prelude`, and the prelude of a `.rockpool` file.

use serde_json::json;

use crate::folder::Folder;

const PRELUDE: &str = "const root = 40\nconst up = x => x.fsat(2)\nprint('ready')";

fn with_prelude() -> Folder {
    let folder = Folder::new();
    folder.write("lib.strudel", PRELUDE);
    folder
}

#[test]
fn every_command_runs_the_prelude_before_the_score_and_its_edits() {
    let folder = with_prelude();
    folder.write("next.strudel", "note(root + 1)");
    let events = folder.listing("events - --to 2 --prelude lib.strudel --edit 1:next.strudel", "note(root)");
    assert_eq!(events, "0 .. 1 note=40 | 1 .. 2 note=41");
    folder.listing("render - --cycles 1 --midi a.mid --prelude lib.strudel", "note(root)");
    assert_eq!(folder.midi("a.mid").note_ons, [(0.0, 40)]);
    folder.listing("draw - --out a.svg --prelude lib.strudel", "draw(walk(root))");
    assert!(folder.read_text("a.svg").contains("<svg"));
    folder.listing("preset - --out a.vstpreset --prelude lib.strudel", "note(root)");
    assert!(String::from_utf8_lossy(&folder.read("a.vstpreset")).contains("const root = 40"));

    let run = folder.run("check - --prelude lib.strudel", "note(root)");
    assert_eq!((run.status, run.out.as_str()), (0, "ok: 1 lane\n"));
    assert_eq!(run.err.matches("lib.strudel:3: ready").count(), 1, "{run:?}");
    assert_eq!(run.err.matches("in code that has not run").count(), 1, "{run:?}");
}

#[test]
fn an_error_names_the_file_that_has_it() {
    let folder = with_prelude();
    for (score, place) in [("\nnote(rot)", "<stdin>:2:6"), ("\nup(note(1))", "lib.strudel:2:19")] {
        let run = folder.run("check - --prelude lib.strudel", score);
        let error = &run.err[run.err.find("error").expect(score)..];
        assert!(run.status == 1 && error.contains(place), "{run:?}");
    }
    let run = folder.run("check - --prelude gone.strudel", "bd");
    assert!(run.status == 1 && run.err.contains("gone.strudel"), "{run:?}");
}

#[test]
fn no_output_overwrites_the_prelude() {
    let folder = with_prelude();
    assert_eq!(folder.run("render - --midi lib.strudel --prelude lib.strudel", "bd").status, 2);
    assert_eq!(folder.read_text("lib.strudel"), PRELUDE);
}

#[test]
fn a_project_has_its_own_prelude_which_it_can_lend_or_be_given_another_for() {
    let folder = with_prelude();
    let song = json!({ "format": 2, "scenes": [{ "text": "note(root)" }], "prelude": "const root = 70" });
    folder.write("song.rockpool", song.to_string());
    assert_eq!(folder.listing("events song.rockpool --to 1", ""), "0 .. 1 note=70");
    assert_eq!(folder.listing("events song.rockpool --to 1 --prelude lib.strudel", ""), "0 .. 1 note=40");
    assert_eq!(folder.listing("events - --to 1 --prelude song.rockpool", "note(root + 1)"), "0 .. 1 note=71");
}

#[test]
fn a_file_with_a_link_is_the_score_that_the_link_holds() {
    let folder = Folder::new();
    assert_eq!(folder.listing("events - --to 1", "https://strudel.cc/#bm90ZSg2MCk%3D\r\n"), "0 .. 1 note=60");
    let run = folder.run("check -", &rockpool_engine::strudel_link("", "s('a')\nnope()"));
    assert!(run.status == 1 && run.err.contains("<stdin>:2:1"), "{run:?}");
}
