//! The formats that `symphonia` decodes.

use std::io::Read;

use symphonia::core::codecs::CodecParameters;
use symphonia::core::codecs::audio::AudioDecoderOptions;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::{FormatOptions, TrackType};
use symphonia::core::io::{MediaSource, MediaSourceStream, MediaSourceStreamOptions, ReadOnlySource};
use symphonia::core::meta::MetadataOptions;

use super::{Collector, Layout, Unloaded};

pub(super) fn collect_stream(
    stream: impl Read + Send + Sync + 'static,
    collector: &mut Collector,
) -> Result<(), Unloaded> {
    collect(Box::new(ReadOnlySource::new(stream)), collector)
}

pub(super) fn collect(source: Box<dyn MediaSource>, collector: &mut Collector) -> Result<(), Unloaded> {
    let stream = MediaSourceStream::new(source, MediaSourceStreamOptions::default());
    let probe = symphonia::default::get_probe();
    let format = probe.probe(&Hint::new(), stream, FormatOptions::default(), MetadataOptions::default());
    let mut format = format.map_err(|_| Unloaded::Damaged)?;
    let track = format.default_track(TrackType::Audio).ok_or(Unloaded::Empty)?;
    let codec = track.codec_params.as_ref().and_then(CodecParameters::audio).ok_or(Unloaded::Damaged)?;
    let track = track.id;
    let decoder = symphonia::default::get_codecs().make_audio_decoder(codec, &AudioDecoderOptions::default());
    let mut decoder = decoder.map_err(|_| Unloaded::Unsupported)?;

    let mut piece = Vec::<f32>::new();
    while let Ok(Some(packet)) = format.next_packet() {
        if packet.track_id != track {
            continue;
        }
        let Ok(audio) = decoder.decode(&packet) else { continue };
        let layout = Layout { rate: audio.spec().rate(), channels: audio.spec().channels().count() };
        audio.copy_to_vec_interleaved(&mut piece);
        if !collector.add(layout, &piece)? {
            break;
        }
    }
    Ok(())
}
