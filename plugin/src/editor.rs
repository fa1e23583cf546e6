//! The editor. [`view`] is all that it shows, and [`window`] puts that into a host's window.
//!
//! The view is put together from the [`text`], the [`bars`] above and below it, the [`panes`] beside it, and the
//! [`monitors`] of what is playing.

mod action;
mod bars;
mod clipboard;
mod feedback;
mod files;
mod host;
mod monitors;
mod panes;
mod preferences;
mod text;
mod theme;
mod time;
mod view;
mod window;
mod worker;

pub use host::Edit;
pub use window::{Daw, Editor, HostWindow, OfferedKey, Parent, Size, Window};

#[cfg(test)]
mod tests;
