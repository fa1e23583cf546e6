//! The editor's window: egui's adapter, with what it lacks. That is a remembered size, a host's keys, and word of
//! when the window goes.

#![expect(clippy::disallowed_types, reason = "the audio thread never comes here")]

mod resizer;

use std::error::Error;
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::{LogicalSize, NativeSize, PhysicalSize};
use nice_plug::editor::{
    Editor, EditorHandle, HostMethods, Modifiers, ParentWindowHandle, ResizeHint, SpawnedEditor, VirtualKeyCode,
};
use nice_plug_egui::baseview::{self, HandlerError, WindowSize};
use nice_plug_egui::{EguiEditorHandle, EguiEditorState, EguiNiceSettings, Frame, NiceEguiApp, RepaintNotifier};

use super::host::Host;
use super::keyboard::HostKeys;
use super::preferences::{Preferences, SMALLEST};
use super::shelter::Shelter;
use crate::params::Parameters;
use crate::threads::{Switch, attempt, lock};
use resizer::{Errands, Resizer};

/// The adapter's timer asks for a frame even if the window is not on the screen yet. On X11 the answer is then lost,
/// and the window stays blank for good. So that timer is put off for a week, and the view asks for its own frames.
const NEVER: Duration = Duration::from_secs(7 * 24 * 3600);

/// What lasts as long as the plugin.
struct Lasting {
    parameters: Arc<Parameters>,
    view: Mutex<Shelter>,
    /// The open window's size, and the last known scale of the screen. The host may ask while a frame is being drawn.
    measures: Mutex<(Option<NativeSize<u32>>, Option<f64>)>,
}

/// What lasts as long as one window.
struct Opening {
    lasting: Arc<Lasting>,
    context: GuiContext,
    keys: HostKeys,
    is_hidden: Switch,
    /// From the first frame on.
    drawn: OnceLock<egui::Context>,
}

impl Opening {
    fn host(&self) -> Host<'_> {
        Host { controls: &self.lasting.parameters.controls, setter: self.context.param_setter() }
    }

    fn repaint(&self) {
        self.drawn.get().into_iter().for_each(egui::Context::request_repaint);
    }

    fn close(&self) {
        self.is_hidden.set(true);
        lock(&self.lasting.view).close(&self.lasting.parameters.store, &self.host());
        self.keys.refuse();
    }

    fn measure(&self, size: WindowSize, scale: f64) {
        let size = NativeSize::from_size(size.physical.into(), scale);
        *lock(&self.lasting.measures) = (Some(size), Some(scale));
    }
}

pub struct Window(Arc<Lasting>);

impl Window {
    pub fn new(parameters: Arc<Parameters>) -> Self {
        Self(Arc::new(Lasting { parameters, view: Mutex::default(), measures: Mutex::default() }))
    }

    fn preferences(&self) -> Preferences {
        Preferences::read(&self.0.parameters.store.editor_settings())
    }
}

impl Editor for Window {
    type Handle = Handle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        fallback_scale: Option<f64>,
        context: GuiContext,
        host: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Handle>, Box<dyn Error>> {
        let Preferences { size, zoom, .. } = self.preferences();
        let opening = Arc::new(Opening {
            lasting: self.0.clone(),
            context: context.clone(),
            keys: HostKeys::default(),
            is_hidden: Switch::default(),
            drawn: OnceLock::new(),
        });
        let state = EguiEditorState::from_size(LogicalSize::<f32>::from(size), zoom);
        let settings = EguiNiceSettings::new().with_tile("Rockpool").with_resize_hint(self.resize_hint());
        let (host, errands) = if cfg!(target_os = "linux") { host.map(resizer::share).unzip() } else { (host, None) };
        let resizer = errands.as_ref().map(Errands::resizer);
        let app = App {
            opening: opening.clone(),
            egui: egui::Context::default(),
            resizer,
            is_out_of_sight: Box::new(|| false),
        };
        let editor = nice_plug_egui::create_egui_editor(
            state,
            RepaintNotifier::new(),
            settings.with_repaint_poll_interval(NEVER),
            app,
        )
        .ok_or("egui has no editor")?;
        let spawned = attempt(|| editor.spawn(parent, wait_for_parent, fallback_scale, context, host));
        let SpawnedEditor { handle, window } = spawned.ok_or("the window could not be opened")??;
        opening.measure(window.size(), window.size().scale_factor);
        Ok(SpawnedEditor { handle: Handle { inner: handle, opening }, window: Local { window, errands } })
    }

    fn size(&self) -> NativeSize<u32> {
        let (Preferences { size, zoom, .. }, (open, scale)) = (self.preferences(), *lock(&self.0.measures));
        let remembered = LogicalSize::<f32>::from(size.map(|points| points * zoom));
        open.unwrap_or_else(|| NativeSize::from_size(remembered.into(), scale.unwrap_or(1.0)))
    }

