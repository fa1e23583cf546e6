//! Files whose headers are unusual or a little wrong.

use rockpool_fixtures::{chunk, container, format_chunk};

use super::*;

const LEVELS: [f32; 4] = [0.5, -0.25, 0.125, -1.0];

fn decoded(bytes: &[u8]) -> Result<Vec<f32>, String> {
    let mut rig = Rig::new(100);
    fs::write(rig.folder.path().join("own.wav"), bytes).unwrap();
    rig.read("");
    let sample = rig.fetch("own", 0).ok_or_else(|| rig.notices().concat())?;
    assert_eq!(sample.rate, 48_000.0);
    Ok((0..sample.frames() as i64).map(|frame| sample.frame(frame)[0]).collect())
}

/// The levels as signed numbers of so many bytes, the lowest byte first.
fn little(bytes: usize) -> Vec<u8> {
    LEVELS
        .iter()
        .flat_map(|level| ((f64::from(*level) * 2f64.powi(31)) as i32).to_le_bytes()[4 - bytes..].to_vec())
        .collect()
}

fn big(bytes: usize) -> Vec<u8> {
    little(bytes).chunks(bytes).flat_map(|number| number.iter().rev().copied()).collect()
}

fn wave(chunks: &[Vec<u8>]) -> Vec<u8> {
    container(b"RIFF", b"WAVE", chunks)
}

fn patched(mut bytes: Vec<u8>, place: usize, new: &[u8]) -> Vec<u8> {
    bytes[place..place + new.len()].copy_from_slice(new);
    bytes
}

#[test]
fn a_wav_file_is_read_whatever_is_odd_about_its_header() {
    let format = chunk(b"fmt ", &format_chunk(1, 16));
    let data = chunk(b"data", &little(2));
    let plain = wave(&[format.clone(), data.clone()]);
    let described =
        |description: Vec<u8>, sound: Vec<u8>| wave(&[chunk(b"fmt ", &description), chunk(b"data", &sound)]);
    let extension = [[22, 0, 24, 0, 0, 0, 0, 0, 1, 0].as_slice(), &[0; 14]].concat();
    let sizes = chunk(b"ds64", &[0u64, 8, 4].map(u64::to_le_bytes).concat());
    let long = wave(&[sizes, format.clone(), patched(data.clone(), 4, &[0xFF; 4]), chunk(b"LIST", b"INFO")]);
    for (oddity, bytes) in [
        ("20 bytes of format", described([format_chunk(1, 16), vec![0; 4]].concat(), little(2))),
        ("14 bytes of format", described(format_chunk(1, 16)[..14].to_vec(), little(2))),
        ("a short whole", patched(plain.clone(), 4, &[30])),
        ("no size of the whole", patched(plain.clone(), 4, &[0; 4])),
        ("no size of the sound", patched(plain.clone(), 40, &[0; 4])),
        ("endless sound", patched(plain.clone(), 40, &[0xFF; 4])),
        ("a wrong size of a frame", patched(plain.clone(), 32, &[7])),
        ("the sound first", wave(&[data.clone(), format.clone()])),
        ("an odd chunk", wave(&[chunk(b"junk", b"abc"), format.clone(), data.clone()])),
        ("no spare byte", wave(&[chunk(b"junk", b"abc")[..11].to_vec(), format.clone(), data.clone()])),
        ("a tag in front", [b"ID3\x03\0\0\0\0\0\x02ab".as_slice(), &plain].concat()),
        ("12 bits", described(format_chunk(1, 12), little(2))),
        ("8 bits", described(format_chunk(1, 8), little(1).iter().map(|byte| byte ^ 0x80).collect())),
        ("24 bits in 32", described(patched(format_chunk(1, 32), 14, &[24]), little(4))),
        ("extensible", described([format_chunk(0xFFFE, 24), extension].concat(), little(3))),
        ("doubles", described(format_chunk(3, 64), LEVELS.map(|level| f64::from(level).to_le_bytes()).concat())),
        ("RF64", patched(long, 0, b"RF64")),
    ] {
        assert_eq!(decoded(&bytes), Ok(LEVELS.to_vec()), "{oddity}");
    }
}

#[test]
fn the_relatives_of_wav_are_read() {
    let big_chunk = |id: &[u8], contents: &[u8]| [id, &(contents.len() as u32).to_be_bytes(), contents].concat();
    let aiff = |kind: &[u8], compression: &[u8], sound: Vec<u8>| {
        let description =
            [[0, 1, 0, 0, 0, 4, 0, 16, 0x40, 0x0E, 0xBB, 0x80, 0, 0, 0, 0, 0, 0].as_slice(), compression].concat();
        [b"FORM\0\0\0\0", kind, &big_chunk(b"COMM", &description), &big_chunk(b"SSND", &[vec![0; 8], sound].concat())]
            .concat()
    };
    let swapped = [[0, 1, 0, 1], 48_000u32.to_be_bytes(), 96_000u32.to_be_bytes(), [0, 2, 0, 16]].concat();
    let wide =
        |id: &[u8], contents: &[u8]| [id, &[1; 12], &(contents.len() as u64 + 24).to_le_bytes(), contents].concat();
    let wide_chunks = [b"wave".to_vec(), vec![1; 12], wide(b"fmt ", &format_chunk(1, 16)), wide(b"data", &little(2))];
    let caf_numbers = [u32::from_be_bytes(*b"lpcm"), 0, 2, 1, 1, 16].map(u32::to_be_bytes).concat();
    let caf_description = [[32u64, 48_000f64.to_bits()].map(u64::to_be_bytes).concat(), caf_numbers].concat();
    for (kind, bytes) in [
        ("AIFF", aiff(b"AIFF", b"", big(2))),
        ("AIFC", aiff(b"AIFC", b"sowt", little(2))),
        ("RIFX", [b"RIFX\0\0\0\0WAVE".to_vec(), big_chunk(b"fmt ", &swapped), big_chunk(b"data", &big(2))].concat()),
        (
            "CAF",
            [b"caff\0\x01\0\0desc".to_vec(), caf_description, b"data".to_vec(), vec![0xFF; 8], vec![0; 4], big(2)]
                .concat(),
        ),
        ("Wave64", wide(b"riff", &wide_chunks.concat())),
        ("AU", [b".snd".to_vec(), [24, u32::MAX, 4, 48_000, 1].map(u32::to_be_bytes).concat(), big(3)].concat()),
    ] {
        assert_eq!(decoded(&bytes), Ok(LEVELS.to_vec()), "{kind}");
    }
}

#[test]
fn compressed_wav_is_read_or_refused_with_advice() {
    let of =
        |description: Vec<u8>, sound: &[u8]| decoded(&wave(&[chunk(b"fmt ", &description), chunk(b"data", sound)]));
    let whole = |levels: Vec<f32>| levels.iter().map(|level| (level * 32_768.0) as i32).collect::<Vec<_>>();
    assert_eq!(whole(of(format_chunk(7, 8), &[0x00, 0x80, 0xFF]).unwrap()), [-32_124, 32_124, 0]);
    assert_eq!(whole(of(format_chunk(6, 8), &[0x2A, 0xAA, 0xD5]).unwrap()), [-32_256, 32_256, 8]);
    let blocks = [patched(format_chunk(0x11, 4), 12, &[8]), vec![2, 0, 9, 0, 0xAA, 0xAA]].concat();
    assert_eq!(whole(of(blocks, &[0, 0x10, 0, 0, 0, 0, 0, 0]).unwrap()), [4096; 9]);
    assert!(of(format_chunk(0x31, 0), &[0; 65]).unwrap_err().contains("save it as plain WAV"));
}
