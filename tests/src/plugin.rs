//! One loaded plugin.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use clack_extensions::audio_ports::PluginAudioPorts;
use clack_extensions::audio_ports_config::PluginAudioPortsConfig;
use clack_extensions::render::{PluginRender, RenderMode};
use clack_extensions::state::PluginState;
use clack_host::entry::EntryDescriptor;
use clack_host::prelude::*;

use crate::input::Input;
use crate::recording::{Queue, Recording};
use crate::transport::Transport;

const LONGEST_BUFFER: usize = 8192;

/// The samples after which adjoining buffers start over.
const MEMORY: usize = 1 << 17;

/// An active instance of a plugin with stereo outputs.
pub struct Host {
    /// What a project names the plugin by.
    pub id: String,
    /// It starts out playing from beat 0, at 120 BPM in 4/4.
    pub transport: Transport,
    /// What has been played.
    pub recording: Recording,
    /// The true song position of each sample, in beats, or NaN where the host was stopped.
    pub positions: Vec<f64>,
    /// How long the plugin took over each buffer.
    pub times: Vec<Duration>,
    /// How many events the plugin may send with one buffer.
    pub queue_room: usize,
    /// Each buffer lies just behind the last one in memory, as the pieces of a split buffer do.
    pub adjoining_buffers: bool,
    /// What is still to be sent, with its sample, in order.
    inputs: Vec<(usize, Input)>,
    /// For each output.
    memory: Vec<[Vec<f32>; 2]>,
    processor: Option<StartedPluginAudioProcessor<()>>,
    pub(crate) instance: PluginInstance<()>,
}

impl Host {
    /// Loads the first plugin of a `.clap` bundle or a shared library, and activates it.
    pub fn load(path: &Path, sample_rate: f64) -> Result<Self> {
        #[expect(unsafe_code, reason = "loading a library runs its code")]
        // SAFETY: the path is a CLAP plugin that this workspace built.
        let entry = unsafe { PluginEntry::load(path) }.with_context(|| format!("cannot load {}", path.display()))?;
        Self::of(&entry, sample_rate)
    }

    /// The same for a plugin that is linked into this program.
    pub fn linked(entry: &'static EntryDescriptor, sample_rate: f64) -> Result<Self> {
        #[expect(unsafe_code, reason = "an entry point is a table of C functions")]
        // SAFETY: it is that of the plugin that this workspace built.
        Self::of(&unsafe { PluginEntry::load_from_raw(entry, c"") }?, sample_rate)
    }

    fn of(entry: &PluginEntry, sample_rate: f64) -> Result<Self> {
        let factory = entry.get_plugin_factory().context("the library has no plugin factory")?;
        let id = factory.plugin_descriptors().find_map(|plugin| plugin.id()).context("the library has no plugin")?;
        let info = HostInfo::new("Rockpool's test host", "Rockpool", "", env!("CARGO_PKG_VERSION"))?;
        let mut host = Self {
            transport: Transport::new(sample_rate),
            recording: Recording::default(),
            positions: Vec::new(),
            times: Vec::new(),
            queue_room: usize::MAX,
            adjoining_buffers: false,
            inputs: Vec::new(),
            memory: Vec::new(),
            processor: None,
            instance: PluginInstance::new(|_| (), |_| (), entry, id, &info)?,
            id: id.to_string_lossy().into_owned(),
        };
        host.activate(sample_rate)?;
        Ok(host)
    }

    /// Loads the library that cargo has built beside the running test or benchmark.
    pub fn load_built(sample_rate: f64) -> Result<Self> {
        Self::load(&std::env::current_exe()?.with_file_name(format!("{DLL_PREFIX}rockpool{DLL_SUFFIX}")), sample_rate)
    }

    /// Activates the plugin anew, as after a change of sound card. The transport starts over.
    pub fn activate(&mut self, sample_rate: f64) -> Result<()> {
        self.deactivate();
        let plugin = self.instance.plugin_handle();
        let outputs =
            plugin.get_extension::<PluginAudioPorts>().context("the plugin has no outputs")?.count(&plugin, false);
        self.memory = (0..outputs).map(|_| [(); 2].map(|()| vec![0.0; MEMORY + LONGEST_BUFFER])).collect();
        self.recording.others.resize(self.memory.len().saturating_sub(1), Default::default());
        let config =
            PluginAudioConfiguration { sample_rate, min_frames_count: 1, max_frames_count: LONGEST_BUFFER as u32 };
        let processor = self.instance.activate(|_, _| (), config)?.start_processing();
        self.processor = Some(processor.ok().context("the plugin would not start")?);
        self.transport = Transport::new(sample_rate);
        Ok(())
    }

    /// Activates the plugin anew with another layout of outputs, counted from 0.
    pub fn activate_layout(&mut self, sample_rate: f64, layout: u32) -> Result<()> {
        self.deactivate();
        let plugin = self.instance.plugin_handle();
        let layouts: PluginAudioPortsConfig = plugin.get_extension().context("the plugin has no layouts")?;
        layouts.select(&plugin, ClapId::new(layout))?;
        self.activate(sample_rate)
    }