    fn resize_hint(&self) -> ResizeHint {
        // The adapter fixes this when the window opens, so it must do for the smallest zoom that the menu has.
        ResizeHint::RESIZABLE.with_min_logical_size(SMALLEST.map(|points| 0.75 * points).into())
    }
}

struct App {
    opening: Arc<Opening>,
    egui: egui::Context,
    resizer: Option<Resizer>,
    /// Though the host has not said so.
    is_out_of_sight: Box<dyn Fn() -> bool + Send>,
}

impl NiceEguiApp for App {
    fn build(&mut self, egui: egui::Context, _: GuiContext, _frame: &mut Frame) -> Result<(), HandlerError> {
        #[cfg(target_os = "linux")]
        if let Some(line) = super::x11::Line::new(_frame.baseview_window()) {
            super::keyboard::x11::Listener::new(line.clone()).into_iter().for_each(|it| egui.add_plugin(it));
            self.is_out_of_sight = Box::new(move || line.is_hidden());
        }
        egui.add_plugin(self.opening.keys.clone());
        self.egui = egui;
        Ok(())
    }

    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut Frame) {
        let Lasting { parameters, view, .. } = &*self.opening.lasting;
        let mut view = lock(view);
        self.opening.drawn.get_or_init(|| self.egui.clone());
        if self.opening.is_hidden.is_on() || (self.is_out_of_sight)() {
            return view.close(&parameters.store, &self.opening.host());
        }
        let Some(points) = view.show(ui, &parameters.store, &self.opening.host()) else { return };
        let (pixels, scale) = ((points * ui.pixels_per_point()).round(), ui.pixels_per_point() / ui.zoom_factor());
        let own = match &self.resizer {
            Some(resizer) => {
                resizer.ask(PhysicalSize::new(pixels.x as u32, pixels.y as u32), scale.into());
                // For a zoom the library would outgrow its parent, whether or not the host follows.
                let PhysicalSize { width, height } = frame.baseview_window().size().physical;
                egui::vec2(width as f32, height as f32) / ui.pixels_per_point()
            }
            None => points,
        };
        ui.send_viewport_cmd(egui::ViewportCommand::InnerSize(own));
    }

    fn resized(&mut self, size: WindowSize) {
        self.opening.measure(size, size.scale_factor / f64::from(self.egui.zoom_factor()));
    }
}

/// What may not leave the main thread.
pub struct Local {
    window: baseview::Window,
    errands: Option<Errands>,
}

pub struct Handle {
    inner: EguiEditorHandle,
    opening: Arc<Opening>,
}

impl Drop for Handle {
    fn drop(&mut self) {
        self.opening.close();
        lock(&self.opening.lasting.measures).0 = None;
    }
}

impl EditorHandle for Handle {
    type Window = Local;
    type Error = baseview::Error;

    fn run_until_closed(Local { window, .. }: Local) -> Result<(), Self::Error> {
        EguiEditorHandle::run_until_closed(window)
    }

    fn set_parent(&self, parent: ParentWindowHandle, Local { window, .. }: &Local) -> Result<(), Self::Error> {
        self.inner.set_parent(parent, window)
    }

    fn show(&self, Local { window, .. }: &Local) -> Result<(), Self::Error> {
        self.opening.is_hidden.set(false);
        self.inner.show(window).map(|()| self.opening.repaint())
    }

    fn hide(&self, Local { window, .. }: &Local) -> Result<(), Self::Error> {
        self.opening.close();
        self.inner.hide(window)
    }

    fn set_size(&self, size: NativeSize<u32>, Local { window, .. }: &Local) -> Result<(), Self::Error> {
        self.inner.set_size(size, window).map(|()| lock(&self.opening.lasting.measures).0 = Some(size))
    }

    fn adjust_size(&self, size: NativeSize<u32>, Local { window, .. }: &Local) -> Option<NativeSize<u32>> {
        self.inner.adjust_size(size, window)
    }

    fn set_fallback_scale_factor(&self, scale: f64, Local { window, .. }: &Local) -> Result<(), Self::Error> {
        self.inner
            .set_fallback_scale_factor(scale, window)
            .map(|()| self.opening.measure(window.size(), window.size().scale_factor))
    }

    fn host_main_thread_callback(&self, Local { window, errands }: &Local) {
        attempt(|| {
            self.inner.host_main_thread_callback(window);
            errands.iter().for_each(Errands::run);
        });
    }

    fn on_virtual_key_from_host(&self, key: VirtualKeyCode, is_down: bool, modifiers: Modifiers) -> bool {
        let is_taken = attempt(|| self.opening.keys.offer(key, is_down, modifiers)) == Some(true);
        self.opening.repaint();
        is_taken
    }

    // An open window is drawn several times a second anyway.
    fn param_value_changed(&self, _: &str, _: f32) {}

    fn param_modulation_changed(&self, _: &str, _: f32) {}
}
