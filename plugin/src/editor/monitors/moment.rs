//! What is being heard, or would be if the clock started.

use std::sync::Arc;

use rockpool_engine::{Inputs, Score, Time};

use crate::player::{Settings, Steady};

pub struct Moment {
    pub score: Arc<Score>,
    pub cycle: Time,
    pub inputs: Inputs,
    /// How playing would start, if the clock is stopped.
    pub start: Option<Start>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Start {
    pub transport: Steady,
    pub settings: Settings,
}
