//! The editor's window. What it shows is in [`view`], which needs no host.

mod folders;
mod knobs;
mod marks;
mod scenes;
mod text;
mod theme;
mod view;

use std::sync::Arc;

use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::LogicalSize;
use nice_plug::prelude::Param;
use nice_plug_egui::baseview::HandlerError;
use nice_plug_egui::{EguiEditor, EguiEditorState, EguiNiceSettings, Frame, NiceEguiApp, RepaintNotifier};
use rockpool_engine::KNOBS;

use crate::params::{Controls, Parameters};
use view::View;

const SIZE: [f32; 2] = [780.0, 540.0];

/// A part of a movement of a knob, which a host records as one change.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Gesture {
    Begin,
    Set(f32),
    End,
}

/// What the editor needs from the host.
trait Host {
    fn knobs(&self) -> [f32; KNOBS];
    fn turn(&self, knob: usize, gesture: Gesture);
    /// The value of the Scene parameter, from 0. It may not have been launched yet.
    fn scene(&self) -> usize;
    fn choose_scene(&self, scene: usize);
    fn mark_modified(&self);

    /// Moves a knob in one gesture.
    fn set_knob(&self, knob: usize, value: f32) {
        [Gesture::Begin, Gesture::Set(value), Gesture::End].into_iter().for_each(|part| self.turn(knob, part));
    }
}

pub type Window = EguiEditor<App>;

pub fn window(parameters: Arc<Parameters>) -> Option<Window> {
    let state = EguiEditorState::from_size(LogicalSize::new(SIZE[0], SIZE[1]), 1.0);
    let app = App { parameters, context: None, view: View::default() };
    nice_plug_egui::create_egui_editor(
        state,
        RepaintNotifier::new(),
        EguiNiceSettings::new().with_tile("Rockpool"),
        app,
    )
}

pub struct App {
    parameters: Arc<Parameters>,
    /// While the window is open.
    context: Option<GuiContext>,
    view: View,
}

impl NiceEguiApp for App {
    fn build(&mut self, egui: egui::Context, context: GuiContext, _: &mut Frame) -> Result<(), HandlerError> {
        theme::apply(&egui);
        self.context = Some(context);
        Ok(())
    }

    fn ui(&mut self, ui: &mut egui::Ui, _: &mut Frame) {
        if let Some(context) = &self.context {
            self.view.show(ui, &self.parameters.store, &Connection { controls: &self.parameters.controls, context });
        }
    }

    fn editor_closed(&mut self) {
        if let Some(context) = &self.context.take() {
            self.view.close(&Connection { controls: &self.parameters.controls, context });
        }
    }
}

struct Connection<'a> {
    controls: &'a Controls,
    context: &'a GuiContext,
}

impl Host for Connection<'_> {
    fn knobs(&self) -> [f32; KNOBS] {
        self.controls.knobs().map(Param::unmodulated_plain_value)
    }

    fn turn(&self, knob: usize, gesture: Gesture) {
        let (setter, knob) = (self.context.param_setter(), self.controls.knobs()[knob]);
        match gesture {
            Gesture::Begin => setter.begin_set_parameter(knob),
            Gesture::Set(value) => setter.set_parameter(knob, value),
            Gesture::End => setter.end_set_parameter(knob),
        }
    }

    fn scene(&self) -> usize {
        self.controls.scene()
    }

    fn choose_scene(&self, scene: usize) {
        self.controls.choose_scene(&self.context.param_setter(), scene);
    }

    fn mark_modified(&self) {
        self.controls.mark_modified(&self.context.param_setter());
    }
}

#[cfg(test)]
mod tests;
