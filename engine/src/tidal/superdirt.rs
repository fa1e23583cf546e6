//! Turns Tidal's parameters into the player's controls, so that they sound as they do with SuperDirt.

mod midi;
mod synths;

use super::words;
use crate::pattern::{Event, List, Machine, Outcome, Pattern, Record, Value};
use synths::Synth;
pub(crate) use synths::synth_names;

/// The MIDI key of note 0 in octave 5.
const MIDDLE_C: f64 = 60.0;

/// SuperDirt's `amp`, unless a score sets it.
const USUAL_AMP: f64 = 0.4;

/// The controls that mean the same to the player, each with its name there.
const SAME: [(&str, &str); 17] = [
    ("bank", "bank"),
    ("cutoff", "cutoff"),
    ("hcutoff", "hcutoff"),
    ("bandf", "bandf"),
    ("vowel", "vowel"),
    ("djf", "djf"),
    ("crush", "crush"),
    ("delay", "delay"),
    ("tremolorate", "tremolo"),
    ("tremolodepth", "tremolodepth"),
    ("phaserrate", "phaserrate"),
    ("phaserdepth", "phaserdepth"),
    ("cps", "cps"),
    ("squiz", "dirtSquiz"),
    ("ring", "dirtRing"),
    ("ringf", "dirtRingf"),
    ("ringdf", "dirtRingdf"),
];

/// The controls that most events get. Their keys are made once, and not for each event.
const USUAL_CONTROLS: [&str; 10] = ["s", "n", "note", "gain", "postgain", "pan", "orbit", "dirtRoot", "speed", "clip"];

/// A bit that a name shares with few others. For a name that is written out, the compiler works it out.
#[inline(always)]
fn name_bit(name: &[u8]) -> u128 {
    let byte = |index: usize| name.get(index).map_or(0, |byte| usize::from(*byte));
    1 << ((7 * byte(0) + 3 * byte(2) + 11 * byte(name.len().wrapping_sub(1)) + 19 * name.len()) % 128)
}

pub(super) fn played(machine: &mut Machine, lane: Pattern) -> Outcome<Pattern> {
    let keys = machine.list(USUAL_CONTROLS.len(), |machine, index| {
        machine.text(USUAL_CONTROLS.get(index).copied().unwrap_or_default()).map(Value::Text)
    })?;
    machine.map_events(lane, Value::List(keys), |machine, keys, event| {
        let given = words::parameters(machine, event.value)?;
        let memory = machine.memory();
        let names = memory.chain(given).fold(0, |names, field| names | name_bit(memory.bytes(field.key)));
        let keys = keys.as_list().unwrap_or_default();
        let mut note = Note { machine, given, names, keys, controls: Record::EMPTY };
        let context = note.translate(event.context, event.whole_or_part().length().to_f64())?;
        Ok(context.map(|context| Event { value: Value::Record(note.controls), context, ..event }))
    })
}

/// An event on its way from Tidal's parameters to the player's controls.
struct Note<'n, 'm> {
    machine: &'n mut Machine<'m>,
    given: Record,
    /// The [`name_bit`] of each parameter that is given. Most are not, and this says so with no search.
    names: u128,
    /// The keys of [`USUAL_CONTROLS`].
    keys: List,
    controls: Record,
}

impl Note<'_, '_> {
    #[inline(always)]
    fn get(&self, name: &str) -> Option<Value> {
        if self.names & name_bit(name.as_bytes()) == 0 { None } else { self.find(name) }
    }

    /// An event has few parameters, so walking them is quicker than looking the name up.
    fn find(&self, name: &str) -> Option<Value> {
        let memory = self.machine.memory();
        memory.chain(self.given).find(|field| memory.bytes(field.key) == name.as_bytes()).map(|field| field.value)
    }

    #[inline(always)]
    fn number(&self, name: &str) -> Option<f64> {
        if let Value::Number(number) = self.get(name)? { Some(number) } else { None }
    }

    fn word(&self, name: &str) -> &str {
        self.get(name).and_then(|word| self.machine.word_of(word)).unwrap_or_default()
    }

    #[inline(always)]
    fn put(&mut self, name: &str, value: Value) -> Outcome<()> {
        let usual = USUAL_CONTROLS.iter().position(|usual| *usual == name);
        let key = match usual.map(|index| self.machine.memory().item(self.keys, index)) {
            Some(Value::Text(key)) => key,
            _ => self.machine.text(name)?,
        };
        self.controls = self.machine.with_field(self.controls, key, value)?;
        Ok(())
    }

    #[inline(always)]
    fn set(&mut self, name: &str, number: impl Into<Option<f64>>) -> Outcome<()> {
        match number.into() {
            Some(number) => self.put(name, Value::Number(number)),
            None => Ok(()),
        }
    }

