//! Keeps a score's inputs up to date with incoming MIDI. All channels play as one.

use rockpool_engine::{Inputs, Strike};

use super::midi::{ALL_NOTES_OFF, ALL_SOUND_OFF, Incoming, Message, RESET_CONTROLLERS, SUSTAIN, is_down};

pub(super) struct Keyboard {
    /// For each key, a bit for each channel on which it is down.
    down: [u16; 128],
    /// A bit for each channel whose sustain pedal is down.
    pedals: u16,
    /// The last note that came in, until it is taken.
    strike: Option<Strike>,
}

/// The bit of a channel, or those of all.
fn channel_bits(channel: Option<u8>) -> u16 {
    channel.map_or(u16::MAX, |channel| 1 << (channel % 16))
}

fn within(value: f32, lowest: f64) -> f64 {
    if value.is_nan() { 0.0 } else { f64::from(value).clamp(lowest, 1.0) }
}

impl Keyboard {
    pub const UP: Self = Self { down: [0; 128], pedals: 0, strike: None };

    pub fn take_strike(&mut self) -> Option<Strike> {
        self.strike.take()
    }

    pub fn receive(&mut self, message: Incoming, inputs: &mut Inputs) {
        match message {
            Incoming::On { channel, key, velocity } if velocity > 0.0 => {
                if let Some((down, held)) = self.down.iter_mut().zip(&mut inputs.keys).nth(key.into()) {
                    *down |= channel_bits(channel);
                    *held = within(velocity, 0.0);
                    self.strike = Some(Strike { key, velocity: *held });
                }
            }
            Incoming::On { channel, key, .. } => self.lift(channel, Some(key)),
            Incoming::Off { channel, key } => self.lift(channel, key),
            Incoming::Channel(channel, Message::Control(number, value)) => self.control(channel, number, value, inputs),
            Incoming::Channel(_, Message::Bend(value)) => inputs.bend = within(value, -1.0),
            Incoming::Channel(..) => {}
        }
        if self.pedals == 0 {
            for (held, _) in inputs.keys.iter_mut().zip(self.down).filter(|(_, down)| *down == 0) {
                *held = 0.0;
            }
        }
    }

    /// Lets go of everything, for when note-offs may have been missed.
    pub fn release(&mut self, inputs: &mut Inputs) {
        *self = Self::UP;
        inputs.keys.fill(0.0);
    }

    fn control(&mut self, channel: u8, number: u8, value: f32, inputs: &mut Inputs) {
        if let Some(controller) = inputs.controllers.get_mut(usize::from(number)) {
            *controller = within(value, 0.0);
        }
        match number {
            SUSTAIN if is_down(value) => self.pedals |= channel_bits(Some(channel)),
            SUSTAIN | RESET_CONTROLLERS | ALL_SOUND_OFF => self.pedals &= !channel_bits(Some(channel)),
            _ => {}
        }
        match number {
            RESET_CONTROLLERS => inputs.bend = 0.0,
            ALL_SOUND_OFF | ALL_NOTES_OFF => self.lift(Some(channel), None),
            _ => {}
        }
    }

    fn lift(&mut self, channel: Option<u8>, key: Option<u8>) {
        let named = (0..=127).zip(&mut self.down).filter(|(number, _)| key.is_none_or(|key| key == *number));
        for (_, down) in named {
            *down &= !channel_bits(channel);
        }
    }
}
