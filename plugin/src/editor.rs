//! The editor. [`view`] is all that it shows, and [`window`] puts that into a host's window.

mod action;
mod checker;
mod colours;
mod desk;
mod exporter;
mod files;
mod folders;
mod follow;
mod footer;
mod header;
mod host;
mod insight;
mod keyboard;
mod knobs;
mod lanes;
mod log;
mod marks;
mod menus;
mod preferences;
mod reference;
mod scenes;
mod shelter;
mod sizing;
mod stage;
mod standings;
mod syntax;
mod text;
mod theme;
mod timeline;
mod traces;
mod view;
mod window;
mod worker;
#[cfg(target_os = "linux")]
mod x11;

pub use host::Edit;
pub use keyboard::OfferedKey;
pub use window::{Daw, Editor, HostWindow, Parent, Size, Window};

#[cfg(test)]
mod tests;
