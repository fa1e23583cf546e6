//! `rockpool packs`.

use std::io::{self, Write};

use super::arguments::Packs;
use super::progress::watch;
use super::report::{self, Failure};
use crate::packs::{Depot, Downloads, Index, Set, Source, holding};

pub fn run(command: &Packs) -> Result<(), Failure> {
    let depot = Depot::of_this_user();
    let text = match command {
        Packs::List => list(&depot)?,
        Packs::Get { source } => get(&source_named(source)?, &depot)?,
        Packs::Remove { source } => remove(&source_named(source)?, &depot)?,
    };
    writeln!(io::stdout(), "{text}").map_err(Failure::output)
}

fn source_named(text: &str) -> Result<Source, Failure> {
    let usage = "give `strudel`, `tidal`, `gm`, `github:user/repository` or the address of a sample map";
    match Source::parse(text) {
        Some(Ok(source)) => Ok(source),
        Some(Err(reason)) => Err(Failure::File(format!("`{text}` cannot be a pack: {reason}"))),
        None => Err(Failure::Usage(format!("`{text}` is not a pack: {usage}"))),
    }
}

fn state(source: &Source, index: &Index) -> String {
    index.pack(source).map_or_else(|| "not downloaded".to_owned(), |pack| holding(pack, index).to_string())
}

fn list(depot: &Depot) -> Result<String, Failure> {
    let folder = depot.cache.folder().map_err(|error| Failure::File(error.to_string()))?;
    let index = depot.cache.index();
    let mut lines = Vec::new();
    for set in Set::ALL {
        lines.push(format!("{}: {}", set.name(), state(&Source::Set(set), &index)));
        lines.push(format!("  {}. {} in all.", set.summary(), set.size()));
        lines.push(format!("  Licence: {}.", set.licence()));
    }
    for pack in index.packs.iter().filter(|pack| matches!(pack.source, Source::Web(_))) {
        lines.push(format!("{}: {}", pack.source, state(&pack.source, &index)));
    }
    lines.push(format!("Packs are kept in {}", folder.display()));
    Ok(lines.join("\n"))
}

fn get(source: &Source, depot: &Depot) -> Result<String, Failure> {
    let before = depot.cache.index();
    let pack = depot.cache.agree(source);
    let pack = pack.map_err(|error| Failure::File(format!("cannot make a folder for the pack `{source}`: {error}")))?;
    let downloads = Downloads::new(depot);
    downloads.get_all(pack);
    watch(|| downloads.transfer());
    depot.cache.forget_empty_since(&before);

    let outcome = format!("{source}: {}", state(source, &depot.cache.index()));
    let failures = downloads.failures();
    for failed in &failures {
        report::plain_error(&failed.to_string());
    }
    if failures.is_empty() { Ok(outcome) } else { Err(Failure::File(outcome)) }
}

fn remove(source: &Source, depot: &Depot) -> Result<String, Failure> {
    let index = depot.cache.index();
    let pack =
        index.pack(source).ok_or_else(|| Failure::File(format!("the pack `{source}` is not on this computer")))?;
    pack.remove().map_err(|error| Failure::File(format!("cannot remove the pack `{source}`: {error}")))?;
    Ok(format!("{source}: removed"))
}
