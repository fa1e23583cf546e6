//! Checks the declarations, and generates the reference page from them.

use std::collections::HashSet;
use std::fmt::Write as _;

use super::{Declaration, Topic, index, javascript, topics};
use crate::{Driver, Easel, Inputs, Scratch, Span, Takeover, Time, compile};

const INTRODUCTION: &str = "# Functions

<!-- Generated from engine/src/library. To update it: UPDATE_DOCS=1 cargo test -p rockpool-engine reference -->

[Scores](scores.md) explains the ways to call these, and how an argument can be a pattern. `rockpool doc NAME` prints
one entry. A parameter marked `?` may be left out, and a name that begins with a dot is only a method. A control with
several keys fills them from a list such as `\"bd:3\"`. Each `fm` control also exists for modulators 2 to 8, as in
`fmh2`, and `fm00` to `fm88` set the depth from one modulator to another.
";

fn quoted<T: std::fmt::Display>(words: impl IntoIterator<Item = T>) -> String {
    words.into_iter().map(|word| format!("`{word}`")).collect::<Vec<_>>().join(", ")
}

fn row(topic: &Topic) -> String {
    let call = quoted([topic.usage.as_str()].iter().chain(&topic.names[1..]));
    format!("| {call} | {} | `{}` |\n", topic.summary, topic.example.unwrap().replace('|', "\\|"))
}

#[test]
fn the_reference_page_matches_the_declarations() {
    let mut page = INTRODUCTION.to_owned();
    let all = topics().collect::<Vec<_>>();
    for family in all.chunk_by(|a, b| a.family == b.family) {
        write!(page, "\n## {}\n\n| Name | What it does | Example |\n|---|---|---|\n", family[0].family).unwrap();
        page.extend(family.iter().map(row));
        for (title, words) in family.iter().flat_map(|topic| &topic.words) {
            write!(page, "\n**{title}:** {}\n", quoted(words)).unwrap();
        }
    }
    page.push_str("\n## JavaScript\n\n| What | Names |\n|---|---|\n");
    for javascript::Table { title, builtins, .. } in javascript::TABLES {
        writeln!(page, "| {title} | {} |", quoted(builtins.iter().map(|(name, _)| name))).unwrap();
    }
    writeln!(page, "| Constants | {} |", quoted(javascript::CONSTANTS.iter().map(|(name, _)| name))).unwrap();

    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/functions.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, &page).unwrap();
    }
    let saved = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(saved == page, "docs/functions.md is out of date; its first lines say how to update it");
}

/// Whether a name stands in a text as a whole word. Nearly any text has `s` or `n` inside another.
fn has_word(text: &str, name: &str) -> bool {
    text.match_indices(name).any(|(at, _)| {
        !text[..at].ends_with(char::is_alphanumeric) && !text[at + name.len()..].starts_with(char::is_alphanumeric)
    })
}

#[test]
fn every_example_uses_its_function_and_plays() {
    let mut scratch = Scratch::live();
    let mut inputs = Inputs::default();
    let mut driver = Driver::new();
    let mut easel = Easel::default();
    inputs.keys[60] = 1.0;
    for Declaration { names, example, .. } in index::declarations() {
        assert!(has_word(example, names[0]), "{example} does not use {}", names[0]);
        let score = compile(example).unwrap_or_else(|error| panic!("{example}: {error}"));
        if score.has_drawings() {
            let figure = score.draw(driver.processes(), Time::new(1, 3), &inputs, &mut easel).unwrap();
            assert!(figure.lines.len() + figure.triangles.len() > 0, "{example} shows nothing");
            continue;
        }
        driver.launch(&score, Takeover::At(Time::ZERO));
        let answer = score.query_with(driver.processes(), 0, Span::new(Time::ZERO, 4.into()), &inputs, &mut scratch);
        assert_eq!(answer.fault().map(|fault| score.explain(fault)), None, "{example}");
        assert!(answer.events().any(|event| event.has_onset()), "{example} is silent");
    }
}

#[test]
fn no_name_is_declared_twice_as_a_function_or_as_a_method() {
    for is_wanted in [Declaration::is_function, Declaration::is_pattern_method, Declaration::is_tile_method] {
        let mut seen = HashSet::new();
        for name in index::declarations()
            .iter()
            .filter(|declaration| is_wanted(declaration))
            .flat_map(|declaration| declaration.names)
        {
            assert!(seen.insert(name), "{name}");
        }
        assert!(!seen.is_empty());
    }
}
