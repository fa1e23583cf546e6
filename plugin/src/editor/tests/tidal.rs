//! Performing in Tidal, block by block.

use egui::{Key, Modifiers};

use super::Rig;
use crate::document::DOCUMENT;

const SET: &str = "let root = 2\n\nd1 $ n root # s \"midi\"\n\nd1 $ n 7\n  # s \"midi\"\n\nhush";

fn evaluate_line(rig: &mut Rig, line: usize) {
    rig.press(Modifiers::COMMAND, Key::A);
    rig.type_keys("←");
    rig.type_keys(&"↓".repeat(line));
    rig.press(Modifiers::CTRL, Key::Enter);
    rig.settle();
}

fn keys(rig: &mut Rig) -> Vec<u8> {
    _ = rig.beats::<4>();
    rig.beats::<4>().into_iter().flatten().collect()
}

fn margin(rig: &Rig) -> Vec<String> {
    rig.editor.state().live().decor.playing.iter().map(|range| rig.text()[range.clone()].to_owned()).collect()
}

#[test]
fn the_block_at_the_cursor_plays_until_it_is_replaced_and_the_margin_shows_it() {
    let mut rig = Rig::new("");
    rig.replace(SET);
    evaluate_line(&mut rig, 2);
    let marks = &rig.editor.state().live().decor.marks;
    assert_eq!(
        marks.iter().map(|mark| mark.range.clone().map(|range| &SET[range])).collect::<Vec<_>>(),
        [Some("root")]
    );

    evaluate_line(&mut rig, 0);
    evaluate_line(&mut rig, 5);
    assert_eq!((keys(&mut rig), margin(&rig)), (vec![67], vec!["d1 $ n 7\n  # s \"midi\"".to_owned()]));
    evaluate_line(&mut rig, 2);
    assert_eq!((keys(&mut rig), margin(&rig)), (vec![62], vec!["d1 $ n root # s \"midi\"".to_owned()]));

    let saved = rig.store().save();
    assert!(saved[DOCUMENT].contains("evaluation 3"));
    evaluate_line(&mut rig, 7);
    assert_eq!((keys(&mut rig), margin(&rig), rig.text()), (vec![], vec![], SET.to_owned()));
}

#[test]
fn a_comment_is_tidals_and_another_language_replaces_the_performance() {
    let mut rig = Rig::new("d1 $ n 0 # s \"midi\"");
    rig.press(Modifiers::COMMAND, Key::K);
    assert!(rig.text().starts_with("-- d1"));
    rig.evaluate("40");
    assert_eq!(keys(&mut rig), [40]);
}
