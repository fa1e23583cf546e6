//! What Strudel does outside its patterns. A pasted score may call these, and plays the same notes.

use super::{Declaration, Form, index};
use crate::foreign::Lack;
use crate::pattern::{Machine, Value};

/// What the author is told about a call that does nothing.
#[derive(Clone, Copy)]
pub(super) struct Notice {
    message: &'static str,
    help: &'static str,
}

pub(super) const FUNCTIONS: &[Declaration] = &[
    Declaration {
        names: &[
            "pianoroll",
            "punchcard",
            "scope",
            "tscope",
            "fscope",
            "spiral",
            "pitchwheel",
            "spectrum",
            "wordfall",
            "onPaint",
            "backgroundImage",
        ],
        parameters: &["...options"],
        doc: "Strudel's displays, also with `_` before the name. They give one notice.",
        example: r#"note("c e g")._pianoroll()"#,
        form: Form::Ignored(Some(Notice {
            message: "Strudel's displays are not drawn here",
            help: "the editor's timeline shows every lane",
        })),
    },
    Declaration {
        names: &["draw", "animate"],
        parameters: &["...options"],
        doc: "As a method of a pattern, paints Strudel's canvas. It gives one notice.",
        example: r#"note("c e g").draw(haps => getDrawContext().fillRect(0, 0, haps.length, 9))"#,
        form: Form::Method(|machine, _, pattern| {
            let site = machine.site;
            if let Some(effects) = machine.effects() {
                effects.notice_once(Lack::PICTURES.left_out(site));
            }
            Ok(Value::Pattern(pattern))
        }),
    },
    Declaration {
        names: &["markcss", "theme", "fontFamily", "fontSize"],
        parameters: &["...options"],
        doc: "Styles of Strudel's editor.",
        example: r#"note("c e g").markcss('color: teal')"#,
        form: Form::Ignored(None),
    },
    Declaration {
        names: &["tables", "loadSoundfont"],
        parameters: &["...sources"],
        doc: "Loads wavetables or a SoundFont in Strudel. They give one notice.",
        example: r#"tables('github:me/waves'); s("bd sd")"#,
        form: Form::Ignored(Some(Notice {
            message: "this function loads nothing here",
            help: "`samples` loads wavetables and SoundFonts too",
        })),
    },
    Declaration {
        names: &["osc", "serial", "mqtt", "csound", "csoundm", "dough", "supradough"],
        parameters: &["...options"],
        doc: "Strudel's other outputs. They give one notice.",
        example: r#"s("bd sd").osc()"#,
        form: Form::Ignored(Some(Notice {
            message: "this output does not exist here",
            help: "the notes go to the built-in synth and to MIDI",
        })),
    },
    Declaration {
        names: &["setMaxPolyphony", "setDefault", "setDefaultValue", "setVersionDefaults"],
        parameters: &["...options"],
        doc: "Settings of Strudel's synth. They give one notice.",
        example: r#"setMaxPolyphony(16); note("c e g")"#,
        form: Form::Ignored(Some(Notice {
            message: "this setting of Strudel's changes nothing here",
            help: "set the controls on the pattern itself",
        })),
    },
    Declaration {
        names: &["log", "logValues", "onTrigger", "onTriggerTime"],
        parameters: &["...options"],
        doc: "Runs code or writes to a console at each note. They give one notice.",
        example: r#"s("bd sd").log()"#,
        form: Form::Ignored(Some(Notice {
            message: "no code runs when a note starts",
            help: "the timeline and `rockpool events` show the events of a score",
        })),
    },
    Declaration {
        names: &["timeline"],
        parameters: &["...numbers"],
        doc: "In Strudel, starts a pattern at the cycle where it is first played. It gives one notice.",
        example: r#"note("<c e g>").timeline(1)"#,
        form: Form::Ignored(Some(Notice {
            message: "`timeline` changes nothing here, since the song position gives the cycle",
            help: "use `restart` or `late`, or give it a scene and turn Restart on",
        })),
    },
];

pub(super) fn tell(machine: &mut Machine, notice: Option<Notice>) {
    if let Some(Notice { message, help }) = notice {
        machine.notice(message, help);
    }
}

/// What an ignored function returns, given its first argument: a pattern passes through, as in `all(pianoroll)`.
pub(super) fn passed_through(machine: &Machine, first: Value) -> Value {
    let is_word = matches!(machine.plain(first), Value::Text(_) | Value::List(_));
    match first {
        Value::Pattern(_) if !is_word => first,
        _ => Value::Null,
    }
}

pub(super) fn is_ignored(name: &str) -> bool {
    index::method(name).is_some_and(|entry| matches!(entry.declaration.form, Form::Ignored(_)))
}
