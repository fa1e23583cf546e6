//! SuperDirt's synths, each as a built-in sound with some controls set. They are of the same kind, and not copies.

use super::{MIDDLE_C, Note, USUAL_AMP};
use crate::pattern::{Outcome, Value};

/// The names that begin so are the player's own synths and instruments, on which `n` is a pitch too.
const OWN_PREFIXES: [&str; 2] = ["gm_", "z_"];
const OWN_NAMES: [&str; 5] = ["sawtooth", "square", "triangle", "pulse", "piano"];

/// How the names of the [`SYNTHS`] begin.
const STARTS: [&str; 6] = ["super", "sos", "psin", "gabor", "cyclo", "imp"];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// It has a filter that follows its note, and that an LFO sweeps.
    Filtered,
    Pitched,
    Drum,
}

/// What `voice` moves, and that control's values at 0 and at 1.
#[derive(Clone, Copy)]
struct Voice(&'static str, f64, f64);

#[derive(Clone, Copy)]
pub(super) struct Synth {
    names: &'static [&'static str],
    /// It is empty for a sound that keeps its name.
    sound: &'static str,
    kind: Kind,
    voice: Voice,
    controls: &'static [(&'static str, f64)],
}

const OWN: Synth = Synth { names: &[], sound: "", kind: Kind::Pitched, voice: Voice("fmi", 0.0, 2.0), controls: &[] };
const FILTERED: Synth = Synth { kind: Kind::Filtered, voice: Voice("pw", 0.9, -0.9), ..OWN };
const DRUM: Synth = Synth { kind: Kind::Drum, voice: Voice("shape", 0.0, 0.6), ..OWN };
const DETUNED: Voice = Voice("detune", 0.05, 0.6);

#[rustfmt::skip]
const SYNTHS: &[Synth] = &[
    Synth { names: &["superpiano"], sound: "gm_piano", ..OWN },
    Synth { names: &["supermandolin"], sound: "gm_acoustic_guitar_steel", ..OWN },
    Synth { names: &["supergong"], sound: "gm_tubular_bells", ..OWN },
    Synth { names: &["supervibe"], sound: "gm_vibraphone", ..OWN },
    Synth { names: &["superhammond"], sound: "gm_drawbar_organ", ..OWN },
    Synth { names: &["superfork"], sound: "sine", controls: &[("decay", 2.0), ("sustain", 0.0)], ..OWN },
    Synth { names: &["superhex"], sound: "gm_taiko_drum", ..OWN },
    Synth { names: &["superwavemechanics"], sound: "gm_pad_bowed", ..OWN },
    Synth { names: &["superfm"], sound: "sine", voice: Voice("fmh", 1.0, 2.0), controls: &[("fmi", 1.5)], ..OWN },
    Synth { names: &["psin", "gabor", "cyclo"], sound: "sine", ..OWN },
    Synth { names: &["imp"], sound: "pulse", voice: Voice("pw", 0.98, 0.8), controls: &[("pw", 0.95)], ..OWN },
    Synth { names: &["superchip"], sound: "square", controls: &[("crush", 4.0)], ..OWN },
    Synth { names: &["supersiren"], sound: "sawtooth", controls: &[("vib", 1.0), ("vibmod", 7.0)], ..OWN },
    Synth { names: &["superhoover"], sound: "supersaw", voice: DETUNED, controls: &[("unison", 7.0), ("detune", 0.7)], ..OWN },
    Synth { names: &["superzow", "superreese"], sound: "supersaw", voice: DETUNED, controls: &[("unison", 3.0)], ..OWN },
    Synth { names: &["supertron", "supergrind"], sound: "pulse", voice: Voice("pw", 0.2, 0.9), controls: &[("pwrate", 0.7)], ..OWN },
    Synth { names: &["supersaw"], sound: "supersaw", voice: DETUNED, controls: &[("unison", 2.0)], ..FILTERED },
    Synth { names: &["supersquare", "supercomparator"], sound: "pulse", controls: &[("pw", 0.0)], ..FILTERED },
    Synth { names: &["superpwm"], sound: "pulse", voice: Voice("pwrate", 0.2, 6.0), controls: &[("pwrate", 2.0)], ..FILTERED },
    Synth { names: &["supernoise"], sound: "white", voice: Voice("coarse", 9.0, 1.0), ..FILTERED },
    Synth { names: &["superstatic"], sound: "crackle", voice: Voice("density", 0.02, 0.5), controls: &[("density", 0.2)], ..OWN },
    Synth { names: &["superkick", "soskick"], sound: "RolandTR909_bd", ..DRUM },
    Synth { names: &["super808"], sound: "RolandTR808_bd", ..DRUM },
    Synth { names: &["supersnare", "sossnare"], sound: "RolandTR808_sd", ..DRUM },
    Synth { names: &["superhat", "soshats"], sound: "RolandTR808_hh", ..DRUM },
    Synth { names: &["superclap"], sound: "RolandTR808_cp", ..DRUM },
    Synth { names: &["sostoms"], sound: "RolandTR808_mt", ..DRUM },
];

