//! A host with a window, for the tests of the real editor. It plays in about real time, and takes requests on standard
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
use rockpool_host::{Call, Format, Host, Manners, Report, Request, WindowSize};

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
    /// What the plugin has told the host since the last report.
    calls: Vec<Call>,
    /// How often the window has been sent Space since the last report.
    spaces: usize,
    /// The size that the host has given the editor.
    room: Option<WindowSize>,
    /// A parameter that is moved in every buffer.
    automated: Option<String>,
}

fn main() -> Result<()> {
    let Arguments { format, manners } = Arguments::parse();
    let host = Host::load(format, manners, &Host::built(format)?, SAMPLE_RATE)?;
    let mut daw =
        Daw { host, window: None, threads_before_editor: 0, calls: Vec::new(), spaces: 0, room: None, automated: None };
    let requests = read_requests();
    loop {
        match requests.try_recv() {
            Ok(line) => {
                daw.handle(serde_json::from_str(&line)?)?;
                daw.take_turn()?;
                println!("{}", serde_json::to_string(&daw.report()?)?);
            }
            Err(TryRecvError::Empty) => daw.take_turn()?,
            Err(TryRecvError::Disconnected) => return Ok(()),
        }
    }
}

fn read_requests() -> Receiver<String> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        for line in stdin().lines().map_while(Result::ok) {
            if sender.send(line).is_err() {
                break;
            }
        }
    });
    receiver
}

impl Daw {
    fn handle(&mut self, request: Request) -> Result<()> {
        match request {
            Request::Load(scenes) => self.host.load_scenes(&Vec::from_iter(scenes.iter().map(String::as_str)))?,
            Request::Automate(name) => self.automated = Some(name),
            Request::Open { scale } => self.open(scale)?,
            Request::Measure => {
                self.create_editor(None)?;
                self.close()?;
            }
            Request::Close => self.close()?,
            Request::Report => {}
        }
        Ok(())
    }

    fn create_editor(&mut self, scale: Option<f64>) -> Result<WindowSize> {
        self.threads_before_editor = threads::count_unnamed()?;
        self.host.create_editor(scale)
    }

    /// The host believes the first size that it is told, until the plugin asks for another.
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
        ensure!(threads::count_unnamed()? <= self.threads_before_editor, "the window's thread has outlived the editor");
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
        let messages = self.host.recording.messages.iter().map(|message| message.bytes).collect();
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