    fn set_word(&mut self, name: &str, word: &str) -> Outcome<()> {
        let word = self.machine.text(word)?;
        self.put(name, Value::Text(word))
    }

    /// Gives the event's new context, or none if it is to be dropped.
    fn translate(&mut self, context: Record, cycles: f64) -> Outcome<Option<Record>> {
        self.machine.spend(self.machine.memory().field_count(self.given))?;
        let Some(name) = self.get("s") else {
            if self.get("cps").is_none() {
                self.machine
                    .notice("as in Tidal, events that have no sound are silent", "add one, as in `# s \"superpiano\"`");
                return Ok(None);
            }
            // It only changes the tempo.
            self.set("cps", self.number("cps"))?;
            return self.set("gain", 0.0).map(|()| Some(context));
        };
        self.length()?;
        self.set("dirtNudge", self.number("nudge"))?;
        if self.word("s") == "midi" {
            return self.midi(context).map(Some);
        }
        self.copy_same()?;
        self.levels()?;
        self.filters()?;
        self.distortion()?;
        self.spaces()?;
        let synth = Synth::named(self.word("s"));
        match synth {
            Some(synth) => self.synth(synth, name)?,
            None => self.sample(name)?,
        }
        self.envelope()?;
        let has_own_length = ["legato", "sustain", "loop"].iter().all(|name| self.get(name).is_none());
        if has_own_length && synth.is_none_or(Synth::is_drum) {
            self.set("dirtAccelerate", self.number("accelerate"))?;
        } else {
            self.accelerate(cycles)?;
        }
        self.gain_after_distortion()?;
        Ok(Some(context))
    }

    fn copy_same(&mut self) -> Outcome<()> {
        if SAME.iter().all(|(name, _)| self.names & name_bit(name.as_bytes()) == 0) {
            return Ok(());
        }
        self.machine.each_field(self.given, |machine, key, value| {
            if let Some((_, name)) = SAME.iter().find(|(known, _)| known.as_bytes() == machine.memory().bytes(key)) {
                self.controls = machine.with_named(self.controls, name, value)?;
            }
            Ok(())
        })
    }

    /// The MIDI key of a note, with its octave.
    fn key(&self, note: f64) -> f64 {
        MIDDLE_C + note + 12.0 * (self.number("octave").unwrap_or(5.0) - 5.0)
    }

    /// Sets the pitch as a key, and the frequency shift that depends on it.
    fn pitch(&mut self, key: Option<f64>) -> Outcome<()> {
        let hertz = || 440.0 * ((key.unwrap_or(MIDDLE_C) - 69.0) / 12.0).exp2();
        let shift = self.number("fshiftnote").map(|share| share * hertz());
        self.set("dirtShift", self.number("fshift").into_iter().chain(shift).reduce(|fixed, share| fixed + share))?;
        self.set("note", key)
    }

    /// The cycles that go by in so many seconds.
    fn cycles(&mut self, seconds: f64) -> f64 {
        seconds * self.machine.read_tempo()
    }

    fn length(&mut self) -> Outcome<()> {
        match self.number("sustain") {
            Some(seconds) => {
                let cycles = self.cycles(seconds);
                self.set("duration", cycles)
            }
            None => self.set("clip", self.number("legato")),
        }
    }

    fn gain(&self) -> f64 {
        (self.number("gain").unwrap_or(1.0).min(2.0) + self.number("overgain").unwrap_or(0.0)).powi(4)
    }

    fn levels(&mut self) -> Outcome<()> {
        self.set("gain", self.gain())?;
        self.set("postgain", self.number("amp").unwrap_or(USUAL_AMP))?;
        let folded = |place: f64| 1.0 - (1.0 - place.rem_euclid(2.0)).abs();
        self.set("pan", self.number("pan").map_or(0.5, folded))?;
        let orbit = self.number("orbit").unwrap_or(0.0).floor();
        self.set("orbit", orbit + 1.0)?;
        // Each orbit has groups of its own.
        self.set("cut", self.number("cut").filter(|group| *group != 0.0).map(|group| group + 1000.0 * orbit))
    }

    /// A resonance from 0 to 1 narrows SuperDirt's filters by up to 60 dB.
    fn filters(&mut self) -> Outcome<()> {
        const HIGHEST_DECIBELS: f64 = 36.0;
        for (frequency, resonance) in [("cutoff", "resonance"), ("hcutoff", "hresonance")] {
            if self.get(frequency).is_some() {
                self.set(resonance, (60.0 * self.number(resonance).unwrap_or(0.0)).clamp(0.0, HIGHEST_DECIBELS))?;
            }
        }
        self.set("bandq", self.number("bandq").map(|narrowness| narrowness.max(1.0)))
    }