pub(crate) fn synth_names() -> impl Iterator<Item = &'static str> {
    SYNTHS.iter().flat_map(|synth| synth.names).copied().chain(["midi"])
}

impl Synth {
    pub fn is_drum(self) -> bool {
        self.kind == Kind::Drum
    }

    pub fn named(name: &str) -> Option<Self> {
        let is_own = OWN_NAMES.contains(&name) || OWN_PREFIXES.iter().any(|prefix| name.starts_with(prefix));
        if is_own {
            return Some(OWN);
        }
        // Most names are those of samples, which this tells at once.
        if !STARTS.iter().any(|start| name.starts_with(start)) {
            return None;
        }
        SYNTHS.iter().find(|synth| synth.names.contains(&name)).copied()
    }
}

impl Note<'_, '_> {
    pub(super) fn synth(&mut self, synth: Synth, name: Value) -> Outcome<()> {
        if synth.sound.is_empty() { self.put("s", name) } else { self.set_word("s", synth.sound) }?;
        for (control, value) in synth.controls {
            if self.machine.peek(self.controls, control) == Value::Undefined {
                self.set(control, *value)?;
            }
        }
        let Voice(control, low, high) = synth.voice;
        let voice = self.number("voice").map(|voice| (low + voice * (high - low)).abs());
        self.set(control, if control == "coarse" { voice.map(|period| period.round().max(1.0)) } else { voice })?;
        self.set("velocity", self.number("velocity"))?;
        let note = self.number("note").or(self.number("n")).unwrap_or(0.0);
        let speed = self.number("speed").map_or(1.0, f64::abs);
        if synth.is_drum() {
            // A drum's note only colours it.
            let factor = speed * self.number("pitch1").unwrap_or(1.0).clamp(0.25, 4.0) * (note / 48.0).exp2();
            self.set("speed", factor)?;
            self.set("end", self.number("decay").map(|length| length.clamp(0.05, 1.0)))?;
            return self.pitch(None);
        }
        let key = self.number("freq").map_or(self.key(note), |hertz| 69.0 + 12.0 * (hertz / 440.0).log2());
        let key = key + 12.0 * speed.max(0.01).log2();
        self.pitch(Some(key))?;
        // The player's waves are softer than its samples by as much as SuperDirt turns everything down.
        self.set("postgain", self.number("amp").unwrap_or(USUAL_AMP) / USUAL_AMP)?;
        self.shape_note()?;
        if synth.kind == Kind::Filtered { self.own_filter(key) } else { Ok(()) }
    }

    fn shape_note(&mut self) -> Outcome<()> {
        if let Some(amount) = self.number("decay").filter(|amount| *amount > 0.0) {
            self.set("decay", 0.05 + (1.0 - amount).max(0.0))?;
            self.set("sustain", (1.0 - 2.0 * amount).max(0.0))?;
        }
        if self.get("voice").is_none() {
            self.set("detune", self.number("detune").map(|amount| 0.3 * amount))?;
        }
        if let Some(octaves) = self.number("slide") {
            self.set("penv", 12.0 * octaves)?;
        }
        Ok(())
    }

    /// It stands in an `FX` of its own, so that `cutoff` is still free.
    fn own_filter(&mut self, key: f64) -> Outcome<()> {
        const HARMONICS: f64 = 8.0;
        const MIDDLE_C_HERTZ: f64 = 261.63;
        let hertz = MIDDLE_C_HERTZ * ((key - MIDDLE_C) / 12.0).exp2();
        let main = std::mem::take(&mut self.controls);
        self.set("gain", 1.0)?;
        self.set("cutoff", (HARMONICS * hertz * self.number("pitch1").unwrap_or(1.0)).clamp(20.0, 18_000.0))?;
        self.set("resonance", 20.0 * self.number("resonance").unwrap_or(0.2).clamp(0.0, 1.0))?;
        self.set("lprate", self.number("rate").unwrap_or(1.0))?;
        self.set("lpdepth", 0.5 * self.number("lfo").unwrap_or(1.0))?;
        let filter = std::mem::replace(&mut self.controls, main);
        let effects = self.machine.list_of(&[Value::Record(filter)])?;
        self.put("FX", Value::List(effects))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_synth_is_found_by_its_names() {
        for synth in SYNTHS {
            assert!(synth.names.iter().all(|name| Synth::named(name).is_some_and(|found| found.sound == synth.sound)));
        }
    }
}
