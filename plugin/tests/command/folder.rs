//! A temporary folder to run the command in, and to read what it wrote.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use midly::{MetaMessage, MidiMessage, Smf, Timing, TrackEventKind};
use rockpool_fixtures::Server;
use tempfile::TempDir;

pub struct Folder {
    work: TempDir,
    /// Where packs are kept.
    pub home: TempDir,
    /// It stands in for the whole web.
    pub server: Server,
}

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub struct Played {
    pub left: Vec<f32>,
    pub err: String,
}

impl Played {
    /// For so many notes in a row at the usual gain, the level that each one's file has, in hundredths.
    pub fn levels(&self, notes: usize) -> Vec<i32> {
        self.left.chunks(self.left.len() / notes).map(|note| (note[100] * 125.0).round() as i32).collect()
    }

    /// The frames for which each of so many notes in a row sounds, to the nearest hundred.
    pub fn lengths(&self, notes: usize) -> Vec<usize> {
        let length = |note: &[f32]| (note.iter().filter(|level| level.abs() > 0.01).count() + 50) / 100 * 100;
        self.left.chunks(self.left.len() / notes).map(length).collect()
    }

    #[track_caller]
    pub fn quiet(self) -> Self {
        assert_eq!(self.err, "");
        self
    }

    #[track_caller]
    pub fn saying(self, words: &str) -> Self {
        assert!(self.err.contains(words), "{words:?} is not in: {}", self.err);
        self
    }
}

#[derive(Default)]
pub struct MidiFile {
    pub microseconds_a_beat: u32,
    /// The beat of each tempo, and its microseconds a beat.
    pub tempos: Vec<(f64, u32)>,
    /// The beat and key of each note-on, track by track.
    pub note_ons: Vec<(f64, u8)>,
    /// The beat and key of each note-off, track by track.
    pub note_offs: Vec<(f64, u8)>,
}

impl Folder {
    pub fn new() -> Self {
        Self { work: tempfile::tempdir().unwrap(), home: tempfile::tempdir().unwrap(), server: Server::start() }
    }

    pub fn path(&self) -> &Path {
        self.work.path()
    }

    pub fn read_text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path().join(name)).unwrap()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rockpool"));
        command.args(arguments.split_whitespace()).current_dir(self.path()).env("NO_COLOR", "1");
        command.env("ROCKPOOL_HOME", self.home.path()).env("ROCKPOOL_MIRROR", self.server.address());
        command
    }

    pub fn run(&self, arguments: &str, input: &str) -> Run {
        let mut command = self.command(arguments);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        // The command may have ended without reading.
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run { status: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
    }

    /// Standard output with its spacing evened out, and `|` between lines.
    #[track_caller]
    pub fn listing(&self, arguments: &str, input: &str) -> String {
        let run = self.run(arguments, input);
        assert_eq!(run.status, 0, "{run:?}");
        let lines: Vec<_> = run.out.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
        lines.join(" | ")
    }

    /// Renders two seconds of a score with these arguments too.
    #[track_caller]
    pub fn play(&self, arguments: &str, score: &str) -> Played {
        let run = self.run(&format!("render - --cycles 1 --wav out.wav {arguments}"), score);
        assert_eq!(run.status, 0, "{run:?}");
        Played { left: self.left("out.wav"), err: run.err }
    }

    /// The left channel of a WAV file.
    pub fn left(&self, name: &str) -> Vec<f32> {
        let file = hound::WavReader::open(self.path().join(name)).unwrap();
        file.into_samples().step_by(2).map(Result::unwrap).collect()
    }

    pub fn names_in(&self, folder: &str) -> Vec<String> {
        let files = fs::read_dir(self.path().join(folder)).unwrap();
        let mut names: Vec<_> = files.map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn midi(&self, name: &str) -> MidiFile {
        let bytes = self.read(name);
        let file = Smf::parse(&bytes).unwrap();
        let Timing::Metrical(ticks_a_beat) = file.header.timing else { panic!("not in beats") };
        let mut midi = MidiFile::default();
        for track in &file.tracks {
            let mut tick = 0;
            for event in track {
                tick += event.delta.as_int();
                let beat = f64::from(tick) / f64::from(ticks_a_beat.as_int());
                match event.kind {
                    TrackEventKind::Meta(MetaMessage::Tempo(tempo)) => {
                        midi.microseconds_a_beat = tempo.as_int();
                        midi.tempos.push((beat, tempo.as_int()));
                    }
                    TrackEventKind::Midi { message: MidiMessage::NoteOn { key, .. }, .. } => {
                        midi.note_ons.push((beat, key.as_int()));
                    }
                    TrackEventKind::Midi { message: MidiMessage::NoteOff { key, .. }, .. } => {
                        midi.note_offs.push((beat, key.as_int()));
                    }
                    _ => {}
                }
            }
        }
        midi
    }
}
