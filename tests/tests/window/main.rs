//! The real editor in a real window, worked with the keyboard and the mouse of a private X server.
//!
//! These need Xvfb, `setxkbmap` and OpenGL, so they run only when asked for: `cargo test -p rockpool-host --test window
//! -- --ignored`. If `ROCKPOOL_TEST_WINE` names the Windows build of `window-host`, that is run under Wine.

#![cfg(target_os = "linux")]
#![expect(clippy::disallowed_methods, reason = "a window takes its time")]

mod daw;
mod drop_target;
mod screen;

use rockpool_host::{Call, Format, Manners, Request, WindowSize};
use xkeysym::Keysym;

use daw::Daw;
use screen::{Offset, Point, Screen};

const FORMATS: [Format; 2] = [Format::Clap, Format::Vst3];

/// Places in a window of the usual size.
const TEXT: Point = Point { x: 600, y: 250 };
const FIRST_KNOB: Point = Point { x: 44, y: 616 };
const FIRST_LANE: Point = Point { x: 44, y: 574 };
const SECOND_SCENE: Point = Point { x: 403, y: 19 };
const PANIC: Point = Point { x: 996, y: 683 };
const GRIP: Point = Point { x: 1032, y: 692 };

/// The ids of parameters.
const KNOB_1: u32 = 102_203_515;
const SCENE: u32 = 109_254_796;
const REVISION: u32 = 1_886_697_435;

const KNOB_SCORE: &str = r#"note("0*16".add(knob(1, 0, 100))).midibend(0.5)"#;

#[test]
#[ignore = "it needs Xvfb"]
fn a_knob_and_a_scene_reach_the_host_as_gestures_and_are_heard() {
    for format in FORMATS {
        let screen = Screen::new("us");
        let mut daw = Daw::open(&screen, format, Manners::Full, &[KNOB_SCORE, "30*16"]);
        screen.drag(FIRST_KNOB, Offset { right: 0, down: -40 });
        daw.wait_until("the knob is heard", |heard| {
            heard.calls.contains(&Call::End(KNOB_1)) && heard.keys.contains(&75)
        });
        let [Call::Begin(KNOB_1), .., Call::Set(KNOB_1, 0.75), Call::End(KNOB_1)] = daw.take_calls()[..] else {
            panic!("{format:?}: not one gesture")
        };
        screen.click(SECOND_SCENE);
        daw.wait_until("the scene is heard", |heard| heard.keys.contains(&30));
        assert_eq!(daw.take_calls(), [Call::Begin(SCENE), Call::Set(SCENE, 1.0), Call::End(SCENE)], "{format:?}");
        daw.quit();
    }
}

#[test]
#[ignore = "it needs Xvfb"]
fn a_window_that_closes_in_the_middle_of_a_drag_ends_the_gesture() {
    for format in FORMATS {
        let screen = Screen::new("us");
        let mut daw = Daw::open(&screen, format, Manners::Full, &[KNOB_SCORE]);
        screen.hold(FIRST_KNOB, Offset { right: 0, down: -40 });
        daw.wait_until("the knob is heard", |heard| heard.keys.contains(&75));
        daw.request(Request::Close);
        daw.wait_until("the gesture ends", |heard| heard.calls.last() == Some(&Call::End(KNOB_1)));
        daw.quit();
    }
}

#[test]
#[ignore = "it needs Xvfb"]
fn an_edit_marks_the_project_as_modified_in_both_ways() {
    for format in FORMATS {
        let screen = Screen::new("us");
        let mut daw = Daw::open(&screen, format, Manners::Full, &["60"]);
        screen.click(TEXT);
        for typed in ["1", "2"] {
            screen.type_text(typed);
            daw.wait_until("the host is told", |heard| {
                heard.calls.contains(&Call::Modified) && heard.calls.contains(&Call::End(REVISION))
            });
            daw.take_calls();
        }
        assert_eq!(daw.text(), "6012");
        daw.quit();
    }
}

#[test]
#[ignore = "it needs Xvfb"]
fn every_sign_can_be_typed_on_each_keyboard() {
    const SIGNS: &str =
        r#"bd*2 ~ [a, b] <c d> {e f}%3 (3,8) g?0.5 h!2 i@3 j/2 k:1 l|m _ - c#3 C^7 "q" 'r' `s` $ => & + ; \"#;
    for layout in ["us", "de", "fr", "us(intl)"] {
        for format in FORMATS {
            let screen = Screen::new(layout);
            let mut daw = Daw::open(&screen, format, Manners::Full, &["old"]);
            screen.click(TEXT);
            screen.press_with_control(Keysym::a);
            screen.type_text(SIGNS);
            daw.wait_until("the text is typed", |heard| daw::text_in(heard).ends_with("\\"));
            assert_eq!(daw.text(), SIGNS, "{layout}, {format:?}");
            assert_eq!(daw.heard.spaces, 0, "{layout}, {format:?}");
            daw.quit();
        }
    }
}

#[test]
#[ignore = "it needs Xvfb"]
fn escape_gives_space_back_to_the_host_and_a_click_takes_it_again() {
    for format in FORMATS {
        let screen = Screen::new("de");
        let mut daw = Daw::open(&screen, format, Manners::Full, &["60*16"]);
        screen.click(TEXT);
        screen.type_text(", 71*16 ");
        screen.press(Keysym::Escape);
        screen.type_text("  ");
        daw.wait_until("the host has Space", |heard| heard.spaces == 2);
        screen.press_with_control(Keysym::Return);
        daw.wait_until("the text is evaluated", |heard| heard.keys.contains(&71));
        screen.click(TEXT);
        screen.type_text(" 7");
        daw.wait_until("the text is typed", |heard| daw::text_in(heard) == "60*16, 71*16  7");
        screen.press_with_control(Keysym::z);
        daw.wait_until("the typing is undone", |heard| !daw::text_in(heard).ends_with('7'));
        assert_eq!(daw.heard.spaces, 2);
        daw.quit();
    }
}

