//! What a score can leave behind on a MIDI channel: a pedal that is down, a wheel that is bent, and pressure.

use crate::player::midi::{CHANNELS, HOLD_2, Message, Midi, SOSTENUTO, SUSTAIN, is_down};
use crate::player::sinks::Listener;

/// For each thing that can be held, the message that puts it to rest.
const RESTS: [Message; 5] = [
    Message::Control(SUSTAIN, 0.0),
    Message::Control(SOSTENUTO, 0.0),
    Message::Control(HOLD_2, 0.0),
    Message::Bend(0.0),
    Message::Pressure(0.0),
];

#[derive(Clone, Copy, Default, PartialEq)]
enum Hold {
    #[default]
    AtRest,
    Held {
        lane: usize,
    },
    /// The host refused the message that puts it to rest.
    Stuck,
}

#[derive(Default)]
pub(super) struct Holds([[Hold; RESTS.len()]; CHANNELS]);

impl Holds {
    /// Takes note of a message that a lane has tried to send.
    pub fn record(&mut self, channel: u8, message: Message, lane: usize, is_delivered: bool) {
        let (rest, is_holding) = match message {
            Message::Control(number, value) => (Message::Control(number, 0.0), is_down(value)),
            Message::Bend(bend) => (Message::Bend(0.0), bend != 0.0),
            Message::Pressure(pressure) => (Message::Pressure(0.0), pressure != 0.0),
            Message::Program(_) => return,
        };
        let Some(holds) = self.0.get_mut(usize::from(channel)) else { return };
        let Some((hold, _)) = holds.iter_mut().zip(RESTS).find(|(_, known)| *known == rest) else { return };
        *hold = match (is_holding, is_delivered) {
            (true, true) => Hold::Held { lane },
            (false, true) => Hold::AtRest,
            (false, false) if *hold != Hold::AtRest => Hold::Stuck,
            (_, false) => *hold,
        };
    }

    /// Puts to rest what these lanes hold, and whatever is stuck.
    pub fn rest(&mut self, of_lane: impl Fn(usize) -> bool, offset: usize, listener: &mut impl Listener) {
        for (channel, holds) in (0..).zip(&mut self.0) {
            for (hold, rest) in holds.iter_mut().zip(RESTS) {
                let is_due = match *hold {
                    Hold::AtRest => false,
                    Hold::Held { lane } => of_lane(lane),
                    Hold::Stuck => true,
                };
                if is_due {
                    let is_delivered = listener.midi(offset, Midi::Channel(channel, rest));
                    *hold = if is_delivered { Hold::AtRest } else { Hold::Stuck };
                }
            }
        }
    }
}
