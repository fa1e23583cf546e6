//! How one entry of the reference is shown, in its pane or in a tooltip.

use egui::{RichText, Ui};
use rockpool_engine::{Definition, NotationSign, Topic};

use super::colours::snippet;
use super::{SNIPPET, palette, prose};

pub fn usage(ui: &Ui, topic: &Topic) -> RichText {
    RichText::new(&topic.usage).monospace().color(palette(ui).function)
}

pub fn summary(ui: &mut Ui, topic: &Topic) {
    prose(ui, topic.summary, palette(ui).text);
    if topic.names.len() > 1 {
        prose(ui, &format!("Also `{}`", topic.names[1..].join("`, `")), palette(ui).faint);
    }
}

pub fn describe(ui: &mut Ui, topic: &Topic) {
    ui.label(usage(ui, topic));
    summary(ui, topic);
    if let Some(example) = topic.example {
        ui.label(snippet(example, SNIPPET, palette(ui)));
    }
}

pub fn describe_definition(ui: &mut Ui, definition: &Definition) {
    ui.label(RichText::new(&definition.usage).monospace().color(palette(ui).function));
    if !definition.comment.is_empty() {
        prose(ui, &definition.comment, palette(ui).text);
    }
    prose(
        ui,
        if definition.is_in_prelude { "Defined in the prelude" } else { "Defined in this text" },
        palette(ui).faint,
    );
}

pub fn describe_sign(ui: &mut Ui, sign: &NotationSign) {
    prose(ui, sign.meaning, palette(ui).text);
    ui.label(snippet(sign.example, SNIPPET, palette(ui)));
}