#[test]
#[ignore = "it needs Xvfb"]
fn panic_centres_the_wheel_and_releases_the_pressure_on_every_channel() {
    let screen = Screen::new("us");
    let mut daw = Daw::open(&screen, Format::Vst3, Manners::Full, &[KNOB_SCORE]);
    screen.click(PANIC);
    let rests = || (0..16).flat_map(|channel| [[0xE0 | channel, 0, 64], [0xD0 | channel, 0, 0]]);
    daw.wait_until("all is at rest", |heard| rests().all(|message| heard.messages.contains(&message)));
    daw.quit();
}

#[test]
#[ignore = "it needs Xvfb"]
fn the_editor_works_in_a_host_that_offers_nothing_optional() {
    for format in FORMATS {
        let screen = Screen::new("us");
        let mut daw = Daw::open(&screen, format, Manners::Bare, &[KNOB_SCORE]);
        screen.drag(FIRST_KNOB, Offset { right: 0, down: -40 });
        screen.click(TEXT);
        screen.type_text(";");
        daw.wait_until("both count", |heard| heard.keys.contains(&75) && daw::text_in(heard).ends_with(';'));
        screen.drag(GRIP, Offset { right: 40, down: 40 });
        daw.request(Request::Close);
        daw.wait_until("the host has the gesture", |heard| heard.calls.contains(&Call::End(KNOB_1)));
        daw.quit();
    }
}

#[test]
#[ignore = "it needs Xvfb"]
fn a_clap_host_that_makes_no_callbacks_hears_of_an_edit_and_of_a_new_size() {
    let screen = Screen::new("us");
    let mut daw = Daw::open(&screen, Format::Clap, Manners::TimerOnly, &["60"]);
    screen.click(TEXT);
    screen.type_text("1");
    daw.wait_until("the host is told", |heard| heard.calls.contains(&Call::Modified));
    screen.drag(GRIP, Offset { right: 100, down: 60 });
    let larger = Some(WindowSize { width: 1140, height: 760 });
    daw.wait_until("both have grown", |heard| heard.room == larger && heard.editor_size == larger);
    daw.request(Request::Close);
    daw.quit();
}

#[test]
#[ignore = "it needs Xvfb"]
fn the_editor_opens_and_closes_while_automation_plays() {
    for format in FORMATS {
        let screen = Screen::new("us");
        let mut daw = Daw::open(&screen, format, Manners::Full, &[KNOB_SCORE]);
        daw.request(Request::Automate("Seed".to_owned()));
        for _ in 0..10 {
            daw.request(Request::Close);
            daw.request(Request::Measure);
            daw.request(Request::Open { scale: None });
        }
        assert_eq!(daw.heard.editor_size, Some(WindowSize { width: 1040, height: 700 }));
        daw.quit();
    }
}

#[test]
#[ignore = "it needs Xvfb"]
fn the_host_makes_room_for_a_first_window_on_a_scaled_screen() {
    for format in FORMATS {
        for scale in [None, Some(1.5)] {
            let screen = Screen::scaled(144);
            let mut daw = Daw::start(&screen, format, Manners::Full, &["60"]);
            daw.request(Request::Open { scale });
            let scaled = Some(WindowSize { width: 1560, height: 1050 });
            daw.wait_until("the editor fits", |heard| heard.room == scaled && heard.editor_size == scaled);
            daw.quit();
        }
    }
}

#[test]
#[ignore = "it needs Xvfb"]
fn the_corner_resizes_the_hosts_window_and_the_editor() {
    for format in FORMATS {
        let screen = Screen::new("us");
        let mut daw = Daw::open(&screen, format, Manners::Full, &["60"]);
        screen.drag(GRIP, Offset { right: 100, down: 60 });
        let larger = Some(WindowSize { width: 1140, height: 760 });
        daw.wait_until("both have grown", |heard| heard.room == larger && heard.editor_size == larger);
        daw.quit();
    }
}

#[test]
#[ignore = "it needs Xvfb"]
fn a_lane_that_is_dragged_to_another_window_arrives_as_a_midi_file() {
    // Wine passes no drag on to the X server.
    if std::env::var_os("ROCKPOOL_TEST_WINE").is_some() {
        return;
    }
    for format in FORMATS {
        let screen = Screen::new("us");
        let mut daw = Daw::open(&screen, format, Manners::Full, &["bass: note(40)"]);
        let target = drop_target::open(&screen, Point { x: 1100, y: 400 });
        let there = Point { x: 1300, y: FIRST_LANE.y };
        screen.hold(FIRST_LANE, Offset { right: there.x - FIRST_LANE.x, down: 0 });
        let clip = daw.home.path().join("clips/bass.mid");
        daw.wait_until("the clip is made", |_| clip.exists());
        screen.move_to(there);
        screen.move_to(there);
        screen.release_button(there);
        daw.wait_until("the clip is dropped", |_| target.is_finished());
        assert_eq!(target.join().unwrap(), clip);
        assert!(std::fs::read(clip).unwrap().starts_with(b"MThd"));
        assert_eq!(daw.take_calls(), []);
        daw.quit();
    }
}
