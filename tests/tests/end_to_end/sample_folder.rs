//! A temporary folder of samples, and plugins that play from it.

use std::fs;
use std::path::Path;

use hound::{SampleFormat, WavSpec, WavWriter};
use rockpool_host::Host;
use serde_json::json;
use tempfile::TempDir;

use crate::support::{new_instance, state_of};

#[derive(Clone, Copy, Debug)]
pub struct WavFormat {
    pub rate: u32,
    pub channels: u16,
    /// A file of 32 bits holds floats.
    pub bits: u16,
}

impl WavFormat {
    pub const FLOAT_MONO: Self = Self { rate: 48_000, channels: 1, bits: 32 };
}

pub struct SampleFolder(TempDir);

impl SampleFolder {
    /// `ramp` rises from 0 to 0.5 in one second, so its level tells the place in it.
    pub fn with_ramp() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("ramp/a.wav", WavFormat::FLOAT_MONO, 1.0, |time, _| time / 2.0);
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// Writes a file whose samples `wave` gives for each time and channel.
    pub fn write(&self, name: &str, format: WavFormat, seconds: f64, wave: impl Fn(f64, u16) -> f64) {
        let WavFormat { rate, channels, bits } = format;
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        let sample_format = if bits == 32 { SampleFormat::Float } else { SampleFormat::Int };
        let spec = WavSpec { channels, sample_rate: rate, bits_per_sample: bits, sample_format };
        let mut file = WavWriter::create(path, spec).unwrap();
        for frame in 0..(seconds * f64::from(rate)) as u32 {
            for channel in 0..channels {
                let sample = wave(f64::from(frame) / f64::from(rate), channel);
                match sample_format {
                    SampleFormat::Float => file.write_sample(sample as f32).unwrap(),
                    SampleFormat::Int => {
                        file.write_sample((sample * f64::from(1 << (bits - 1))).round() as i32).unwrap();
                    }
                }
            }
        }
        file.finalize().unwrap();
    }

    pub fn with_scenes(&self, rate: f64, texts: &[&str]) -> Host {
        let scenes: Vec<_> = texts.iter().map(|text| json!({ "text": text })).collect();
        let document = json!({ "format": 1, "scenes": scenes, "sample_folders": [self.path()] });
        let mut host = new_instance(rate);
        host.restore(&state_of(&document)).unwrap();
        host
    }

    pub fn playing_at(&self, rate: f64, text: &str) -> Host {
        self.with_scenes(rate, &[text])
    }

    pub fn playing(&self, text: &str) -> Host {
        self.playing_at(48_000.0, text)
    }
}
