use std::fs;

use rockpool_fixtures::{Answer, Font, Recording, Server, Zone, level_wav};
use serde_json::{Value, json};
use tempfile::TempDir;

use super::*;
use crate::packs::Source;
use crate::samples::Report;

const KIT: &str = "raw.githubusercontent.com/ann/kit/main";

/// A computer, and the web as it sees it.
struct World {
    home: TempDir,
    server: Server,
}

impl World {
    fn new() -> Self {
        let server = Server::start();
        server.file(&format!("{KIT}/strudel.json"), r#"{ "zap": ["a.wav", "b.wav"] }"#);
        server.file(&format!("{KIT}/a.wav"), level_wav(0.1));
        server.file(&format!("{KIT}/b.wav"), level_wav(0.2));
        Self { home: tempfile::tempdir().unwrap(), server }
    }

    fn instance(&self) -> Rig {
        Rig::with_depot("", Depot::at(self.home.path(), &self.server))
    }
}

/// A folder whose sound `zap` has the levels 30 and 40, and whose `pop` has 50.
fn kit() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("zap")).unwrap();
    for (name, level) in [("zap/a.wav", 0.3), ("zap/b.wav", 0.4), ("pop.wav", 0.5)] {
        fs::write(folder.path().join(name), level_wav(level)).unwrap();
    }
    folder
}

fn flute() -> Vec<u8> {
    let mut font =
        Font { recordings: vec![Recording { levels: vec![0.5; 9600], root: 48, looped: 0..0 }], ..Font::default() };
    font.add("Flute", 73, vec![Zone::of(0)]);
    font.bytes()
}

impl Rig {
    /// Draws until the loader has done all that it can.
    fn load_samples(&mut self) {
        let is_done = |report: Report| report.is_settled && report.transfer.is_none();
        while !is_done(self.store().snapshot(0).samples) {
            std::thread::yield_now();
        }
        self.settle();
    }

    fn add(&mut self, path: &std::path::Path) {
        self.click("Path");
        self.type_keys(&format!(" \"{}\" \n", path.display()));
        self.load_samples();
        self.editor.get_by_role(Role::MultilineTextInput).focus();
        self.editor.run_steps(2);
    }

    /// Types a path into the folder dialog's field for one, and accepts it.
    fn choose_folder(&mut self, path: &std::path::Path) {
        self.editor
            .get_all_by_role(Role::TextInput)
            .find(|field| field.value() != Some(String::new()))
            .unwrap()
            .focus();
        self.editor.run_steps(2);
        self.replace(path.to_str().unwrap());
        self.press(Modifiers::NONE, Key::Enter);
        self.click("Use");
    }

    /// For a score that plays on each beat at the usual gain, the level of the file that it plays, in hundredths.
    fn level(&mut self) -> i32 {
        self.load_samples();
        self.beats::<4>();
        (self.audio.level_in_next_beat() * 125.0).round() as i32
    }

    fn scroll_and_click(&mut self, label: &str) {
        self.editor.get_by_label(label).scroll_to_me();
        self.editor.run_steps(3);
        self.click(label);
    }

    fn document(&self) -> Value {
        serde_json::from_str(&self.store().save()[DOCUMENT]).unwrap()
    }

    fn lacks(&self, words: &str) -> bool {
        self.editor.query_all_by_label_contains(words).next().is_none()
    }
}

#[test]
fn a_sample_folder_is_added_and_removed() {
    let mut rig = Rig::new("zap*4");
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("zap.wav"), "broken").unwrap();
    rig.beats::<1>();
    rig.click("Samples");
    rig.shows("no sound named zap");
    rig.add(folder.path());
    assert_eq!((&rig.document()["sample_folders"], rig.modifications()), (&json!([folder.path()]), 1));

    // Loading a state waits for the samples.
    rig.store().load(&rig.store().save());
    rig.beats::<1>();
    rig.settle();
    rig.shows("zap.wav: it is damaged");
    assert!(rig.lacks("no sound named"));
    rig.click("Sounds");
    assert!(rig.editor.query_by_label("zap").is_some());
    rig.click("Sources");
    rig.click("Remove");
    assert!(rig.document().get("sample_folders").is_none());
}

#[derive(Debug)]
struct Dropped(std::path::PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &std::path::Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        Err("it is a folder".to_owned())
    }
}

#[test]
fn a_dropped_folder_is_added() {
    let folder = kit();
    let mut rig = Rig::new("pop*4");
    rig.editor.input_mut().dropped_files.push(Arc::new(Dropped(folder.path().into())));
    rig.editor.run_steps(2);
    assert_eq!(rig.level(), 50);
}

