//! The events whose sound is `midi`.

use super::{Note, USUAL_AMP};
use crate::library::ROUTE;
use crate::pattern::{Outcome, Record, Value};

const MOST_OF_A_BYTE: f64 = 127.0;

/// Where the pitch wheel rests.
const BEND_CENTRE: f64 = 8192.0;

/// The parameters that make an event a message, which has no note unless it names one.
const MESSAGES: [&str; 6] = ["ccn", "progNum", "midibend", "miditouch", "nrpn", "midicmd"];

impl Note<'_, '_> {
    /// Gives the context that sends the event to MIDI alone.
    pub(super) fn midi(&mut self, context: Record) -> Outcome<Record> {
        let is_message = MESSAGES.iter().any(|name| self.get(name).is_some());
        let note = self.number("note").or(self.number("n")).or((!is_message).then_some(0.0));
        self.set("note", note.map(|note| self.key(note)))?;
        let usual = 0.5 * self.number("amp").unwrap_or(USUAL_AMP) / USUAL_AMP;
        self.set("velocity", self.number("velocity").unwrap_or(usual))?;
        self.set("gain", self.gain())?;
        self.set("midichan", self.number("midichan").map(|channel| channel + 1.0))?;
        for name in ["ccv", "miditouch", "polyTouch"] {
            self.set(name, self.number(name).map(|byte| (byte.floor() / MOST_OF_A_BYTE).clamp(0.0, 1.0)))?;
        }
        self.set("midibend", self.number("midibend").map(|bend| (bend / BEND_CENTRE - 1.0).clamp(-1.0, 1.0)))?;
        for (name, control) in
            [("ccn", "ccn"), ("progNum", "progNum"), ("nrpn", "nrpnn"), ("val", "nrpv"), ("cps", "cps")]
        {
            self.set(control, self.number(name))?;
        }
        match self.get("midicmd") {
            Some(_) if self.word("midicmd") == "midiClock" => self.set_word("midicmd", "clock")?,
            Some(command) if !matches!(self.word("midicmd"), "control" | "program" | "noteOn") => {
                self.put("midicmd", command)?;
            }
            _ => {}
        }
        self.machine.with_named(context, ROUTE, Value::Record(Record::EMPTY))
    }
}
