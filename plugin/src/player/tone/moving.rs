//! Lists the dials that a tone has.

use super::chain::{Effect, visit_echo, visit_room};
use super::{Control, Dial, EchoTime, LfoRate, Shape, SpeedUnit, Tone};

impl Tone {
    /// Calls `visit` with each number that can move while the note sounds. Which they are depends on the controls
    /// that are set, and not on their values.
    pub fn each_dial(&self, mut visit: impl FnMut(Dial, f32)) {
        for link in &self.chain.links {
            let mut effect = link.effect;
            effect.visit(&mut |control, value| visit(Dial { section: link.section, control }, *value));
        }
        let mut visit = |control, value| visit(Dial::main(control), value);
        visit(Control::Pitch, self.key());
        visit(Control::Speed, self.pace());
        if let Some(vibrato) = self.bend.vibrato {
            visit(Control::VibratoRate, vibrato.rate.0);
            visit(Control::VibratoDepth, vibrato.depth.0);
        }
        for dial in self.timbre.dials() {
            visit(Control::Timbre(dial), self.timbre.dial(dial).unwrap_or_default());
        }
        for (mut modulator, place) in self.modulators.iter().copied().zip(0..) {
            modulator.visit(&mut |setting, value| visit(Control::Modulator(place, setting), *value));
        }
        self.each_send(visit);
    }

    fn each_send(&self, mut visit: impl FnMut(Control, f32)) {
        visit(Control::Dry, self.sends.dry);
        if let Some(mut echo) = self.sends.echo {
            visit_echo(&mut echo, &mut |control, value| visit(control, *value));
        }
        if let Some(mut room) = self.sends.room {
            visit_room(&mut room, &mut |control, value| visit(control, *value));
        }
        if let Some(position) = self.sends.djf {
            visit(Control::Djf, position);
        }
        if let Some(send) = self.bus {
            visit(Control::Bus, send.level);
        }
    }

    pub(super) fn has(&self, wanted: Dial) -> bool {
        let mut is_found = false;
        self.each_dial(|dial, _| is_found |= dial == wanted);
        is_found
    }

    pub(super) fn has_table(&self) -> bool {
        matches!(self.timbre.shape, Shape::Table(_))
    }

    /// The value of [`Control::Pitch`].
    pub fn key(&self) -> f32 {
        self.pitch.unwrap_or(self.root).clamp(-1000.0, 1000.0) as f32
    }

    /// The value of [`Control::Speed`], which is above 0 and grows with the pitch of a recording.
    pub fn pace(&self) -> f32 {
        let speed = self.playback.speed.abs().clamp(1e-6, 1e6) as f32;
        if self.playback.unit == SpeedUnit::Seconds { speed.recip() } else { speed }
    }

    /// Whether a dial is a rate or a time that follows the tempo.
    pub fn counts_in_cycles(&self, dial: Dial) -> bool {
        let effects = self.chain.links.iter().filter(|link| link.section == dial.section).map(|link| link.effect);
        let orbit = if dial == Dial::main(Control::EchoTime) { self.sends.echo } else { None };
        effects.chain(orbit.map(|echo| Effect::Echo { echo, dry: 1.0 })).any(|effect| match (effect, dial.control) {
            (Effect::Tremolo(tremolo), Control::TremoloRate) => matches!(tremolo.lfo.rate, LfoRate::PerCycle(_)),
            (Effect::Echo { echo, .. }, Control::EchoTime) => matches!(echo.time, EchoTime::Synced(_)),
            _ => false,
        })
    }
}
