//! Writes the inputs that fuzzing starts from: `cargo run -p rockpool-fuzz --example seeds`.

use std::path::Path;
use std::{fs, io};

use rockpool_fuzz::{examples, tidal_examples};
use rockpool_host::{FORMAT_1, state_with};

fn main() -> io::Result<()> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus");
    let write = |target: &str, name: usize, bytes: &[u8]| {
        fs::create_dir_all(folder.join(target))
            .and_then(|()| fs::write(folder.join(target).join(name.to_string()), bytes))
    };
    for (index, example) in examples().iter().enumerate() {
        write("parse", index, example.as_bytes())?;
        write("play", index, &(index as u16).to_le_bytes())?;
        if index % 20 == 0 {
            write("state", index, &state_with(&[example, "é🥁\n"]))?;
        }
    }
    for (index, example) in tidal_examples().iter().enumerate() {
        write("parse", examples().len() + index, example.as_bytes())?;
        write("tidal", index, &(index as u16).to_le_bytes())?;
    }
    write("state", 1, &rockpool_host::with_length(FORMAT_1.replace("sample_folders", "paths").as_bytes()))
}
