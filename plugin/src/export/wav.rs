//! WAV files, in stereo 32-bit floats.

use std::fs::File;
use std::io::{self, BufWriter};

use hound::{SampleFormat, WavSpec, WavWriter};

use super::settings::RenderSettings;
use crate::draft::Draft;

/// The file gives its length in 32 bits, and a frame takes 8 bytes.
const MOST_FRAMES: u64 = (u32::MAX as u64 - 100) / 8;

pub fn check_length(settings: &RenderSettings) -> Result<(), String> {
    match settings.frames() {
        ..=MOST_FRAMES => Ok(()),
        _ => Err(format!("{} cycles would not fit a WAV file, whose limit is 4 GiB", settings.cycles)),
    }
}

pub struct Writer<'a>(WavWriter<BufWriter<&'a mut File>>);

impl<'a> Writer<'a> {
    pub fn new(draft: &'a mut Draft, sample_rate: u32) -> io::Result<Self> {
        let spec = WavSpec { channels: 2, sample_rate, bits_per_sample: 32, sample_format: SampleFormat::Float };
        WavWriter::new(BufWriter::new(draft.file()), spec).map(Self).map_err(io::Error::other)
    }

    pub fn write(&mut self, left: &[f32], right: &[f32]) -> io::Result<()> {
        let mut samples = left.iter().zip(right).flat_map(|(left, right)| [*left, *right]);
        samples.try_for_each(|sample| self.0.write_sample(sample)).map_err(io::Error::other)
    }

    pub fn finish(self) -> io::Result<()> {
        self.0.finalize().map_err(io::Error::other)
    }
}
