//! The manual's examples play, and its links lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};

use rockpool_engine::{Easel, Inputs, Scratch, Time, compile_with};

use crate::support::{onsets, score, span, started};

struct Page {
    path: PathBuf,
    text: String,
}

fn pages() -> Vec<Page> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let paths = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths = paths
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([root.join("README.md")]);
    paths.map(|path| Page { text: fs::read_to_string(&path).unwrap().replace("\r\n", "\n"), path }).collect()
}

fn plays_or_draws(text: &str) -> bool {
    let score = score(text);
    let mut scratch = Scratch::live();

    let mut inputs = Inputs::default();
    assert_eq!(score.notices(), [], "{text}");
    inputs.keys[60] = 1.0;
    let driver = started(&score, &inputs);
    let mut shown = 0;
    for lane in 0..score.lanes() {
        let answer = score.onsets(driver.processes(), lane, span(0, 4), &inputs, &mut scratch);
        assert_eq!(answer.fault(), None, "{text}");
        shown += answer.events().count();
    }
    if score.has_drawings() {
        let mut easel = Easel::default();
        for cycle in [Time::ZERO, Time::new(1, 3)] {
            let figure = score.draw(driver.processes(), cycle, &inputs, &mut easel).expect(text);
            shown += figure.lines.len() + figure.triangles.len();
        }
    }
    shown > 0
}

#[test]
fn every_score_in_the_docs_plays() {
    let mut count = 0;
    for page in pages() {
        let blocks = page.text.split("```").skip(1).step_by(2);
        for text in blocks.filter_map(|block| {
            block.strip_prefix("js\n").or(block.strip_prefix("scheme\n")).or(block.strip_prefix("haskell\n"))
        }) {
            assert!(plays_or_draws(text), "{text}");
            count += 1;
        }
    }
    assert!(count > 20, "{count}");
}

fn anchor(heading: &str) -> String {
    let kept = heading
        .trim_start_matches('#')
        .trim()
        .chars()
        .filter(|letter| letter.is_alphanumeric() || " -_".contains(*letter));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

#[test]
fn every_link_in_the_docs_leads_somewhere() {
    let mut count = 0;
    for Page { path, text } in pages() {
        // Every other piece between backticks is code.
        let prose: String = text.split('`').step_by(2).collect();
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
            count += 1;
        }
    }
    assert!(count > 20, "only {count} links were found");
}

#[test]
fn the_scene_in_the_docs_plays_after_its_prelude() {
    let page = pages().into_iter().find(|page| page.path.ends_with("prelude.md")).unwrap();
    let block = |title| page.text.split_once(&format!("title=\"{title}\"\n")).unwrap().1.split_once("```").unwrap().0;
    let score = compile_with(block("Prelude"), block("A scene")).unwrap();
    assert!(score.notices().is_empty() && onsets(&score, span(0, 1)).len() > 8);
}
