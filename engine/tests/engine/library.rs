//! The behaviour of each family of functions.

mod chance;
mod controls;
mod core;
mod events;
mod extending;
mod picking;
mod steps;
mod time;
mod tonal;
