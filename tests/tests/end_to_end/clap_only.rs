//! What CLAP has and VST3 lacks.

use rockpool_host::{Call, Input};

use crate::support::{CYCLE, keys, new_instance, playing};

#[test]
fn modulation_adds_to_a_knob_from_its_own_sample() {
    let mut host = playing(r#"note("0*4".add(knob(1, 0, 100)))"#);
    let knob = host.id("Knob 1").unwrap();
    host.send(CYCLE / 4, Input::Modulation(knob, 0.25));
    host.send(CYCLE / 2 + 1, Input::Modulation(knob, -0.1));
    host.automate("Knob 1", 3 * CYCLE / 4, 0.3).unwrap();
    host.run(CYCLE, &[700]).unwrap();
    assert_eq!(keys(&host.recording), [50, 75, 75, 20]);
}

#[test]
fn every_parameter_is_on_one_page_of_remote_controls() {
    let mut host = new_instance(48_000.0);
    let pages = host.pages().unwrap();
    let names: Vec<_> = pages.iter().map(|page| page.name.as_str()).collect();
    assert_eq!(names, ["Knobs 1-8", "Knobs 9-16", "Lanes", "Perform", "Output"]);
    let mut ids: Vec<_> = pages.iter().flat_map(|page| page.parameters.clone()).collect();
    let mut expected: Vec<_> =
        host.parameters().iter().filter(|parameter| parameter.automatable).map(|parameter| parameter.id).collect();
    ids.sort();
    expected.sort();
    assert_eq!(ids, expected);
}

#[test]
fn the_host_is_told_to_read_the_parameters_of_a_loaded_state_and_not_that_the_project_has_changed() {
    assert_eq!(playing("60").take_calls(), [Call::Rescan]);
}
