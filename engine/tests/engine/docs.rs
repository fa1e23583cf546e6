//! The manual's examples play, and its links lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};

use rockpool_engine::{Easel, Inputs, Scratch, Time};

use crate::support::{score, span, started};

fn pages() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let paths = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| path.extension().is_some_and(|it| it == "md")).chain([root.join("README.md")]);
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap().replace("\r\n", "\n"))).collect()
}

fn plays_or_draws(text: &str) -> bool {
    let score = score(text);
    let mut scratch = Scratch::live();

    let mut inputs = Inputs::default();
    assert_eq!(score.notices(), [], "{text}");
    inputs.keys[60] = 1.0;
    let driver = started(&score, &inputs);
    let lanes = (0..score.lanes()).filter(|&lane| {
        let answer = score.onsets(driver.processes(), lane, span(0, 4), &inputs, &mut scratch);
        assert_eq!(answer.fault(), None, "{text}");
        answer.events().next().is_some()
    });
    lanes.count() > 0
        || score.has_drawings() && score.draw(driver.processes(), Time::ZERO, &inputs, &mut Easel::default()).is_ok()
}

#[test]
fn every_score_in_the_docs_plays() {
    let mut count = 0;
    for (_, page) in pages() {
        let blocks = page.split("```").skip(1).step_by(2);
        for text in blocks.filter_map(|block| block.strip_prefix("js\n").or(block.strip_prefix("scheme\n"))) {
            assert!(plays_or_draws(text), "{text}");
            count += 1;
        }
    }
    assert!(count > 20, "{count}");
}

fn anchor(heading: &str) -> String {
    let kept = heading.trim_start_matches('#').trim().chars().filter(|it| it.is_alphanumeric() || " -_".contains(*it));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

#[test]
fn every_link_in_the_docs_leads_somewhere() {
    for (path, page) in pages() {
        // Every other piece between backticks is code.
        let prose: String = page.split('`').step_by(2).collect();
        let links = prose.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, place) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let bytes = fs::read(target).unwrap_or_else(|_| panic!("{path:?} links to {link}"));
            let is_there = |line: &str| line.starts_with('#') && anchor(line) == place;
            assert!(
                place.is_empty() || String::from_utf8_lossy(&bytes).lines().any(is_there),
                "{path:?} links to {link}"
            );
        }
    }
}
