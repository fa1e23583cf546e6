//! Reads an audio file into memory.

use std::fs::File;
use std::io;
use std::path::Path;

use symphonia::core::codecs::CodecParameters;
use symphonia::core::codecs::audio::AudioDecoderOptions;
use symphonia::core::errors::Error;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::{FormatOptions, TrackType};
use symphonia::core::io::{MediaSourceStream, MediaSourceStreamOptions};
use symphonia::core::meta::MetadataOptions;

use super::Sample;
use crate::threads::attempt;

/// A file of floats can hold any number. This is 24 dB over full scale.
const LOUDEST: f32 = 16.0;

#[derive(Debug, thiserror::Error)]
pub(super) enum Unloaded {
    #[error("{0}")]
    Unreadable(#[from] io::Error),
    #[error("it is damaged, or not a WAV, FLAC, AIFF, Ogg Vorbis or MP3 file")]
    Damaged,
    #[error("it has no sound in it")]
    Empty,
    #[error("it does not fit in the memory that is left for samples")]
    TooLarge,
}

impl From<Error> for Unloaded {
    fn from(_: Error) -> Self {
        Self::Damaged
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Layout {
    rate: u32,
    channels: usize,
}

/// Keeps the first two channels, and of a file that breaks off, what came before. `has_room` is asked for the bytes so
/// far before each piece is added.
pub(super) fn decode(path: &Path, has_room: &mut dyn FnMut(usize) -> bool) -> Result<Sample, Unloaded> {
    attempt(|| read(path, has_room)).unwrap_or(Err(Unloaded::Damaged))
}

fn read(path: &Path, has_room: &mut dyn FnMut(usize) -> bool) -> Result<Sample, Unloaded> {
    let stream = MediaSourceStream::new(Box::new(File::open(path)?), MediaSourceStreamOptions::default());
    let mut format = symphonia::default::get_probe().probe(
        &Hint::new(),
        stream,
        FormatOptions::default(),
        MetadataOptions::default(),
    )?;
    let track = format.default_track(TrackType::Audio).ok_or(Unloaded::Empty)?;
    let codec = track.codec_params.as_ref().and_then(CodecParameters::audio).ok_or(Unloaded::Damaged)?;
    let track = track.id;
    let mut decoder = symphonia::default::get_codecs().make_audio_decoder(codec, &AudioDecoderOptions::default())?;

    let mut data = Vec::new();
    let mut piece = Vec::<f32>::new();
    let mut layout = None;
    while let Ok(Some(packet)) = format.next_packet() {
        if packet.track_id != track {
            continue;
        }
        let Ok(audio) = decoder.decode(&packet) else { continue };
        let channels = audio.spec().channels().count();
        let own = Layout { rate: audio.spec().rate(), channels };
        if *layout.get_or_insert(own) != own || channels == 0 {
            break;
        }
        audio.copy_to_vec_interleaved(&mut piece);
        if !has_room((data.len() + piece.len() / channels * channels.min(2)) * size_of::<f32>()) {
            return Err(Unloaded::TooLarge);
        }
        let kept = piece.chunks_exact(channels).flat_map(|frame| frame.iter().take(2));
        data.extend(kept.map(|sample| if sample.is_finite() { sample.clamp(-LOUDEST, LOUDEST) } else { 0.0 }));
    }
    data.shrink_to_fit();
    let Layout { rate, channels } =
        layout.filter(|layout| layout.rate > 0 && !data.is_empty()).ok_or(Unloaded::Empty)?;
    Ok(Sample { data, is_stereo: channels > 1, rate: rate.into() })
}
