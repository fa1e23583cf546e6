//! Scales and chords.

mod chords;
mod dictionary;
mod scale;
mod scale_table;
mod scales;
mod spelling;
mod voicing;
mod voicing_table;

use voicing_table::BuiltInDictionary;

pub(super) use chords::CHORDS;
pub(crate) use scale::scale_bits;
pub(super) use scales::{SCALES, transpose};
pub(super) use spelling::note_name;

/// For the reference: the lists of words that a function takes, each with a title.
pub(super) fn words(function: &str) -> Vec<(String, Vec<String>)> {
    match function {
        "scale" => {
            let names =
                scale_table::SCALE_TABLE.iter().flat_map(|(names, _)| *names).map(|name| name.replace(' ', ":"));
            vec![("Kinds of scale".to_owned(), names.collect())]
        }
        "voicing" => {
            let kinds = voicing_table::DICTIONARIES.iter().map(|BuiltInDictionary { name, tables, .. }| {
                let symbols = tables.iter().copied().flatten().flat_map(|(symbols, _)| *symbols);
                (format!("Chords on C in `{name}`"), symbols.map(|symbol| format!("C{symbol}")).collect())
            });
            kinds.collect()
        }
        _ => Vec::new(),
    }
}
