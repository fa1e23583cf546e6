use super::*;
use crate::editor::window::keyboard::{HostKeys, OfferedKey};

#[test]
fn typing_keeps_a_draft_and_ctrl_enter_plays_it() {
    let mut rig = Rig::new("60*4");
    rig.replace("// pasted\r\n72*4");
    rig.shows("Edited, not evaluated");
    assert_eq!(rig.beats(), [Some(60); 5]);
    rig.press(Modifiers::CTRL, Key::Enter);
    rig.shows("Waiting for its launch");
    assert_eq!(rig.store().score(0).text(), "// pasted\n72*4");
    assert_eq!(rig.beats().map(Option::unwrap), [60, 60, 60, 72]);
    rig.settle();
    rig.shows("Playing cycle 2");
}

#[test]
fn keys_that_come_in_one_frame_keep_their_order() {
    let mut rig = Rig::new("");
    rig.type_keys("[\n1 2é⌫←←0\n3↑4");
    assert_eq!(rig.text(), "[\n  140\n  3 2");
    rig.press(Modifiers::COMMAND, Key::K);
    assert_eq!(rig.text(), "[\n  // 140\n  3 2");
    rig.press(Modifiers::COMMAND, Key::W);
    rig.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(rig.text(), "[\n  140\n  3 2");
}

#[test]
fn the_edit_menu_does_what_the_keys_do() {
    let mut rig = Rig::new("bd");
    for (item, text) in
        [("Toggle comment", "// bd"), ("Undo", "bd"), ("Redo", "// bd"), ("Select all", "// bd"), ("Cut", "")]
    {
        rig.click("Edit");
        rig.click(item);
        assert_eq!(rig.text(), text, "{item}");
    }
}

#[test]
fn a_click_moves_the_cursor() {
    let mut rig = Rig::new("bd é\nsd [hh]");
    let place = rig.painted("[hh]").unwrap();
    rig.editor.hover_at(place);
    rig.editor.drag_at(place);
    rig.editor.drop_at(place);
    rig.editor.run_steps(2);
    rig.type_keys("~ ");
    assert_eq!(rig.text(), "bd é\nsd ~ [hh]");
}

#[test]
fn an_error_is_found_while_typing_and_the_last_good_score_plays_on() {
    let mut rig = Rig::new("60");
    rig.replace("// é\nnote(\"c\").fsat(2)");
    rig.settle();
    rig.shows("Line 2, column 11: unknown function fsat - did you mean fast?");
    assert_eq!(rig.editor.state().live().decor.marks[0].range, Some(16..20));
    rig.click("Evaluate");
    rig.shows("Error: the last good score stays");
    assert_eq!(rig.beats(), [Some(60)]);
    rig.type_keys("↑\n");
    rig.shows("Line 3, column 11");
    rig.replace("note(\"c\").fast(2)");
    rig.settle();
    assert!(rig.editor.state().live().decor.marks.is_empty());
}

#[test]
fn a_suggestion_is_taken_by_tab_by_enter_or_by_a_click() {
    let mut rig = Rig::new("");
    rig.type_keys("$: s(\"sawt\t\").degr\n().scale(\"C:dori");
    rig.click("dorian");
    assert_eq!(rig.text(), "$: s(\"sawtooth\").degradeBy().scale(\"C:dorian");
    rig.replace("");
    rig.type_keys("x = 1\nfas⎋\tsin\n");
    assert_eq!(rig.text(), "x = 1\nfas  sin\n");
}

#[test]
fn common_functions_are_suggested_first_and_half_a_word_is_no_error() {
    let mut rig = Rig::new("");
    rig.type_keys("s(\"bd\").del");
    rig.editor.run_steps(20);
    rig.settle();
    assert!(rig.editor.state().live().decor.marks.is_empty());
    rig.type_keys("⌫\t");
    assert_eq!(rig.text(), "s(\"bd\").delay");
}

#[test]
fn resting_on_a_word_explains_it() {
    let mut rig = Rig::new("s(\"bd?\").palindrome()");
    for (word, says) in
        [("palindrome", rockpool_engine::topic("palindrome").unwrap()[0].example.unwrap()), ("?", "Dropped by chance")]
    {
        rig.editor.hover_at(rig.painted(word).unwrap() - vec2(1.0, 0.0));
        rig.editor.run_steps(2);
        for _ in 0..4 {
            rig.editor.hover_at(rig.painted(word).unwrap() + vec2(0.5, 0.0));
            rig.editor.hover_at(rig.painted(word).unwrap());
        }
        rig.editor.run_steps(20);
        rig.shows(says);
    }
}

#[test]
fn the_reference_inserts_symbols_and_examples_that_play() {
    let mut rig = Rig::new("");
    rig.click("Reference");
    rig.click("Insert <");
    rig.type_keys("60");
    rig.click("Insert >");
    rig.click("hh*8");
    assert_eq!(rig.text(), "<60>\nhh*8\n");
    rig.click("Search");
    rig.type_keys("backwards");
    rig.click(rockpool_engine::topic("rev").unwrap()[0].example.unwrap());
    rig.press(Modifiers::CTRL, Key::Enter);
    assert_eq!(rig.store().score(0).lanes(), 3);
}

#[test]
fn the_keys_that_a_host_offers_are_taken_only_while_typing() {
    let mut rig = Rig::new("");
    let keys = HostKeys::default();
    rig.editor.ctx.add_plugin(keys.clone());
    rig.type_keys("123");
    let offer = |key, is_down, modifiers| {
        keys.offer(OfferedKey { key: Some(key), letter: (key == Key::Space).then_some(' '), is_down, modifiers })
    };
    for key in [Key::Backspace, Key::ArrowLeft, Key::Space] {
        assert!(offer(key, true, Modifiers::NONE) && offer(key, false, Modifiers::NONE));
    }
    offer(Key::Enter, true, Modifiers::COMMAND);
    rig.editor.run_steps(2);
    assert_eq!(rig.store().score(0).text(), "1 2");
    rig.type_keys("⎋");
    assert!(!offer(Key::Space, true, Modifiers::NONE));
}

#[test]
fn every_edit_marks_the_project_as_modified_and_the_first_after_a_save_moves_a_parameter_too() {
    let mut rig = Rig::new("60");
    let marks = |rig: &Rig| rig.daw.lock().unwrap().iter().filter(|edit| **edit == Edit::Modified).count();
    assert_eq!((marks(&rig), rig.modifications()), (0, 0));
    rig.replace("a");
    rig.replace("b");
    assert_eq!((marks(&rig), rig.modifications()), (2, 1));
    rig.store().save();
    rig.replace("c");
    assert_eq!((marks(&rig), rig.modifications()), (3, 2));
}

#[test]
fn a_text_too_long_for_a_score_is_left_out() {
    let mut rig = Rig::new("60");
    rig.replace(&"a ".repeat(1 << 20));
    rig.shows("too long");
    assert_eq!(rig.text(), "60");
}
