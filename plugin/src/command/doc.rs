//! `rockpool doc`.

use std::io::{self, Write};

use rockpool_engine::{Topic, tidal_topics, topic, topics};

use super::report::Failure;

/// The width of the lists of names.
const COLUMNS: usize = 100;

pub fn run(name: Option<&str>) -> Result<(), Failure> {
    let sections: Vec<String> = match name {
        Some(name) => {
            let of_tidal: Vec<Topic> = tidal_topics().filter(|topic| topic.names.contains(&name)).collect();
            let found = match topic(name.trim_start_matches('.').trim_end_matches("()")) {
                Err(unknown) if of_tidal.is_empty() => {
                    let help = unknown.help.unwrap_or_else(|| "`rockpool doc` lists them all".to_owned());
                    return Err(Failure::Usage(format!("{}; {help}", unknown.message)));
                }
                found => found.unwrap_or_default(),
            };
            found.iter().chain(&of_tidal).map(entry).collect()
        }
        None => {
            let all: Vec<Topic> = topics().chain(tidal_topics()).collect();
            let names = |family: &[Topic]| list(family[0].family, family.iter().map(|topic| topic.names[0]));
            all.chunk_by(|a, b| a.family == b.family).map(names).collect()
        }
    };
    write!(io::stdout(), "{}", sections.join("\n")).map_err(Failure::output)
}

fn entry(topic: &Topic) -> String {
    let mut text = format!("{}\n  {}\n\n  Family:  {}\n", topic.usage, topic.summary, topic.family);
    if let [_, aliases @ ..] = topic.names
        && !aliases.is_empty()
    {
        text += &format!("  Aliases: {}\n", aliases.join(", "));
    }
    if let Some(example) = topic.example {
        text += &format!("  Example: {example}\n");
    }
    for (title, words) in &topic.words {
        text += "\n";
        text += &list(title, words.iter().map(String::as_str));
    }
    text
}

fn list<'a>(title: &str, words: impl Iterator<Item = &'a str>) -> String {
    let mut lines = vec![title.to_owned(), " ".to_owned()];
    for word in words {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < COLUMNS => line.extend([" ", word]),
            _ => lines.push(format!("  {word}")),
        }
    }
    lines.join("\n") + "\n"
}