    /// Activates the plugin anew for a bounce, in which it has no deadline.
    pub fn activate_offline(&mut self, sample_rate: f64) -> Result<()> {
        self.deactivate();
        let plugin = self.instance.plugin_handle();
        plugin
            .get_extension::<PluginRender>()
            .context("the plugin cannot bounce")?
            .set(&plugin, RenderMode::Offline)?;
        self.activate(sample_rate)
    }

    fn deactivate(&mut self) {
        if let Some(processor) = self.processor.take() {
            self.instance.deactivate(processor.stop_processing());
        }
    }

    /// Resets the plugin without activating it again, as some hosts do when they jump.
    pub fn reset(&mut self) {
        self.processor.iter_mut().for_each(StartedPluginAudioProcessor::reset);
    }

    /// Sends an event when the recording reaches `sample`.
    pub fn send(&mut self, sample: usize, input: Input) {
        self.inputs.insert(self.inputs.partition_point(|(earlier, _)| *earlier <= sample), (sample, input));
    }

    /// The state that a project would store.
    pub fn save(&mut self) -> Result<Vec<u8>> {
        let mut state = Vec::new();
        self.state()?.save(&self.instance.plugin_handle(), &mut state)?;
        Ok(state)
    }

    /// Loads a state, without stopping the plugin.
    pub fn restore(&mut self, mut state: &[u8]) -> Result<()> {
        self.state()?.load(&self.instance.plugin_handle(), &mut state)?;
        self.instance.call_on_main_thread_callback();
        Ok(())
    }

    fn state(&mut self) -> Result<PluginState> {
        self.instance.plugin_handle().get_extension().context("the plugin saves no state")
    }

    /// Processes `frames` samples on a thread of their own, in buffers that take these sizes in turn.
    pub fn run(&mut self, frames: usize, sizes: &[usize]) -> Result<()> {
        let work = self.work(frames, sizes)?;
        std::thread::scope(|scope| scope.spawn(work).join()).ok().context("the audio thread panicked")?
    }

    /// The same on this thread, so that no buffer pays for a new thread's stack.
    pub fn run_here(&mut self, frames: usize, sizes: &[usize]) -> Result<()> {
        self.work(frames, sizes)?()
    }

    /// Drops what has been recorded, and counts samples from 0 again.
    pub fn forget(&mut self) {
        let Recording { left, right, others, notes, messages } = &mut self.recording;
        [left, right].into_iter().chain(others.iter_mut().flatten()).for_each(Vec::clear);
        notes.clear();
        messages.clear();
        self.positions.clear();
        self.times.clear();
    }

    fn work(&mut self, frames: usize, sizes: &[usize]) -> Result<impl FnOnce() -> Result<()> + Send> {
        let Self { transport, recording, positions, times, queue_room, adjoining_buffers, inputs, processor, .. } =
            self;
        let processor = processor.as_mut().context("the plugin is not active")?;
        let memory = &mut self.memory;
        let (end, mut ports) = (positions.len() + frames, AudioPorts::with_capacity(2 * memory.len(), memory.len()));
        Ok(move || {
            let (mut events, mut inside) = (EventBuffer::new(), Vec::new());
            for size in sizes.iter().cycle() {
                let start = positions.len();
                if start == end {
                    break;
                }
                let report = transport.play((*size).clamp(1, LONGEST_BUFFER).min(end - start), positions, &mut inside);
                let stop = positions.len();
                events.clear();
                inside.drain(..).for_each(|report| events.push(&report));
                for (sample, input) in inputs.drain(..inputs.partition_point(|(sample, _)| *sample < stop)) {
                    input.add_to(&mut events, sample.saturating_sub(start) as u32);
                }
                events.sort();

                let place = if *adjoining_buffers { start % MEMORY } else { 0 };
                let used = place..place + stop - start;
                // A plugin must overwrite whatever a host leaves in its buffers.
                memory.iter_mut().flatten().for_each(|channel| channel[used.clone()].fill(f32::NAN));
                let outputs = memory.iter_mut().map(|output| {
                    let channels = output.iter_mut().map(|channel| &mut channel[used.clone()]);
                    AudioPortBuffer { latency: 0, channels: AudioPortBufferType::f32_output_only(channels) }
                });
                let mut outputs = ports.with_output_buffers(outputs);
                let began = Instant::now();
                processor.process(
                    &InputAudioBuffers::empty(),
                    &mut outputs,
                    &events.as_input(),
                    &mut OutputEvents::from_buffer(&mut Queue { recording, start, room: *queue_room }),
                    None,
                    Some(&report),
                )?;
                times.push(began.elapsed());
                let kept = [&mut recording.left, &mut recording.right]
                    .into_iter()
                    .chain(recording.others.iter_mut().flatten());
                kept.zip(memory.iter().flatten())
                    .for_each(|(kept, channel)| kept.extend_from_slice(&channel[used.clone()]));
            }
            Ok(())
        })
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        self.deactivate();
    }
}