#[test]
fn a_pasted_score_fetches_nothing_until_the_user_agrees_and_then_only_what_it_plays() {
    let world = World::new();
    let mut rig = world.instance();
    rig.evaluate("samples('github:ann/kit')\ns(\"zap:1*4\")");
    assert_ne!(rig.level(), 20);
    rig.shows("Line 1, column 1: github:ann/kit has not been downloaded");
    assert!(world.server.take_requests().is_empty());
    assert_eq!(rig.document()["packs"], json!(["github:ann/kit"]));

    rig.click("Download");
    assert_eq!(rig.level(), 20);
    rig.settle();
    assert!(rig.lacks("downloaded") && rig.lacks("no sound named"));
    assert_eq!(world.server.take_requests(), [format!("/{KIT}/b.wav"), format!("/{KIT}/strudel.json")]);

    rig.click("Samples");
    rig.settle();
    rig.shows("in part, 2 files");
    rig.scroll_and_click("Get all of github:ann/kit");
    rig.load_samples();
    rig.shows("complete, 3 files");
}

#[test]
fn a_score_cannot_use_an_agreement_to_fetch_from_elsewhere() {
    let world = World::new();
    let mut rig = world.instance();
    for agreed in ["github:ann/kit", "https://example.org/kit/"] {
        rig.store().download(Source::parse(agreed).unwrap().unwrap());
    }
    for call in [
        "samples('github:ann/kit', 'https://example.net/')",
        "samples('github:ann/kit', '../../../bob/kit/main/')",
        "samples({ zap: '../../../bob/kit/main/a.wav' }, 'github:ann/kit')",
        "samples({ zap: 'https://example.or/a.wav' }, 'https://example.org/kit/')",
    ] {
        rig.evaluate(&format!("{call}; s('zap')"));
        rig.load_samples();
        rig.shows("have not been downloaded");
        assert!(!world.server.take_requests().concat().contains(".wav"), "{call}");
    }
}

