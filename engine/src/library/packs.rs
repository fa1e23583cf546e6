//! Loading and renaming sounds. These calls change no event: they are kept for whoever plays the score.

use super::{Declaration, Form, index, javascript};
use crate::limits::SAMPLE_CALLS;
use crate::pattern::{List, Machine, Outcome, Value};
use crate::sample_call::{SampleCall, SampleFunction};

pub(super) const FUNCTIONS: &[Declaration] = &[
    Declaration {
        names: &["samples"],
        parameters: &["source", "base?"],
        doc: "Loads sounds from a `github:` pack, an address, a folder, a SoundFont, or an object of names and files.",
        example: r#"samples('github:tidalcycles/dirt-samples'); s("bd sd")"#,
        form: Form::Kept(SampleFunction::Samples),
    },
    Declaration {
        names: &["soundAlias"],
        parameters: &["sound", "alias"],
        doc: "Gives a sound a second name.",
        example: r#"soundAlias('RolandTR808_bd', 'boom'); s("boom*4")"#,
        form: Form::Kept(SampleFunction::SoundAlias),
    },
    Declaration {
        names: &["aliasBank"],
        parameters: &["bank", "alias?"],
        doc: "Gives a bank a second name, or a list of them. It also takes an object of banks and names, or its address.",
        example: r#"aliasBank('RolandTR909', 'nine'); s("bd sd").bank("nine")"#,
        form: Form::Kept(SampleFunction::AliasBank),
    },
];

/// Keeps a call with the score. Once the score is playing, a call is of no account.
pub(super) fn keep(machine: &mut Machine, function: SampleFunction, arguments: List) -> Outcome<()> {
    let Some(kept) = machine.effects().map(|effects| effects.sample_calls.len()) else { return Ok(()) };
    if kept >= SAMPLE_CALLS {
        machine.notice("this score loads or renames sounds too often, and this call is left out", "join some maps");
        return Ok(());
    }
    let site = machine.site;
    let json = machine.compose(|machine| javascript::write_json(machine, Value::List(arguments)))?;
    let call = SampleCall::new(function, machine.memory().text(json).to_owned(), site);
    if let Some(effects) = machine.effects() {
        effects.sample_calls.push(call);
    }
    Ok(())
}

pub(super) fn is_kept(name: &str) -> bool {
    index::method(name).is_some_and(|entry| matches!(entry.declaration.form, Form::Kept(_)))
}
