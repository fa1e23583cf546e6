//! The window's size: the corner that drags it, and what is remembered of it.

use egui::{CursorIcon, Id, Rect, Sense, Ui, Vec2, vec2};

use crate::editor::preferences::{Preferences, SMALLEST};
use crate::editor::theme;

/// A change of no more pixels than this is not a new size.
const ROUNDING: f32 = 1.5;

#[derive(Default)]
pub struct Sizing {
    last_frame: Option<Extent>,
}

#[derive(Clone, Copy)]
struct Extent {
    pixels: Vec2,
    zoom: f32,
}

impl Sizing {
    /// Gives the size in points that the user has just asked for. That is remembered even if the host refuses it:
    /// Ardour never lets a window be smaller than it opened, so otherwise it could only grow.
    pub fn follow(&mut self, ui: &Ui, preferences: &mut Preferences) -> Option<Vec2> {
        let points = ui.ctx().content_rect().size();
        let zoom = ui.zoom_factor();
        let pixels = points * ui.pixels_per_point();
        let now = Extent { pixels, zoom };
        let last = self.last_frame.replace(now).unwrap_or(now);
        let mut wish = grip(ui);
        if wish.is_none() && zoom != last.zoom {
            // The size in points stays, so the window grows with the zoom.
            wish = Some(preferences.size.into());
        }
        if let Some(wish) = wish {
            preferences.size = wish.round().into();
        } else if (pixels - last.pixels).length() > ROUNDING {
            preferences.size = points.round().into();
        }
        preferences.zoom = zoom;
        wish
    }
}

/// Draws the corner, and gives the size that it is dragged to. Some hosts give a plugin's window no edges to drag.
fn grip(ui: &Ui) -> Option<Vec2> {
    let corner = ui.ctx().content_rect().max;
    let response =
        ui.interact(Rect::from_min_max(corner - Vec2::splat(16.0), corner), Id::unique("grip"), Sense::drag());
    for length in [6.0, 11.0] {
        let ends = [vec2(length, 2.0), vec2(2.0, length)].map(|end| corner - end);
        ui.painter().line_segment(ends, (1.0, theme::palette(ui).faint));
    }
    let is_moved = response.drag_delta() != Vec2::ZERO || response.drag_stopped();
    let pointer = if is_moved { response.interact_pointer_pos() } else { None };
    response.on_hover_cursor(CursorIcon::ResizeNwSe).accessible_name("Resize");
    Some((pointer?.to_vec2() + Vec2::splat(8.0)).max(SMALLEST.into()).round())
}