    fn distortion(&mut self) -> Outcome<()> {
        self.set("shape", self.number("shape").map(|amount| amount.clamp(0.0, 0.99)))?;
        self.set("coarse", self.number("coarse").map(|period| period.round().max(1.0)))?;
        let kinds = [("distort", "scurve", 3.0), ("krush", "hard", 1.0), ("triode", "asym", 0.5)];
        let amounts = kinds.map(|(name, _, drive)| drive * self.number(name).unwrap_or(0.0).max(0.0));
        if let Some(((_, curve, _), _)) = kinds.iter().zip(amounts).find(|(_, amount)| *amount > 0.0) {
            self.set("distort", amounts.iter().sum::<f64>().ln_1p())?;
            self.set_word("distorttype", curve)?;
        }
        Ok(())
    }

    fn spaces(&mut self) -> Outcome<()> {
        if let Some(room) = self.number("room") {
            self.set("room", room * (1.0 - self.number("dry").unwrap_or(0.0)).max(0.0))?;
            self.set("roomsize", 0.6 * 20f64.powf(self.number("size").unwrap_or(0.3).clamp(0.0, 1.0)))?;
        }
        if self.get("delay").is_some() {
            let is_locked = self.number("lock").is_some_and(|lock| lock >= 1.0);
            self.set(if is_locked { "delaysync" } else { "delaytime" }, self.number("delaytime"))?;
            // With no feedback there is still one echo.
            self.set("delayfeedback", self.number("delayfeedback").map(|share| share.max(0.001)))?;
        }
        Ok(())
    }

    fn sample(&mut self, name: Value) -> Outcome<()> {
        self.put("s", name)?;
        self.set("dirtRoot", MIDDLE_C)?;
        self.set("n", self.number("n").map(f64::floor))?;
        let has_pitch = self.get("note").or(self.get("octave")).is_some();
        self.pitch(has_pitch.then(|| self.key(self.number("note").unwrap_or(0.0))))?;
        let speed = self.number("speed").unwrap_or(1.0);
        let begin = self.number("begin");
        let end = self.number("end");
        // Backwards, the player counts from the sample's end.
        let is_backwards = speed < 0.0;
        self.set("begin", if is_backwards { end.map(|end| 1.0 - end) } else { begin })?;
        self.set("end", if is_backwards { begin.map(|begin| 1.0 - begin) } else { end })?;
        if self.number("loop").is_some_and(|times| times > 1.0) {
            self.set("loop", 1.0)?;
            self.set("loopBegin", begin)?;
            self.set("loopEnd", end)?;
        }
        if let Some(unit) = self.get("unit") {
            self.put("unit", unit)?;
        }
        let speed = if self.word("unit") == "c" { self.cycles(speed) } else { speed };
        self.set("speed", Some(speed).filter(|speed| *speed != 1.0))
    }

    /// A pitch envelope that lasts as long as the note, whose event has so many cycles.
    fn accelerate(&mut self, cycles: f64) -> Outcome<()> {
        const SLOWEST: f64 = 1.0 / 16.0;
        let Some(change) = self.number("accelerate").filter(|change| *change != 0.0) else { return Ok(()) };
        let seconds = cycles * self.number("legato").unwrap_or(1.0) / self.machine.read_tempo();
        self.set("penv", 12.0 * (1.0 + change).max(SLOWEST).log2())?;
        self.set("pattack", self.number("sustain").unwrap_or(seconds))?;
        self.set("panchor", 0.0)
    }

    /// SuperDirt's `gain` comes after its effects. The player's comes before them, and also sets the MIDI velocity.
    fn gain_after_distortion(&mut self) -> Outcome<()> {
        if ["shape", "distort", "krush", "triode", "crush"].iter().all(|name| self.get(name).is_none()) {
            return Ok(());
        }
        let level = self.machine.named_number(self.controls, "postgain", 1.0)?;
        self.set("postgain", level * self.gain())?;
        self.set("gain", 1.0)
    }

    /// SuperDirt's envelope runs from the start of a note, however long that is.
    fn envelope(&mut self) -> Outcome<()> {
        let attack = self.number("attack");
        self.set("attack", attack)?;
        let Some(release) = self.number("release") else { return Ok(()) };
        match self.number("hold").filter(|hold| *hold > 0.0) {
            Some(hold) => {
                let cycles = self.cycles(attack.unwrap_or(0.0) + hold);
                self.controls = self.machine.without(self.controls, &["clip"])?;
                self.set("duration", cycles)?;
                self.set("release", release)
            }
            None => {
                self.set("decay", release)?;
                self.set("sustain", 0.0)
            }
        }
    }
}
