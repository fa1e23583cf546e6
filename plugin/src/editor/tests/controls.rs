use egui_kittest::kittest::NodeT;
use serde_json::json;

use super::*;

#[test]
fn a_knob_shows_its_real_value_and_a_drag_is_one_gesture_even_if_the_window_closes() {
    for closes in [false, true] {
        let mut rig = Rig::new("s('bd').lpf(knob(3, 200, 4000, 'tone'))");
        assert!(rig.painted("2100").is_some() && rig.editor.query_by_label("Knob 1").is_none());
        let centre = rig.editor.get_by_label("Knob 3").rect().center();
        rig.editor.hover_at(centre);
        rig.editor.drag_at(centre);
        rig.editor.hover_at(centre - vec2(0.0, 40.0));
        rig.editor.run_steps(2);
        assert_eq!(rig.editor.get_by_label("Knob 3").accesskit_node().value().as_deref(), Some("tone 3050"));
        if closes {
            rig.close();
        } else {
            rig.editor.drop_at(centre - vec2(0.0, 40.0));
            rig.editor.run_steps(2);
        }
        assert_eq!(rig.gestures(), "begin Knob 3, 0.750, end");
    }
}

#[test]
fn evaluating_a_slider_moves_its_knob_in_one_gesture() {
    let mut rig = Rig::new("");
    rig.evaluate("note(slider(50, 40, 80)).gain(knob(1))");
    assert_eq!(rig.gestures(), "begin Knob 2, 0.250, end");
}

#[test]
fn every_switch_and_choice_reaches_the_host() {
    let mut rig = Rig::new("60\n61");
    for label in ["Lane 2", "Clock", "Flow", "Launch", "Now", "Cycle", "2 bars", "Output", "MIDI only"] {
        rig.click(label);
    }
    let expected = ["Lane 2, Off", "Clock, Flow", "Launch, Now", "Cycle, 2 bars", "Output, MIDI only"];
    assert_eq!(rig.gestures(), expected.map(|it| format!("begin {it}, end")).join("; "));
    assert_eq!(rig.beats(), [Some(60)]);
    for name in ["Transpose", "Swing", "Density", "Seed", "Volume"] {
        let centre = rig.editor.get_by_label(name).rect().center();
        let end = centre + vec2(0.0, if name == "Density" { 20.0 } else { -20.0 });
        rig.editor.hover_at(centre);
        rig.editor.drag_at(centre);
        rig.editor.hover_at(end);
        rig.editor.drop_at(end);
        rig.editor.run_steps(2);
    }
    let expected = ["Transpose, 12 st", "Swing, 12 %", "Density, 88 %", "Seed, 20", "Volume, 9.0 dB"];
    assert_eq!(rig.gestures(), expected.map(|it| format!("begin {it}, end")).join("; "));
}

#[test]
fn a_click_on_a_tab_chooses_its_scene_and_a_right_click_only_shows_it() {
    let mut rig = Rig::new("first");
    rig.store().edit(Sheet::Scene(1), "second");
    rig.store().edit(Sheet::Scene(2), "third");
    rig.click("Scene 2");
    assert_eq!((rig.scene(), rig.text().as_str()), (1, "second"));
    rig.editor.get_by_label("Scene 3").click_secondary();
    rig.editor.run_steps(3);
    rig.press(Modifiers::CTRL, Key::Enter);
    assert_eq!((rig.scene(), rig.text().as_str(), rig.store().score(2).text()), (1, "third", "third"));
    rig.press(Modifiers::COMMAND, Key::Num1);
    assert_eq!((rig.scene(), rig.text().as_str()), (0, "first"));
}

#[test]
fn the_editor_follows_automation_of_the_scene_except_while_the_keys_go_into_the_text() {
    let mut rig = Rig::new("first");
    rig.store().edit(Sheet::Scene(1), "second");
    rig.replace("typing");
    rig.choose(Control::Scene, 1);
    rig.editor.run_steps(2);
    assert_eq!(rig.text(), "typing");
    rig.choose(Control::Scene, 0);
    rig.press(Modifiers::CTRL, Key::Enter);
    rig.choose(Control::Scene, 1);
    rig.editor.run_steps(2);
    rig.type_keys(" on");
    assert_eq!(rig.text(), "typing on");
    rig.choose(Control::Scene, 0);
    rig.press(Modifiers::CTRL, Key::Enter);
    rig.choose(Control::Scene, 1);
    rig.type_keys("⎋");
    rig.editor.run_steps(2);
    assert_eq!(rig.text(), "second");
}

#[test]
fn a_draft_and_the_look_of_the_window_are_saved_with_the_project() {
    let mut rig = Rig::new("60");
    rig.type_keys("[6");
    for label in ["View", "Light", "Export"] {
        rig.click(label);
    }
    rig.editor.set_size(vec2(800.0, 500.0));
    rig.editor.run_steps(2);
    rig.close();

    let mut reloaded = Rig::new("");
    reloaded.store().load(&rig.store().save());
    assert_eq!(Preferences::read(&reloaded.store().editor_settings()).size, [800.0, 500.0]);
    reloaded.reopen(View::default());
    reloaded.shows("MIDI file");
    assert_eq!(
        (reloaded.text().as_str(), reloaded.editor.ctx.theme(), reloaded.beats()),
        ("[660", egui::Theme::Light, [Some(60)])
    );
}

#[test]
fn a_size_that_the_host_refuses_is_remembered_for_the_next_window() {
    let mut rig = Rig::new("60");
    let corner = rig.editor.get_by_label("Resize").rect().center();
    let end = egui::pos2(892.0, 592.0);
    rig.editor.hover_at(corner);
    rig.editor.drag_at(corner);
    rig.editor.hover_at(end);
    rig.editor.drop_at(end);
    rig.editor.run_steps(3);
    assert_eq!(Preferences::read(&rig.store().editor_settings()).size, [900.0, 600.0]);
}

#[test]
fn no_pane_takes_more_than_its_width_from_the_text() {
    let mut rig = Rig::new("setcpm(30); s('bd')");
    let widths = ["Export", "Reference", "Log", "Samples"].map(|pane| {
        rig.click(pane);
        rig.editor.get_by_role(Role::MultilineTextInput).rect().width()
    });
    assert!(widths[0] > 700.0 && widths == [widths[0]; 4], "{widths:?}");
}

#[test]
fn nonsense_about_the_window_harms_neither_it_nor_the_score() {
    for editor in [json!("?"), json!({"size": [1e300, -4], "zoom": 0, "timeline_height": -1e300}), json!({"pane": 5})] {
        let mut rig = Rig::new("");
        let document = json!({"format": 1, "scenes": [{"text": "60"}], "editor": editor});
        rig.store().load(&[("document".to_owned(), document.to_string())].into());
        let Preferences { size, zoom, .. } = Preferences::read(&rig.store().editor_settings());
        assert!(size.iter().all(|side| (400.0..=8000.0).contains(side)) && zoom >= 0.5);
        rig.settle();
        assert_eq!(rig.text(), "60");
    }
}
