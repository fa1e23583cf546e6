//! The editor's type, spacing and look, made from a palette.

pub mod colours;
pub mod help;

use egui::style::{ScrollAnimation, WidgetVisuals};
use egui::text::LayoutJob;
use egui::{
    Align, Color32, Context, FontId, Label, Shadow, Stroke, Style, SurrenderFocusOn, TextFormat, TextStyle, Theme, Ui,
    vec2,
};

use crate::palette::{DARK, LIGHT, Palette};

pub const CODE: FontId = FontId::monospace(15.0);
pub const SNIPPET: FontId = FontId::monospace(12.5);

pub fn palette(ui: &Ui) -> &'static Palette {
    if ui.visuals().dark_mode { &DARK } else { &LIGHT }
}

pub fn install(context: &Context) {
    context.style_mut_of(Theme::Dark, |style| apply(style, &DARK));
    context.style_mut_of(Theme::Light, |style| apply(style, &LIGHT));
    context.options_mut(|options| {
        // Typing goes on after a knob was turned.
        options.input_options.surrender_focus_on = SurrenderFocusOn::Never;
        options.zoom_with_keyboard = false;
    });
}

fn apply(style: &mut Style, palette: &Palette) {
    let sizes =
        [(TextStyle::Small, 11.5), (TextStyle::Body, 13.5), (TextStyle::Button, 13.5), (TextStyle::Heading, 16.0)];
    style.text_styles.extend(sizes.map(|(kind, size)| (kind, FontId::proportional(size))));
    style.text_styles.insert(TextStyle::Monospace, FontId::monospace(13.0));
    style.spacing.button_padding = vec2(8.0, 4.0);
    style.spacing.item_spacing = vec2(6.0, 6.0);
    style.spacing.interact_size.y = 24.0;
    style.scroll_animation = ScrollAnimation::none();
    style.interaction.selectable_labels = false;

    let visuals = &mut style.visuals;
    visuals.panel_fill = palette.panel;
    visuals.window_fill = palette.panel;
    visuals.extreme_bg_color = palette.background;
    visuals.window_stroke = Stroke::new(1.0, palette.outline);
    visuals.weak_text_color = Some(palette.faint);
    visuals.popup_shadow = Shadow { offset: [0, 4], blur: 14, spread: 0, color: Color32::from_black_alpha(70) };
    visuals.window_shadow = visuals.popup_shadow;
    visuals.selection.bg_fill = palette.panel.lerp_to_gamma(palette.accent, 0.3);
    visuals.selection.stroke = Stroke::new(1.0, palette.text);
    visuals.text_cursor.stroke = Stroke::new(2.0, palette.accent);
    visuals.text_cursor.blink = false;
    let look = |fill: Color32, outline: Stroke| WidgetVisuals {
        bg_fill: fill,
        weak_bg_fill: fill,
        bg_stroke: outline,
        corner_radius: 5.into(),
        fg_stroke: Stroke::new(1.0, palette.text),
        expansion: 0.0,
    };
    let widgets = &mut visuals.widgets;
    widgets.noninteractive = look(palette.panel, Stroke::new(1.0, palette.control));
    widgets.inactive = look(palette.control, Stroke::NONE);
    widgets.hovered = look(palette.outline, Stroke::NONE);
    widgets.open = look(palette.control, Stroke::NONE);
    widgets.active = look(palette.outline.lerp_to_gamma(palette.accent, 0.3), Stroke::NONE);
}

/// What stands between backticks is set as code.
pub fn styled(text: &str, colour: Color32) -> LayoutJob {
    let mut job = LayoutJob::default();
    let fonts = [FontId::proportional(13.5), SNIPPET];
    for (piece, font) in text.replace("\\|", "|").split('`').zip(fonts.iter().cycle()) {
        job.append(piece, 0.0, TextFormat { valign: Align::Center, ..TextFormat::simple(font.clone(), colour) });
    }
    job
}

pub fn prose(ui: &mut Ui, text: &str, colour: Color32) {
    ui.add(Label::new(styled(text, colour)).wrap());
}
