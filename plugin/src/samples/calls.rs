//! What a score asks for with `samples`, `soundAlias` and `aliasBank`.

use rockpool_engine::{SampleCall, SampleFunction, Score};
use serde_json::Value;

use super::listed::BankAlias;
use super::order::written_path;
use crate::packs::{Map, Source};

pub(super) enum Call {
    /// A set, an address or a path, and what takes the place of its map's base.
    Named {
        source: String,
        base: Option<String>,
    },
    /// A map that is written in the score.
    Inline(Map),
    SoundAlias {
        original: String,
        alias: String,
    },
    Banks(Vec<BankAlias>),
    /// The address or the path of a file of aliases.
    BanksAt(String),
}

impl Call {
    /// The error says how the function is called.
    pub fn read(call: &SampleCall) -> Result<Self, &'static str> {
        use SampleFunction::{AliasBank, Samples, SoundAlias};
        use Value::{Object, String as Text};
        let arguments: Vec<Value> = serde_json::from_str(call.arguments()).unwrap_or_default();
        let base = arguments.get(1).and_then(Value::as_str).filter(|base| !base.is_empty());
        let read = match (call.function(), arguments.as_slice()) {
            (Samples, [Text(source), ..]) if !source.trim().is_empty() => {
                Some(Self::Named { source: source.trim().to_owned(), base: base.map(str::to_owned) })
            }
            (Samples, [Object(entries), ..]) => Some(Self::Inline(Map::read(entries, base))),
            (SoundAlias, [Text(original), Text(alias), ..]) => {
                Some(Self::SoundAlias { original: original.clone(), alias: alias.clone() })
            }
            (AliasBank, [Object(entries)]) => bank_aliases(entries).map(Self::Banks),
            (AliasBank, [Text(place)]) => Some(Self::BanksAt(place.clone())),
            (AliasBank, [Text(bank), aliases, ..]) => aliases_of(bank, aliases).map(Self::Banks),
            _ => None,
        };
        read.ok_or(match call.function() {
            SoundAlias => {
                "`soundAlias` takes a sound's name and a new one, as in `soundAlias('RolandTR909_bd', 'kick')`"
            }
            AliasBank => "`aliasBank` takes a bank's name and a new one, as in `aliasBank('RolandTR909', 'nine')`",
            _ => "`samples` takes an address, a path or a map, as in `samples('github:tidalcycles/dirt-samples')`",
        })
    }

    fn web_sources(&self) -> Vec<Source> {
        match self {
            Self::Named { source, .. } | Self::BanksAt(source) => Source::parse(source).into_iter().flatten().collect(),
            Self::Inline(map) => {
                let files = map.sounds.iter().flat_map(|sound| &sound.files);
                files.filter_map(|file| Some(Source::of_file(&file.own_address()?.ok()?, &file.base))).collect()
            }
            Self::SoundAlias { .. } | Self::Banks(_) => Vec::new(),
        }
    }

    fn paths(&self) -> Vec<String> {
        match self {
            Self::Named { source, .. } | Self::BanksAt(source) if Source::parse(source).is_none() => {
                vec![source.clone()]
            }
            Self::Inline(map) => {
                let files = map.sounds.iter().flat_map(|sound| &sound.files);
                files.filter(|file| file.own_address().is_none()).map(|file| file.joined()).collect()
            }
            _ => Vec::new(),
        }
    }
}

/// Reads an object from each bank to its alias, or to a list of them.
pub(super) fn bank_aliases(entries: &serde_json::Map<String, Value>) -> Option<Vec<BankAlias>> {
    let lists: Option<Vec<_>> = entries.iter().map(|(bank, aliases)| aliases_of(bank, aliases)).collect();
    Some(lists?.concat())
}

fn aliases_of(bank: &str, aliases: &Value) -> Option<Vec<BankAlias>> {
    let aliases = aliases.as_array().map_or(std::slice::from_ref(aliases), Vec::as_slice);
    aliases.iter().map(|alias| Some(BankAlias { bank: bank.to_owned(), alias: alias.as_str()?.to_owned() })).collect()
}

fn calls(score: &Score) -> impl Iterator<Item = Call> {
    score.sample_calls().iter().filter_map(|call| Call::read(call).ok())
}

/// The packs that these scores name, each once.
pub fn web_sources<'a>(scores: impl IntoIterator<Item = &'a Score>) -> Vec<Source> {
    let mut sources = Vec::new();
    for source in scores.into_iter().flat_map(calls).flat_map(|call| call.web_sources()) {
        if !sources.contains(&source) {
            sources.push(source);
        }
    }
    sources
}

/// Whether the score needs to know which folder it is in.
pub fn has_relative_path(score: &Score) -> bool {
    calls(score).flat_map(|call| call.paths()).any(|text| written_path(&text).is_ok_and(|path| !path.has_root()))
}
