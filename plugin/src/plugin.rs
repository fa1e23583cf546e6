//! The glue between nice-plug and the instrument.
//!
//! nice-plug brings the buffers, the events and the parameters. The entry points add the window, the saved state and
//! every other call to the host.

#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::indexing_slicing))]

mod clap_entry;
mod embedding;
mod ports;
mod project;
#[cfg(feature = "standalone")]
mod standalone;
mod vst3_entry;

use std::cell::Cell;
use std::sync::Arc;

use arrayvec::ArrayVec;
use nice_plug::prelude::*;

use crate::instrument::Instrument;
use crate::limits::{INPUT_EVENTS, ORBITS, SAMPLE_RATES};
use crate::params::Parameters;
use crate::store::{Findings, Link, Store};
use crate::synth::Output;
use crate::threads::attempt;
use crate::{player, presets};
use ports::Ports;

const STEREO: AudioIOLayout = AudioIOLayout {
    main_output_channels: NonZeroU32::new(2),
    names: PortNames { layout: Some("Stereo"), ..PortNames::const_default() },
    ..AudioIOLayout::const_default()
};

const AN_OUTPUT_AN_ORBIT: AudioIOLayout = AudioIOLayout {
    aux_output_ports: &[new_nonzero_u32(2); ORBITS - 1],
    names: PortNames {
        layout: Some("8 orbits"),
        main_output: Some("Orbit 1"),
        aux_outputs: &["Orbit 2", "Orbit 3", "Orbit 4", "Orbit 5", "Orbit 6", "Orbit 7", "Orbit 8"],
        ..PortNames::const_default()
    },
    ..STEREO
};

pub struct Rockpool {
    parameters: Arc<Parameters>,
    link: Link,
    instrument: Instrument,
    findings: Findings,
    /// Those of the last buffer.
    settings: player::Settings,
    /// The address just past the last buffer. A buffer that starts there may be the next piece of a split one.
    buffer_end: usize,
}

thread_local! {
    /// The instance that nice-plug is about to ask for. Its wrappers take none, and give no way to the one they make.
    static NEXT: Cell<Option<Box<Rockpool>>> = const { Cell::new(None) };
}

impl Rockpool {
    fn new() -> Self {
        let (store, link, scenes, shelf) = Store::new(presets::DEFAULT);
        Self {
            parameters: Arc::new(Parameters::new(store)),
            link,
            instrument: Instrument::new(scenes, shelf, 48_000.0),
            findings: Findings::default(),
            settings: player::Settings::default(),
            buffer_end: 0,
        }
    }

    /// Has `wrap` make one of nice-plug's wrappers, and gives that with the parameters of the instance inside it.
    fn wrapped<W>(wrap: impl FnOnce() -> W) -> Option<(W, Arc<Parameters>)> {
        attempt(|| {
            let instance = Box::new(Self::new());
            let parameters = instance.parameters.clone();
            NEXT.set(Some(instance));
            (wrap(), parameters)
        })
    }
}

impl Default for Rockpool {
    fn default() -> Self {
        NEXT.take().map_or_else(Self::new, |instance| *instance)
    }
}

impl Plugin for Rockpool {
    const NAME: &'static str = "Rockpool";
    const VENDOR: &'static str = "Rockpool";
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = env!("CARGO_PKG_VERSION");

    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] = &[STEREO, AN_OUTPUT_AN_ORBIT];
    const MIDI_INPUT: MidiConfig = MidiConfig::MidiCCs;
    const MIDI_OUTPUT: MidiConfig = MidiConfig::MidiCCs;
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;
    const INPUT_EVENT_CAPACITY: usize = INPUT_EVENTS;

    #[cfg(feature = "standalone")]
    type Editor = standalone::Standalone;
    #[cfg(not(feature = "standalone"))]
    type Editor = ();
    type SysExMessage = ();
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.parameters.clone()
    }

    #[cfg(feature = "standalone")]
    fn editor(&mut self, _: AsyncExecutor<Self>) -> Option<Self::Editor> {
        Some(standalone::Standalone::new(self.parameters.clone()))
    }

    fn activate(&mut self, _: &AudioIOLayout, config: &BufferConfig, _: &mut impl ActivateContext<Self>) -> bool {
        let usable = SAMPLE_RATES.contains(&config.sample_rate);
        if usable {
            self.instrument.prepare(config.sample_rate.into());
        }
        usable
    }

    fn deactivate(&mut self) {
        self.link.rest(self.instrument.position(), self.findings);
    }

    fn reset(&mut self) {
        self.instrument.restart();
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        auxiliary: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let frames = buffer.samples();
        let main = output(buffer);
        let memory = main[0].as_ptr_range();
        let mut outputs: ArrayVec<Output, ORBITS> =
            [main].into_iter().chain(auxiliary.outputs.iter_mut().map(output)).take(ORBITS).collect();
        let split = std::mem::replace(&mut self.buffer_end, memory.end.addr()) == memory.start.addr();
        let controls = &self.parameters.controls;
        let time = (frames, transport(context.transport(), split));
        let mut ports = Ports { context, findings: &mut self.findings };
        let settings = || {
            self.settings = controls.settings_after(&self.settings);
            self.settings
        };
        self.link.play(&mut self.instrument, time, settings, &mut outputs, &mut ports);
        if controls.output() == player::Output::Midi {
            self.findings.forget_sounds();
        }
        self.link.report(self.instrument.position(), self.findings);
        // A host may put a plugin to sleep that is silent, though it is still sending MIDI.
        ProcessStatus::KeepAlive
    }
}

fn output<'a>(buffer: &'a mut Buffer) -> Output<'a> {
    match buffer.as_slice() {
        [left, right, ..] => [left, right],
        _ => [&mut [], &mut []],
    }
}

/// Only what the host said: nice-plug's own estimates assume that the tempo and the metre have never changed.
fn transport(host: &Transport, split: bool) -> player::Transport {
    let metre = host.time_sig_numerator.zip(host.time_sig_denominator);
    player::Transport {
        playing: host.playing,
        beats: host.pos_beats,
        seconds: host.pos_seconds.or(host.pos_samples.map(|samples| samples as f64 / f64::from(host.sample_rate))),
        tempo: host.tempo,
        bar_beats: metre.map(|(count, unit)| 4.0 * f64::from(count) / f64::from(unit)),
        bar_unit: host.time_sig_denominator,
        bar_start: host.bar_start_pos_beats,
        bar_number: host.bar_number.map(f64::from),
        looped: host.loop_range_beats,
        split,
    }
}

impl ClapPlugin for Rockpool {
    const CLAP_ID: &'static str = "org.rockpool.rockpool";
    const CLAP_DESCRIPTION: Option<&'static str> = Some("Plays TidalCycles and Strudel patterns in time with the DAW");
    const CLAP_MANUAL_URL: Option<&'static str> = None;
    const CLAP_SUPPORT_URL: Option<&'static str> = None;
    const CLAP_FEATURES: &'static [ClapFeature] =
        &[ClapFeature::Instrument, ClapFeature::Synthesizer, ClapFeature::Stereo];

    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        self.parameters.controls.add_pages(context);
    }
}

impl Vst3Plugin for Rockpool {
    const VST3_CLASS_ID: [u8; 16] = *b"RockpoolPatterns";
    const VST3_SUBCATEGORIES: &'static [Vst3SubCategory] = &[Vst3SubCategory::Instrument, Vst3SubCategory::Synth];
}
