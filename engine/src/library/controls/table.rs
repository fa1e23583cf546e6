//! The controls of notes and MIDI, and those that other functions read, with Strudel's names and keys.

use crate::library::{Declaration, Form};

/// Names, then keys unless the first name is the only key, then a value for the example, then what it does.
macro_rules! control {
    ([$name:expr $(, $alias:expr)*], $value:literal, $doc:expr) => {
        control!([$name $(, $alias)*] => [$name], $value, $doc)
    };
    ([$name:expr $(, $alias:expr)*] => [$($key:expr),+], $value:literal, $doc:expr) => {
        Declaration {
            names: &[$name $(, $alias)*],
            parameters: &["value"],
            doc: $doc,
            example: concat!("note(\"c e\").", $name, "(\"", $value, "\")"),
            form: Form::Control(&[$($key),+]),
        }
    };
}

pub(super) use control;

/// The controls that the synth or the MIDI output responds to.
#[rustfmt::skip]
pub(in crate::library) const PLAYED: &[Declaration] = &[
    control!(["s", "sound"] => ["s", "n", "gain"], "sine square", "The sound."),
    control!(["note"] => ["note", "n"], "c4 67", "The pitch: a name, or a MIDI number that may have a fraction."),
    control!(["freq"], "220 330", "The pitch in hertz. It overrides `note`."),
    control!(["gain"], "1 0.5", "The level. It also scales the MIDI velocity."),
    control!(["velocity", "vel"], "0.5", "The MIDI velocity from 0 to 1. It also scales the level."),
    control!(["postgain"], "0.5", "Scales the synth's level, and not the MIDI velocity."),
    control!(["pan"], "0 1", "From 0, left, to 1, right."),
    control!(["lpf", "cutoff", "ctf", "lp"] => ["cutoff", "resonance", "lpenv"],
        "800:9", "The low-pass filter's frequency in hertz."),
    control!(["lpq", "resonance"] => ["resonance"], "9", "The low-pass filter's resonance, from 0 to 50."),
    control!(["attack", "att"], "0.1", "Seconds for the level to rise."),
    control!(["decay", "dec"], "0.2", "Seconds for the level to fall to `sustain`."),
    control!(["sustain", "sus"], "0.3", "The level while a note is held, from 0 to 1."),
    control!(["release", "rel"], "0.5", "Seconds for the level to fall after a note ends."),
    control!(["clip", "legato"], "0.5", "Multiplies a note's length."),
    control!(["duration", "dur"], "0.125", "A note's length in cycles."),
    control!(["midichan"], "2", "The MIDI channel, from 1 to 16."),
    control!(["ccn"], "74", "The MIDI controller that `ccv` sets, from 0 to 127."),
    control!(["ccv"], "0.2 0.8", "A controller's value, from 0 to 1."),
    control!(["progNum"], "<0 5>", "A MIDI program, from 0 to 127."),
    control!(["midibend"], "0 0.5", "The MIDI pitch wheel, from -1 to 1."),
    control!(["miditouch"], "0.5", "The MIDI channel's aftertouch, from 0 to 1."),
    control!(["polyTouch"], "0.5", "One MIDI note's own pressure, from 0 to 1."),
    control!(["timbre"], "0.2 0.8", "One MIDI note's own brightness, from 0 to 1. In MPE it is controller 74."),
    control!(["expression"], "0.5", "The MIDI expression pedal, controller 11, from 0 to 1."),
    control!(["sustainpedal"], "1 0", "The MIDI sustain pedal, controller 64: 1 presses it, and 0 lifts it."),
    control!(["nrpnn"], "1:8", "The number of the MIDI NRPN that `nrpv` sets: up to 16383, or two bytes."),
    control!(["nrpv"], "100", "The value of a MIDI NRPN: up to 127, or in fine steps up to 16383 or as two bytes."),
    control!(["sysexid"], "0x7d", "The maker's id of a MIDI system-exclusive message: one byte, or a list."),
    control!(["sysexdata"], "1:2", "The bytes of a MIDI system-exclusive message, each from 0 to 127."),
    control!(["midicmd"], "start stop", "A MIDI real-time message: `clock`, `start`, `stop` or `continue`."),
    control!(["midimap"], "default", "The map from `midimaps` that sends this event's controls as MIDI controllers."),
];

/// The controls that `scale`, `voicing`, the timeline and `render` read.
#[rustfmt::skip]
pub(in crate::library) const READ: &[Declaration] = &[
    control!(["n"],
        "0 2", "An index: a degree for `scale`, a note of the chord for `voicing`, or a variant of a sound."),
    control!(["chord"], "Am7", "The chord symbol for `voicing`."),
    control!(["dict", "dictionary"] => ["dictionary"], "lefthand", "The dictionary that `voicing` looks in."),
    control!(["anchor"], "g4", "The note that `voicing` places a chord by, and that `scale` counts from."),
    control!(["mode"] => ["mode", "anchor"],
        "above:c4", "How `voicing` places a chord: `below` (the default), `duck`, `above` or `root`."),
    control!(["color", "colour"] => ["color", "colour"], "teal", "A colour to draw events in."),
    control!(["offset"], "1", "Moves `voicing` so many shapes on in its dictionary."),
    control!(["cps"],
        "0.5 1", "The tempo from this event on, in cycles a second, for `rockpool render`. In a DAW the host owns the tempo."),
    control!(["octaves"], "2", "How many octaves `voicing` climbs each time that `n` runs past the chord."),
];
