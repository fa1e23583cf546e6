//! The controls that are played or read, with Strudel's names and keys.

use crate::library::{Declaration, Form};

/// Names, then keys unless the first name is the only key, then a value for the example, then what it does.
macro_rules! control {
    ([$name:expr $(, $alias:expr)*], $value:literal, $doc:literal) => {
        control!([$name $(, $alias)*] => [$name], $value, $doc)
    };
    ([$name:expr $(, $alias:expr)*] => [$($key:expr),+], $value:literal, $doc:literal) => {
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
];

/// The controls that `scale` and `voicing` read.
#[rustfmt::skip]
pub(in crate::library) const READ: &[Declaration] = &[
    control!(["n"],
        "0 2", "An index: a degree for `scale`, a note of the chord for `voicing`, or a variant of a sound."),
    control!(["chord"], "Am7", "The chord symbol for `voicing`."),
    control!(["dict", "dictionary"] => ["dictionary"], "lefthand", "The dictionary that `voicing` looks in."),
    control!(["anchor"], "g4", "The note that `voicing` places a chord by, and that `scale` counts from."),
    control!(["mode"] => ["mode", "anchor"],
        "above:c4", "How `voicing` places a chord: `below` (the default), `duck`, `above` or `root`."),
    control!(["offset"], "1", "Moves `voicing` so many shapes on in its dictionary."),
    control!(["octaves"], "2", "How many octaves `voicing` climbs each time that `n` runs past the chord."),
];

/// How the synth makes a sound.
#[rustfmt::skip]
pub(in crate::library) const SOUNDS: &[Declaration] = &[
    // Samples
    control!(["bank"], "tr909", "A family of drum sounds."),
    control!(["speed"], "2", "The speed of a sample. A negative one plays backwards."),
    control!(["unit"], "c", "What `speed` counts: `r` for a rate, `c` for cycles, `s` for seconds."),
    control!(["begin"], "0.1", "Where a sample starts, from 0 to 1."),
    control!(["end"], "0.5", "Where a sample ends, from 0 to 1."),
    control!(["loop"], "1", "Whether a sample loops."),
    control!(["loopBegin", "loopb"], "0.2", "Where its loop starts."),
    control!(["loopEnd", "loope"], "0.4", "Where its loop ends."),
    control!(["cut"], "1", "A group in which each sound stops the one before."),
    // Oscillators
    control!(["octave", "oct"], "4", "Moves the synth, and not MIDI, by octaves."),
    control!(["detune", "det"], "0.2", "Semitones from the lowest wave of a `supersaw` to the highest."),
    control!(["unison"], "5", "How many waves it has."),
    control!(["spread"], "0.6", "How far apart they are panned."),
    control!(["pw"] => ["pw", "pwrate", "pwsweep"], "0.3", "The width of a pulse wave."),
    control!(["pwrate"], "2", "The rate at which that width sways."),
    control!(["pwsweep"], "0.2", "How far it sways."),
    control!(["noise"], "0.2", "An amount of pink noise mixed in."),
    control!(["density"], "0.1", "How thick a crackle is."),
    control!(["vib", "vibrato", "v"] => ["vib", "vibmod"], "5:0.3", "The rate of a vibrato in hertz."),
    control!(["vibmod", "vmod"] => ["vibmod", "vib"], "0.3", "Its depth in semitones."),
    control!(["penv"], "12", "The depth of a pitch envelope in semitones."),
    control!(["pattack", "patt"], "0.1", "That envelope's attack in seconds."),
    control!(["pdecay", "pdec"], "0.2", "Its decay."),
    control!(["psustain", "psus"], "0.5", "Its sustained level."),
    control!(["prelease", "prel"], "0.3", "Its release."),
    control!(["pcurve"], "1", "Its curve: 0 is straight and 1 exponential."),
    control!(["panchor"], "0", "Which of its levels is the written pitch."),
    control!(["fm", "fmi", "fm1", "fmi1", "fmh1"] => ["fmi", "fmh"], "3:2", "The depth of frequency modulation."),
    control!(["fmh"] => ["fmh", "fmi"], "2", "The ratio of the modulator's frequency to the note's."),
    control!(["fmwave", "fmwave1"], "square", "The modulator's wave."),
    control!(["fmenv", "fmenv1"], "exp", "The curve of the modulator's envelope."),
    control!(["fmattack", "fmatt", "fmattack1", "fmatt1"], "0.1", "That envelope's attack in seconds."),
    control!(["fmdecay", "fmdec", "fmdecay1", "fmdec1"], "0.2", "Its decay."),
    control!(["fmsustain", "fmsus", "fmsustain1", "fmsus1"], "0.5", "Its sustained level."),
    control!(["fmrelease", "fmrel", "fmrelease1", "fmrel1"], "0.3", "Its release."),
];

/// What the synth does to a sound once it is made.
#[rustfmt::skip]
pub(in crate::library) const EFFECTS: &[Declaration] = &[
    // Filters
    control!(["hpf", "hcutoff", "hp"] => ["hcutoff", "hresonance", "hpenv"], "300", "A high-pass filter's frequency."),
    control!(["hpq", "hresonance"] => ["hresonance"], "5", "Its resonance."),
    control!(["bpf", "bandf", "bp"] => ["bandf", "bandq", "bpenv"], "900", "A band-pass filter's frequency."),
    control!(["bpq", "bandq"] => ["bandq"], "5", "Its resonance."),
    control!(["lpenv", "lpe"], "2", "The depth of the low-pass filter's envelope in octaves."),
    control!(["lpattack", "lpa"], "0.1", "That envelope's attack in seconds."),
    control!(["lpdecay", "lpd"], "0.2", "Its decay."),
    control!(["lpsustain", "lps"], "0.5", "Its sustained level."),
    control!(["lprelease", "lpr"], "0.3", "Its release."),
    control!(["hpenv", "hpe"], "2", "The depth of the high-pass filter's envelope."),
    control!(["hpattack", "hpa"], "0.1", "That envelope's attack in seconds."),
    control!(["hpdecay", "hpd"], "0.2", "Its decay."),
    control!(["hpsustain", "hps"], "0.5", "Its sustained level."),
    control!(["hprelease", "hpr"], "0.3", "Its release."),
    control!(["bpenv", "bpe"], "2", "The depth of the band-pass filter's envelope."),
    control!(["bpattack", "bpa"], "0.1", "That envelope's attack in seconds."),
    control!(["bpdecay", "bpd"], "0.2", "Its decay."),
    control!(["bpsustain", "bps"], "0.5", "Its sustained level."),
    control!(["bprelease", "bpr"], "0.3", "Its release."),
    control!(["ftype"], "ladder", "The kind of filter: `12db`, `ladder` or `24db`."),
    control!(["fanchor"], "0.5", "Which level of a filter's envelope is the written frequency."),
    control!(["drive"], "2", "How hard a ladder filter is driven."),
    control!(["vowel"], "a o", "A vowel filter."),
    // Distortion and dynamics
    control!(["crush"], "4", "A bit depth."),
    control!(["coarse"], "8", "A divisor of the sample rate."),
    control!(["shape"] => ["shape", "shapevol"], "0.4", "An amount of wave shaping."),
    control!(["distort", "dist"] => ["distort", "distortvol", "distorttype"], "2:0.5", "An amount of distortion."),
    control!(["distortvol", "distvol"], "0.5", "The level after it."),
    control!(["distorttype", "disttype"], "fold", "Its kind."),
    // Modulation
    control!(["tremolo", "trem"] => ["tremolo", "tremolodepth", "tremoloskew", "tremolophase"],
        "6", "The rate of a tremolo in hertz."),
    control!(["tremolosync", "tremsync"] => ["tremolosync", "tremolodepth", "tremoloskew", "tremolophase"],
        "8", "Its rate in turns a cycle."),
    control!(["tremolodepth", "tremdepth"], "0.7", "Its depth."),
    control!(["tremoloskew", "tremskew"], "0.3", "Its skew."),
    control!(["tremolophase", "tremphase"], "0.25", "Its phase."),
    control!(["tremoloshape", "tremshape"], "sine", "Its wave."),
    control!(["phaser", "phaserrate", "ph"] => ["phaserrate", "phaserdepth", "phasercenter", "phasersweep"],
        "2", "The rate of a phaser in hertz."),
    control!(["phaserdepth", "phd", "phasdp"], "0.5", "Its depth."),
    control!(["phasercenter", "phc"], "900", "Its centre in hertz."),
    control!(["phasersweep", "phs"], "1500", "Its range in hertz."),
    // Space
    control!(["delay"] => ["delay", "delaytime", "delayfeedback"], "0.5", "An amount of echo."),
    control!(["delaytime", "dt", "delayt"], "0.25", "Its time in seconds."),
    control!(["delaysync"], "0.125", "Its time in cycles."),
    control!(["delayfeedback", "dfb", "delayfb"], "0.6", "Its feedback."),
    control!(["room"] => ["room", "size"], "0.3", "An amount of reverb."),
    control!(["size", "roomsize", "rsize", "sz"] => ["roomsize"], "4", "Its size, as seconds of decay."),
    control!(["roomlp", "rlp"], "6000", "The frequency above which it is dulled at first."),
    control!(["roomdim", "rdim"], "1000", "The same, at its end."),
    control!(["dry"], "0.5", "The level of the sound without its echo and reverb."),
    // Routing
    control!(["orbit", "o"], "2", "Which set of shared effects, from 1 to 8."),
    control!(["duckorbit", "duck"], "2", "The orbit that this sound turns down."),
    control!(["duckdepth"], "0.8", "How far."),
    control!(["duckonset", "duckons"], "0.01", "Seconds for that orbit to fall."),
    control!(["duckattack", "duckatt"], "0.2", "Seconds for it to come back."),
];
