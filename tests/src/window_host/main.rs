//! A host with a window, for the tests of the real editor. It plays in about real time, and takes orders on standard
//! input. To each it answers with a report, as one line of JSON.

#![expect(clippy::disallowed_methods, clippy::disallowed_types, reason = "this is the host's main thread")]

#[cfg_attr(target_os = "linux", path = "x11.rs")]
#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(target_os = "macos", path = "macos.rs")]
mod native;
mod threads;

use std::io::stdin;
use std::sync::mpsc::{Receiver, TryRecvError, channel};
use std::time::Duration;

use anyhow::{Result, ensure};
use clap::Parser;
use rockpool_host::{Call, Format, Host, Manners, Order, Report, WindowSize};

use native::Window;

const SAMPLE_RATE: f64 = 48_000.0;
const BUFFER: usize = 256;

#[derive(Parser)]
struct Arguments {
    format: Format,
    manners: Manners,
}

struct Daw {
    host: Host,
    window: Option<Window>,
    threads_before_editor: usize,
    /// Since the last report.
    calls: Vec<Call>,
    spaces: usize,
    room: Option<WindowSize>,
    /// A parameter that is moved in every buffer.
    automated: Option<String>,
}

fn main() -> Result<()> {
    let Arguments { format, manners } = Arguments::parse();
    let host = Host::load(format, manners, &Host::built(format)?, SAMPLE_RATE)?;
    let mut daw =
        Daw { host, window: None, threads_before_editor: 0, calls: Vec::new(), spaces: 0, room: None, automated: None };
    let orders = orders();
    loop {
        match orders.try_recv() {
            Ok(line) => {
                daw.obey(serde_json::from_str(&line)?)?;
                daw.take_turn()?;
                println!("{}", serde_json::to_string(&daw.report()?)?);
            }
            Err(TryRecvError::Empty) => daw.take_turn()?,
            Err(TryRecvError::Disconnected) => return Ok(()),
        }
    }
}

fn orders() -> Receiver<String> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || stdin().lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
    receiver
}

impl Daw {
    fn obey(&mut self, order: Order) -> Result<()> {
        match order {
            Order::Load(scenes) => self.host.load_scenes(&Vec::from_iter(scenes.iter().map(String::as_str)))?,
            Order::Automate(name) => self.automated = Some(name),
            Order::Open { scale } => self.open(scale)?,
            Order::Measure => {
                self.create_editor(None)?;
                self.close()?;
            }
            Order::Close => self.close()?,
            Order::Report => {}
        }
        Ok(())
    }

    fn create_editor(&mut self, scale: Option<f64>) -> Result<WindowSize> {
        self.threads_before_editor = threads::unnamed();
        self.host.create_editor(scale)
    }

    /// It believes the first size that it is told, until the plugin asks for another.
    fn open(&mut self, scale: Option<f64>) -> Result<()> {
        let size = self.create_editor(scale)?;
        self.room = Some(size);
        let window = self.window.insert(Window::open(size)?);
        #[expect(unsafe_code, reason = "a window is a bare pointer")]
        // SAFETY: the window is only dropped after the editor has been closed.
        unsafe {
            self.host.embed_editor(window.handle())
        }
    }

    fn close(&mut self) -> Result<()> {
        self.host.close_editor();
        ensure!(threads::unnamed() <= self.threads_before_editor, "the window's thread has outlived the editor");
        self.window = None;
        Ok(())
    }

    fn take_turn(&mut self) -> Result<()> {
        if let Some(name) = &self.automated {
            let sample = self.host.positions.len();
            self.host.automate(name, sample, sample % 7)?;
        }
        self.host.run(BUFFER, &[BUFFER])?;
        self.host.idle()?;
        for call in self.host.take_calls() {
            if let (Call::Resize(size), Some(window)) = (call, &self.window) {
                self.room = Some(size);
                window.resize(size)?;
            }
            self.calls.push(call);
        }
        if let Some(window) = &self.window {
            self.spaces += window.count_spaces()?;
        }
        std::thread::sleep(Duration::from_secs_f64(BUFFER as f64 / SAMPLE_RATE));
        Ok(())
    }

    fn report(&mut self) -> Result<Report> {
        let struck = self.host.recording.notes.iter().filter(|note| note.velocity.is_some());
        let keys = struck.map(|note| note.key).collect();
        let messages = self.host.recording.messages.iter().map(|(.., bytes)| *bytes).collect();
        self.host.forget();
        Ok(Report {
            calls: std::mem::take(&mut self.calls),
            keys,
            messages,
            spaces: std::mem::take(&mut self.spaces),
            room: self.room,
            editor_size: self.window.as_ref().and_then(Window::size_of_child),
            state: self.host.save()?,
        })
    }
}
