//! The rows of controls above and below the text.

pub mod footer;
pub mod header;
pub mod knobs;
pub mod lanes;
pub mod menus;
pub mod scenes;
