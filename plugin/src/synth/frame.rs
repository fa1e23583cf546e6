//! Arithmetic on one stereo frame.

pub(super) use crate::samples::Frame;

pub(super) const SILENCE: Frame = [0.0; 2];

/// What stays under this level is not worked out: a drum's layer, or an orbit's effect until it is sent more.
pub(super) const INAUDIBLE: f32 = 1e-6;

pub(super) fn scaled(frame: Frame, level: f32) -> Frame {
    frame.map(|sample| sample * level)
}

/// The first frame, plus the second at a level.
pub(super) fn add_scaled([left, right]: Frame, frame: Frame, level: f32) -> Frame {
    let [more_left, more_right] = scaled(frame, level);
    [left + more_left, right + more_right]
}

/// The level of the louder side.
pub(super) fn peak([left, right]: Frame) -> f32 {
    left.abs().max(right.abs())
}