#[test]
fn no_file_is_fetched_while_a_map_that_may_replace_it_is_on_its_way() {
    let world = World::new();
    world.server.answer(&format!("{KIT}/later/strudel.json"), Answer::Stall(br#"{ "zap": "../b.wav" }"#.to_vec()));
    let mut rig = world.instance();
    for source in ["github:ann/kit", "github:ann/kit/main/later"] {
        rig.store().download(Source::parse(source).unwrap().unwrap());
    }
    rig.evaluate("samples('github:ann/kit'); samples('github:ann/kit/main/later'); s(\"zap*4\")");
    while rig.store().snapshot(0).samples.inventory.names(&rig.store().score(0)).is_empty() {
        std::thread::yield_now();
    }
    rig.beats::<8>();
    world.server.go_on();
    assert_eq!(rig.level(), 20);
    assert!(!world.server.take_requests().concat().contains("a.wav"));
}

#[test]
fn a_pack_that_has_gained_a_sound_is_updated() {
    let world = World::new();
    let mut rig = world.instance();
    rig.evaluate("samples('github:ann/kit'); s(\"fresh*4\")");
    rig.load_samples();
    rig.click("Download");
    assert_ne!(rig.level(), 20);
    world.server.file(&format!("{KIT}/strudel.json"), r#"{ "fresh": "b.wav" }"#);
    rig.click("Samples");
    rig.settle();
    rig.scroll_and_click("Update github:ann/kit");
    assert_eq!(rig.level(), 20);
}

#[test]
fn a_download_shows_its_progress_and_can_be_cancelled_and_taken_up_again() {
    let world = World::new();
    world.server.answer(&format!("{KIT}/a.wav"), Answer::Stall(level_wav(0.1)));
    let mut rig = world.instance();
    rig.evaluate("samples('github:ann/kit')\ns(\"zap*4\")");
    rig.load_samples();
    rig.click("Download");
    world.server.await_requests("a.wav", 1);
    rig.settle();
    rig.shows("Downloading: 0 of 1 files");
    rig.click("Cancel the downloads");
    rig.load_samples();
    assert!(rig.lacks("Downloading") && rig.level() != 10);

    world.server.go_on();
    rig.click("Download");
    assert_eq!(rig.level(), 10);
}

#[test]
fn a_new_instance_offers_the_sets_and_a_project_that_is_opened_does_not() {
    let world = World::new();
    world.server.file("ftp.osuosl.org/pub/musescore/soundfont/MuseScore_General/MuseScore_General.sf3", flute());
    let mut rig = world.instance();
    rig.evaluate("s(\"gm_flute*4\")");
    assert!(rig.painted("gm · 40 MB · MIT").is_some() && world.server.take_requests().is_empty());
    rig.click("Take gm");
    assert_eq!((rig.level(), &rig.document()["packs"]), (25, &json!(["gm"])));
    assert!(rig.lacks("Take"));

    let elsewhere = World::new();
    let mut opened = elsewhere.instance();
    opened.store().load(&rig.store().save());
    opened.load_samples();
    opened.shows("gm has not been downloaded");
    assert!(opened.lacks("Take") && elsewhere.server.take_requests().is_empty());
}

#[test]
fn a_sound_is_searched_for_and_one_of_its_files_is_heard_while_the_host_stands() {
    let folder = kit();
    let mut rig = Rig::new("");
    rig.audio.is_stopped = true;
    rig.click("Samples");
    rig.add(folder.path());
    rig.click("Sounds");
    rig.click("Search the sounds");
    rig.type_keys("AP");
    assert!(rig.lacks("pop"));
    rig.click("zap");
    rig.settle();
    rig.settle();
    rig.shows("Play zap:0: a.wav, 0.10 s");
    // Beats pass faster here than a file is loaded, so a click may have given up by then.
    let click = || {
        rig.click("Play zap:1: b.wav, 0.10 s");
        rig.audio.level_in_next_beat()
    };
    let heard = std::iter::repeat_with(click).find(|level| *level != 0.0);
    assert_eq!((heard.unwrap() * 125.0).round(), 40.0);
    rig.click("Insert");
    assert_eq!(rig.text(), "zap");
}

#[test]
fn embedding_takes_the_files_that_are_played_to_a_computer_that_has_none_of_them() {
    let folder = kit();
    let fonts = tempfile::tempdir().unwrap();
    fs::write(fonts.path().join("own.sf2"), flute()).unwrap();
    fs::write(fonts.path().join("diary.wav"), "no sound").unwrap();
    let world = World::new();
    let mut rig = world.instance();
    rig.click("Not now");
    rig.click("Samples");
    rig.add(folder.path());
    rig.add(&fonts.path().join("own.sf2"));
    let calls = format!(
        "samples({{ web: 'a.wav' }}, 'github:ann/kit'); samples({{ x: {} }})",
        json!(fonts.path().join("diary.wav"))
    );
    rig.evaluate(&format!("{calls}; s(\"<zap:1 flute web x>*4\")"));
    rig.load_samples();
    rig.store().download(Source::parse("github:ann/kit").unwrap().unwrap());
    rig.load_samples();
    rig.click("Embedding");
    rig.click("Embed samples");
    rig.settle();
    rig.shows("Embedded 4 files");
    rig.shows("Left out (1): diary.wav");

    let saved = rig.store().save();
    drop((rig, folder, fonts));
    let elsewhere = World::new();
    let mut opened = elsewhere.instance();
    opened.store().load(&saved);
    let levels = [(); 3].map(|()| (opened.audio.level_in_next_beat() * 125.0).round());
    assert_eq!(levels, [40.0, 25.0, 10.0]);
    opened.load_samples();
    assert!(
        opened.lacks("cannot read")
            && opened.lacks("not been downloaded")
            && elsewhere.server.take_requests().is_empty()
    );

    // The only copy of a file stays, though the score no longer plays it.
    opened.evaluate("s('flute')");
    opened.load_samples();
    opened.click("Embedding");
    opened.shows("Take them out, and lose 3");
    opened.click("Embed samples");
    opened.load_samples();
    opened.shows("Embedded 4 files");
}

#[test]
fn a_folder_that_has_moved_is_found_again() {
    let folder = kit();
    for (document, field, expected) in [
        (
            json!({ "scenes": [{ "text": "pop*4" }], "sample_folders": ["/gone"] }),
            "sample_folders",
            json!([folder.path()]),
        ),
        (
            json!({ "scenes": [{ "text": "samples('./kit'); s('pop').fast(4)" }] }),
            "moved",
            json!([{ "from": "./kit", "to": folder.path() }]),
        ),
    ] {
        let mut rig = Rig::new("");
        let mut document = document;
        document["format"] = json!(2);
        rig.store().load(&Fields::from([(DOCUMENT.to_owned(), document.to_string())]));
        rig.load_samples();
        rig.click("Locate…");
        rig.choose_folder(folder.path());
        assert_eq!((rig.level(), &rig.document()[field]), (50, &expected));
    }
}

#[test]
fn an_older_project_loads_its_samples_when_its_owner_asks() {
    let folder = kit();
    let text = format!("samples({}); s('pop').fast(4)", json!(folder.path()));
    let mut rig = Rig::new("");
    rig.store()
        .load(&Fields::from([(DOCUMENT.to_owned(), json!({ "format": 1, "scenes": [{ "text": text }] }).to_string())]));
    assert_ne!(rig.level(), 50);
    rig.click("Load its samples");
    assert_eq!((rig.level(), rig.document().get("sample_calls_off")), (50, None));
}
