//! The editor. [`view`] is all that it shows, and [`window`] puts that into a host's window.

mod action;
mod checker;
mod desk;
mod exporter;
mod files;
mod folders;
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
mod sizing;
mod stage;
mod standings;
mod text;
mod theme;
mod timeline;
mod traces;
mod view;
mod window;
mod worker;

pub use window::Window;

#[cfg(test)]
mod tests;
