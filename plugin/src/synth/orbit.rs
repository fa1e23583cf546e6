//! A group of notes that share a delay, a reverb and ducking. The last note to ask for a setting has its way.

mod ducking;
mod echo;
mod reverb;

use super::moment::Pace;
use super::{BLOCK, Frame, added, scaled};
use crate::player::tone::{Duck, Sends};
use ducking::Ducking;
use echo::Delay;
use reverb::Reverb;

/// An effect whose sound has stayed under this level stops working, until it is sent more.
const SILENT: f32 = 1e-6;

/// What the voices send to the output, the delay and the reverb.
pub(super) type Inputs = [[Frame; BLOCK]; 3];

pub(super) struct Orbit {
    inputs: Inputs,
    /// The inputs are this block's.
    is_fed: bool,
    delay: Delay,
    reverb: Reverb,
    ducking: Ducking,
}

impl Orbit {
    pub fn new(rate: f32) -> Self {
        let delay = Delay::new(rate);
        let reverb = Reverb::new(rate);
        let ducking = Ducking::new(rate);
        Self { inputs: [[[0.0; 2]; _]; _], is_fed: false, delay, reverb, ducking }
    }

    pub fn restart(&mut self) {
        self.delay.restart();
        self.reverb.restart();
        self.ducking.restart();
    }

    pub fn set(&mut self, sends: &Sends) {
        if let Some(echo) = sends.echo {
            self.delay.set(echo);
        }
        if let Some(room) = sends.room {
            self.reverb.set(room);
        }
    }

    pub fn duck(&mut self, duck: Duck) {
        self.ducking.start(duck);
    }

    pub fn is_idle(&self) -> bool {
        self.delay.is_idle() && self.reverb.is_idle() && self.ducking.is_idle()
    }

    pub fn inputs(&mut self) -> &mut Inputs {
        if !std::mem::replace(&mut self.is_fed, true) {
            self.inputs.as_flattened_mut().fill([0.0; 2]);
        }
        &mut self.inputs
    }

    /// Ends a block, and gives its sound unless there is none.
    pub fn finish(&mut self, frames: usize, pace: Pace) -> Option<&[Frame]> {
        if !self.is_fed && self.is_idle() {
            return None;
        }
        self.inputs();
        self.is_fed = false;
        self.delay.follow(pace);
        let [output, echoes, rooms] = &mut self.inputs;
        let output = output.get_mut(..frames)?;
        for ((frame, echo), room) in output.iter_mut().zip(echoes).zip(rooms) {
            let wet = added(self.delay.next(*echo), self.reverb.next(*room), 1.0);
            *frame = scaled(added(*frame, wet, 1.0), self.ducking.next());
        }
        Some(output)
    }
}
