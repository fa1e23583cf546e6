//! The prelude's tab, the user's library, and links to strudel.cc.

use egui::OutputCommand;
use rockpool_engine::linked_score;
use rockpool_fixtures::Server;

use super::*;

/// Plays on to the next cycle, and gives the key of its first beat.
fn next_key(rig: &mut Rig) -> Option<u8> {
    let [first, ..] = rig.beats::<4>();
    rig.settle();
    first
}

fn with_prelude(prelude: &str, scene: &str) -> Rig {
    let mut rig = Rig::new("");
    rig.click("Prelude");
    rig.evaluate(prelude);
    rig.click("Scene 1");
    rig.evaluate(scene);
    rig
}

#[test]
fn evaluating_the_prelude_launches_every_scene_anew() {
    let mut rig = with_prelude("const root = 40", "note(root)");
    rig.click("Scene 2");
    rig.evaluate("note(root + 12)");
    assert_eq!(next_key(&mut rig), Some(52));

    rig.press(Modifiers::COMMAND, Key::Num0);
    assert_eq!((rig.text().as_str(), rig.scene()), ("const root = 40", 1));
    rig.evaluate("const root = 45");
    assert_eq!(next_key(&mut rig), Some(57));
    rig.click("Scene 1");
    assert_eq!((rig.text().as_str(), next_key(&mut rig)), ("note(root)", Some(45)));
}

#[test]
fn a_prelude_with_a_mistake_changes_nothing_and_is_saved_as_a_draft() {
    let mut rig = with_prelude("const root = 40", "note(root)");
    rig.click("Prelude");
    rig.evaluate("const root = 50\nnope()");
    rig.settle();
    rig.shows("Line 2, column 1: unknown name");
    assert_eq!(next_key(&mut rig), Some(40));

    let mut reopened = Rig::new("");
    reopened.store().load(&rig.store().save());
    reopened.click("Prelude");
    assert_eq!((reopened.text().as_str(), next_key(&mut reopened)), ("const root = 50\nnope()", Some(40)));
}

#[test]
fn a_scene_that_the_new_prelude_breaks_plays_on_also_when_reopened_until_it_is_mended() {
    let mut rig = with_prelude("const root = 40", "note(root)");
    rig.click("Prelude");
    rig.evaluate("const tonic = 43");
    rig.settle();
    assert_eq!(next_key(&mut rig), Some(40));

    let saved = rig.store().save();
    let mut rig = Rig::new("");
    rig.store().load(&saved);
    rig.click("Prelude");
    assert_eq!(next_key(&mut rig), Some(40));
    rig.editor.get_by_label_contains("Scene 1, line 1, column 6: scene 1 keeps its earlier prelude").click();
    rig.settle();
    assert_eq!(rig.text(), "note(root)");
    rig.evaluate("note(tonic)");
    assert_eq!(next_key(&mut rig), Some(43));
    assert!(!rig.store().save()[DOCUMENT].contains("root"));
}

#[test]
fn an_error_in_a_function_of_the_prelude_leads_there() {
    let mut rig = with_prelude("// up\nconst up = x => x.fsat(2)", "up(note(40))");
    rig.settle();
    rig.editor.get_by_label_contains("Prelude, line 2, column 19: unknown function").click();
    rig.settle();
    rig.type_keys("_");
    assert_eq!(rig.text(), "// up\nconst up = x => x._fsat(2)");
}

#[test]
fn completion_knows_the_preludes_functions_and_its_words_light_up() {
    let mut rig = with_prelude("const riff = note(\"40\")\n// Twice as fast.\nregister('hurried', x => x.fast(2))", "");
    rig.type_keys("riff.hurrie");
    rig.shows("Twice as fast.");
    rig.type_keys("\t()");
    rig.press(Modifiers::CTRL, Key::Enter);
    assert_eq!(rig.text(), "riff.hurried()");

    rig.click("Prelude");
    rig.advance(100);
    let text = rig.text();
    let lit: Vec<_> = rig.editor.state().live().decor.lights.iter().map(|light| &text[light.word.clone()]).collect();
    assert_eq!(lit, ["40"]);
}

#[test]
fn a_new_project_begins_with_a_copy_of_the_library_and_an_opened_one_keeps_its_own() {
    let home = tempfile::tempdir().unwrap();
    let server = Server::start();
    let depot = Depot::at(home.path(), &server);
    let library = home.path().join("prelude.strudel");
    std::fs::write(&library, "const root = 40").unwrap();
    let mut first = Rig::with_depot("note(root)", depot.clone());
    assert_eq!(next_key(&mut first), Some(40));
    let saved = first.store().save();

    first.click("Prelude");
    first.evaluate("const root = 50");
    first.click("File");
    first.click("Save the prelude as my library");
    assert_eq!(std::fs::read_to_string(home.path().join("prelude-before.strudel")).unwrap(), "const root = 40");
    let mut second = Rig::with_depot("note(root)", depot.clone());
    assert_eq!(next_key(&mut second), Some(50));
    second.store().load(&saved);
    assert_eq!(next_key(&mut second), Some(40));
    second.store().load(&state_with("note(30)"));
    assert_eq!(second.store().document().prelude(), "");

    std::fs::write(&library, "const root = (").unwrap();
    let mut broken = Rig::with_depot("note(30)", depot);
    broken.click("Prelude");
    assert_eq!(next_key(&mut broken), Some(30));
    broken.shows("is never closed");
}

#[test]
fn a_pasted_link_becomes_its_score_except_in_a_comment_and_a_score_can_be_copied_as_one() {
    const LINK: &str = "https://strudel.cc/#bm90ZSg2MCk%3D";
    let mut rig = with_prelude("const root = 40", LINK);
    assert_eq!((rig.text().as_str(), next_key(&mut rig)), ("note(60)", Some(60)));
    rig.type_keys(" // ");
    rig.editor.event(Event::Paste(LINK.to_owned()));
    rig.settle();
    assert_eq!(rig.text(), format!("note(60) // {LINK}"));

    rig.type_keys("\n");
    rig.editor.event(Event::Text(LINK.to_owned()));
    rig.settle();
    assert!(rig.text().ends_with("\nnote(60)"));

    rig.evaluate("https://strudel.cc/?aB3dE5fG7hI9");
    rig.shows("this is a short link, which holds no score");

    rig.replace("note(root)");
    rig.click("Edit");
    rig.editor.get_by_label("Copy as Strudel link").click();
    let copied = (0..4).find_map(|_| {
        rig.editor.step();
        rig.editor.output().platform_output.commands.iter().find_map(|command| match command {
            OutputCommand::CopyText(link) => linked_score(link),
            _ => None,
        })
    });
    assert_eq!(copied, Some(Ok("const root = 40\n;\nnote(root)".to_owned())));
}

#[test]
fn the_switches_say_which_lane_its_name_solos() {
    let mut rig = Rig::new("Sub: note(30)\nlead: note(70)");
    rig.settle();
    rig.shows("solos this lane");
    assert!(rig.painted("solo by its name").unwrap().x < rig.painted("silenced by solo").unwrap().x);
}
