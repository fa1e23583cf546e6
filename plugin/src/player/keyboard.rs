//! Keeps a score's inputs up to date with incoming MIDI.

use arrayvec::ArrayVec;
use rockpool_engine::{Inputs, Strike, Stroke, Time};

use super::midi::{ALL_NOTES_OFF, ALL_SOUND_OFF, Incoming, Message, RESET_CONTROLLERS, SUSTAIN, is_down, seven_bits};

/// More keys than two hands can strike on one sample.
const STROKES_AT_ONCE: usize = 32;

pub(super) struct Keyboard {
    /// For each key, a bit for each channel on which it is down.
    down: [u16; 128],
    /// A bit for each channel whose sustain pedal is down.
    pedals: u16,
    news: News,
}

/// The keys that have gone down since the last stretch.
#[derive(Default)]
pub(super) struct News {
    /// The last of them.
    pub strike: Option<Strike>,
    /// A bit for each that was not held or sustained before.
    pub pressed: u128,
    /// Their time is not known yet.
    strokes: ArrayVec<Stroke, STROKES_AT_ONCE>,
}

impl News {
    /// Gives the strokes to a score, at the time that `now` works out.
    pub fn stamp(&self, inputs: &mut Inputs, now: impl Fn() -> Time) {
        for stroke in &self.strokes {
            inputs.add_stroke(Stroke { time: now(), ..*stroke });
        }
    }
}

/// The bit of a channel, or those of all.
fn channel_bits(channel: Option<u8>) -> u16 {
    channel.map_or(u16::MAX, |channel| 1 << (channel % 16))
}

fn within(value: f32, lowest: f64) -> f64 {
    if value.is_nan() { 0.0 } else { f64::from(value).clamp(lowest, 1.0) }
}

impl Keyboard {
    pub fn new() -> Self {
        Self { down: [0; 128], pedals: 0, news: News::default() }
    }

    pub fn take_news(&mut self) -> News {
        std::mem::take(&mut self.news)
    }

    pub fn receive(&mut self, message: Incoming, inputs: &mut Inputs) {
        match message {
            Incoming::On { channel, key, velocity } if velocity > 0.0 => {
                if let Some((down, held)) = self.down.iter_mut().zip(&mut inputs.keys).nth(key.into()) {
                    *down |= channel_bits(channel);
                    self.news.pressed |= u128::from(*held == 0.0) << key;
                    *held = within(velocity, 0.0);
                    self.news.strike = Some(Strike { key, velocity: *held });
                    let channel = channel.unwrap_or(0) % 16;
                    _ = self.news.strokes.try_push(Stroke { time: Time::ZERO, key, channel, velocity: *held as f32 });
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
        *self = Self::new();
        inputs.keys.fill(0.0);
    }

    fn control(&mut self, channel: u8, number: u8, value: f32, inputs: &mut Inputs) {
        inputs.set_controller(number, within(value, 0.0));
        let of_channel = inputs.channel_controllers.get_mut(usize::from(channel));
        if let Some(controller) = of_channel.and_then(|controllers| controllers.get_mut(usize::from(number))) {
            *controller = seven_bits(within(value, 0.0) as f32);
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
