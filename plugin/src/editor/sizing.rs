//! The window's size: the corner that drags it, and what is remembered of it.

use egui::{CursorIcon, Id, Rect, Sense, Ui, Vec2, vec2};

use super::preferences::{Preferences, SMALLEST};
use super::theme;

#[derive(Default)]
pub struct Sizing {
    /// The pixels and the zoom of the last frame.
    last: Option<(Vec2, f32)>,
}

impl Sizing {
    /// Gives the size in points that the user has just asked for. That is remembered even if the host refuses it: Ardour
    /// never lets a window be smaller than it opened, so otherwise it could only grow.
    pub fn follow(&mut self, ui: &Ui, preferences: &mut Preferences) -> Option<Vec2> {
        let points = ui.ctx().content_rect().size();
        let zoom = ui.zoom_factor();
        let pixels = points * ui.pixels_per_point();
        let (last_pixels, last_zoom) = self.last.replace((pixels, zoom)).unwrap_or((pixels, zoom));
        let wish = grip(ui).or((zoom != last_zoom).then_some(preferences.size.into()));
        let given = ((pixels - last_pixels).length() > 1.5).then_some(points);
        preferences.size = wish.or(given).map_or(preferences.size, |it| it.round().into());
        preferences.zoom = zoom;
        wish
    }
}

/// Some hosts give a plugin's window no edges to drag.
fn grip(ui: &Ui) -> Option<Vec2> {
    let corner = ui.ctx().content_rect().max;
    let response =
        ui.interact(Rect::from_min_max(corner - Vec2::splat(16.0), corner), Id::unique("grip"), Sense::drag());
    for length in [6.0, 11.0] {
        let ends = [vec2(length, 2.0), vec2(2.0, length)].map(|end| corner - end);
        ui.painter().line_segment(ends, (1.0, theme::palette(ui).faint));
    }
    let pointer =
        response.interact_pointer_pos().filter(|_| response.drag_delta() != Vec2::ZERO || response.drag_stopped());
    response.on_hover_cursor(CursorIcon::ResizeNwSe).accessible_name("Resize");
    Some((pointer?.to_vec2() + Vec2::splat(8.0)).max(SMALLEST.into()).round())
}
