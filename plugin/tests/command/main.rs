//! The built `rockpool` command.

mod comps;
mod draw;
mod files;
#[cfg(unix)]
mod signals;

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use midly::{MetaMessage, MidiMessage, Smf, Timing, TrackEventKind};
use serde_json::Value;
use tempfile::TempDir;

struct Folder(TempDir);

#[derive(Debug)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rockpool"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path()).env("NO_COLOR", "1");
        command
    }

    fn run(&self, arguments: &str, input: &str) -> Run {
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
    fn listing(&self, arguments: &str, input: &str) -> String {
        let run = self.run(arguments, input);
        assert_eq!(run.status, 0, "{run:?}");
        run.out
            .lines()
            .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
            .collect::<Vec<_>>()
            .join(" | ")
    }

    /// The tempo in microseconds a beat, and each note's beat and key, which is negative for a note-off.
    fn midi(&self, name: &str) -> (u32, Vec<(f64, i16)>) {
        let bytes = self.read(name);
        let file = Smf::parse(&bytes).unwrap();
        let Timing::Metrical(ticks_a_beat) = file.header.timing else { panic!("not in beats") };
        let mut tempo = 0;
        let mut notes = Vec::new();
        let mut tick = 0;
        for (index, event) in file.tracks.iter().flat_map(|track| track.iter().enumerate()) {
            tick = event.delta.as_int() + if index == 0 { 0 } else { tick };
            let beat = f64::from(tick) / f64::from(ticks_a_beat.as_int());
            match event.kind {
                TrackEventKind::Meta(MetaMessage::Tempo(found)) => tempo = found.as_int(),
                TrackEventKind::Midi { message: MidiMessage::NoteOn { key, .. }, .. } => {
                    notes.push((beat, key.as_int().into()));
                }
                TrackEventKind::Midi { message: MidiMessage::NoteOff { key, .. }, .. } => {
                    notes.push((beat, -i16::from(key.as_int())));
                }
                _ => {}
            }
        }
        (tempo, notes)
    }
}

#[test]
fn events_are_lines_of_json() {
    let run = Folder::new().run("events - --to 1 --json", r#"note("~ 60").s("triangle").lpf(800)"#);
    let line = r#"{"whole":["1/2","1"],"part":["1/2","1"],"value":{"note":60,"s":"triangle","cutoff":800}}"#;
    assert_eq!((run.status, run.out.trim_end(), run.err.as_str()), (0, line, ""));
}

#[test]
fn events_lists_onsets_in_order_over_any_range() {
    let folder = Folder::new();
    assert_eq!(folder.listing("events - --from -1/2 --to 0.25", "a b\nc:1"), "-1/2 .. 0 b | 0 .. 1/2 a | 0 .. 1 c:1");
    assert_eq!(folder.listing("events - --from 1000000000 --to 1000000001", "<a b c>"), "1000000000 .. 1000000001 b");
    assert_eq!(folder.listing("events - --count", "a*3"), "12");
    assert_eq!(folder.listing("events - --count --from 1/1000 --step 1/750", "a*3"), "11");
}

#[test]
fn parts_are_the_fragments_of_one_query() {
    let folder = Folder::new();
    assert_eq!(folder.listing("events - --parts --from 1/2 --to 1", "a"), "1/2 .. 1 (of 0 .. 1) a");
    assert_eq!(folder.listing("events - --parts --json", "steady(1)"), r#"{"whole":null,"part":["0","4"],"value":1}"#);
}

#[test]
fn knobs_seeds_and_edits_reach_events_and_render_alike() {
    let folder = Folder::new();
    folder.write("b", "71*7");
    folder.write("c", "72");
    let options = "--knob 2=0 --knob 2=1 --edit 1:c --edit 5/7:b";
    let score = "\"0*2\".add(knob(2, 50, 60))";
    let listing = folder.listing(&format!("events - --to 2 {options}"), score);
    assert_eq!(listing, "0 .. 1/2 60 | 1/2 .. 1 60 | 5/7 .. 6/7 71 | 6/7 .. 1 71 | 1 .. 2 72");
    folder.listing(&format!("render - --cycles 2 --midi a.mid {options}"), score);
    let ons: Vec<_> = folder.midi("a.mid").1.into_iter().filter(|(_, key)| *key > 0).collect();
    assert_eq!(ons, [(0.0, 60), (2.0, 60), (20.0 / 7.0, 71), (24.0 / 7.0, 71), (4.0, 72)]);
    assert_ne!(folder.listing("events - --seed 1", "a*16?"), folder.listing("events -", "a*16?"));
}

#[test]
fn render_writes_exactly_the_cycles_asked_for_at_any_block_size() {
    let folder = Folder::new();
    for block in [1, 512, 100_000] {
        let options =
            format!("--cycles 1.5 --bpm 90 --rate 44100 --block {block} --wav {block}.wav --midi {block}.mid");
        folder.listing(&format!("render - {options}"), "~ bd, 60/4");
        assert!(folder.read(&format!("{block}.wav")) == folder.read("1.wav"));
        assert_eq!(folder.midi(&format!("{block}.mid")), (666_667, vec![(0.0, 60), (2.0, 36), (4.0, -36), (6.0, -60)]));
    }
    let mut wav = hound::WavReader::open(folder.0.path().join("1.wav")).unwrap();
    assert_eq!((wav.spec().channels, wav.spec().sample_rate, wav.duration()), (2, 44_100, 176_400));
    assert!(wav.samples::<f32>().any(|sample| sample.unwrap() > 0.3));
}

#[test]
fn render_follows_the_scores_tempo_unless_it_is_given_one() {
    let folder = Folder::new();
    for (option, tempo) in [("", 400_000), ("--bpm 60", 1_000_000)] {
        let run = folder.run(&format!("render - --cycles 1 --midi a.mid {option}"), "setcpm(150/4)\ns(\"bd\")");
        assert_eq!((run.status, folder.midi("a.mid").0), (0, tempo));
    }
}

#[test]
fn a_preset_holds_the_score_and_every_default() {
    let folder = Folder::new();
    folder.listing("preset - --out a.vstpreset", "bd sd");
    let preset = folder.read("a.vstpreset");
    let number = |at: usize| u64::from_le_bytes(preset[at..at + 8].try_into().unwrap()) as usize;
    assert_eq!(&preset[..8], b"VST3\x01\0\0\0");
    assert_eq!(&preset[8..40], b"526F636B706F6F6C5061747465726E73");
    let list = number(40);
    assert_eq!(&preset[list..list + 12], b"List\x01\0\0\0Comp");
    let state: Value = serde_json::from_slice(&preset[number(list + 12)..][..number(list + 20)]).unwrap();
    assert_eq!(state["fields"]["document"], r#"{"format":1,"scenes":[{"text":"bd sd"}]}"#);
    assert!((1..=16).all(|knob| state["params"][format!("knob{knob}")]["f32"] == 0.5));
    assert_eq!(state["params"].as_object().unwrap().len(), 35);
    assert_eq!([&state["params"]["scene"]["i32"], &state["params"]["cycle"]["i32"]], [1, 2]);
}

#[test]
fn a_slider_starts_as_written_in_events_in_an_edit_and_in_a_preset() {
    let folder = Folder::new();
    let score = "note(slider(50, 40, 80))";
    folder.write("b", "note(slider(70, 40, 80))");
    assert_eq!(folder.listing("events - --to 2 --edit 1:b", score), "0 .. 1 note=50 | 1 .. 2 note=70");
    assert_eq!(folder.listing("events - --to 1 --knob 1=1", score), "0 .. 1 note=80");
    folder.listing("preset - --out a.vstpreset", score);
    assert!(String::from_utf8_lossy(&folder.read("a.vstpreset")).contains(r#""knob1":{"f32":0.25}"#));
}

#[test]
fn a_midi_file_has_the_channel_messages() {
    let folder = Folder::new();
    folder.listing("render - --cycles 1 --midi a.mid", r#"control("74:1").progNum(5).midibend(-1).miditouch(0.5)"#);
    let bytes = folder.read("a.mid");
    let messages = Smf::parse(&bytes).unwrap().tracks.remove(1).into_iter().filter_map(|event| match event.kind {
        TrackEventKind::Midi { message, .. } => Some(message),
        _ => None,
    });
    assert!(messages.eq([
        MidiMessage::Controller { controller: 74.into(), value: 127.into() },
        MidiMessage::ProgramChange { program: 5.into() },
        MidiMessage::PitchBend { bend: midly::PitchBend::min_raw_value() },
        MidiMessage::ChannelAftertouch { vel: 64.into() },
        // The file ends as a stop does.
        MidiMessage::PitchBend { bend: midly::PitchBend::mid_raw_value() },
        MidiMessage::ChannelAftertouch { vel: 0.into() },
    ]));
}

#[test]
fn a_midi_file_has_a_complete_track_for_each_lane() {
    let folder = Folder::new();
    folder.listing("render - --cycles 1 --midi a.mid", "bass: note(60)\n_$: note(61)\n$: note(60).fast(2)");
    let bytes = folder.read("a.mid");
    let told = |track: &Vec<midly::TrackEvent>| {
        let TrackEventKind::Meta(MetaMessage::TrackName(name)) = track[0].kind else { panic!("no name") };
        let messages = track.iter().filter(|event| matches!(event.kind, TrackEventKind::Midi { .. }));
        format!("{} {}", String::from_utf8_lossy(name), messages.count())
    };
    assert_eq!(
        Smf::parse(&bytes).unwrap().tracks.iter().map(told).collect::<Vec<_>>(),
        ["Rockpool 0", "bass 2", "Lane 3 4"]
    );
}

#[test]
fn the_timeline_is_drawn_with_its_edits_and_a_name_stays_text() {
    let folder = Folder::new();
    folder.write("next", "s(pure('<a>&\"'))");
    assert_eq!(folder.run("render - --cycles 2 --svg a.svg --edit 1/2:next", "bd").status, 0);
    let picture = String::from_utf8(folder.read("a.svg")).unwrap();
    assert!(picture.starts_with("<svg xmlns=\"http://www.w3.org/2000/svg\"") && picture.ends_with("</svg>\n"));
    assert!(picture.contains(">bd</text>") && picture.contains(">&#60;a&#62;&#38;&#34;</text>"), "{picture}");
    assert!(picture.contains("<polygon"), "the edit tears both notes");
    assert_eq!(folder.run("render - --cycles 2000 --svg a.svg", "bd").status, 2);
}

#[test]
fn processes_run_from_cycle_0_and_through_edits_in_every_output() {
    let folder = Folder::new();
    let score = |by| {
        format!(
            "up(hit!) = k |> {{ init: {{ k = 60 }} k = k + {by} }}\nprocess: {{ k = up(metronome(750ms)) }}\nk.segment(2)"
        )
    };
    folder.write("edit", score(10));
    let whole = "0 .. 1/2 61 | 1/2 .. 1 62 | 1 .. 3/2 63 | 3/2 .. 2 83";
    assert_eq!(folder.listing("events - --to 2 --edit 1:edit", &score(1)), whole);
    assert_eq!(folder.listing("events - --to 2 --edit 1:edit --step 2", &score(1)), whole);
    assert_eq!(folder.listing("events - --from 3/2 --to 2 --edit 1:edit", &score(1)), "3/2 .. 2 83");
    folder.listing("render - --cycles 2 --edit 1:edit --block 77 --midi out", &score(1));
    let keys: Vec<_> = folder.midi("out").1.into_iter().filter(|(_, key)| *key > 0).collect();
    assert_eq!(keys, [(0.0, 61), (2.0, 62), (4.0, 63), (6.0, 83)]);
    assert_eq!(folder.run("events - --from 1000000 --to 1000001", &score(1)).status, 2);

    let rhythm = "process: { m = metronome(333ms) }\n\"a\".struct(m)";
    assert_eq!(folder.listing("events - --to 1/4", rhythm), "0 .. 333/2000 a | 333/2000 .. 333/1000 a");
}

#[test]
fn a_process_prints_once_for_each_tick_in_the_range() {
    let folder = Folder::new();
    let score = "process: {\n print('at', counter(2b)) }\n$: \"a\"\n$: \"b\"";
    for arguments in ["events - --to 1", "render - --cycles 1 --midi out --svg picture"] {
        assert_eq!(folder.run(arguments, score).err, "<stdin>:2: at 0\n<stdin>:2: at 1\n");
    }
    assert_eq!(folder.run("events - --from 1 --to 3/2", score).err, "<stdin>:2: at 2\n");
    assert_eq!(folder.run("check -", score).err.lines().count(), 20);
}

#[test]
fn print_goes_to_standard_error() {
    let run = Folder::new().run("events - --count", "\nprint('steps', 1 + 1); s('bd')");
    assert_eq!((run.out.as_str(), run.err.as_str()), ("4\n", "<stdin>:2: steps 2\n"));
}

#[test]
fn check_points_at_a_mistake() {
    let folder = Folder::new();
    assert_eq!(folder.listing("check -", "bd\nhh*2"), "ok: 2 lanes");
    folder.write("song", "\n$: s(\"bd\").fsat(2)");
    let run = folder.run("check song", "");
    assert_eq!((run.status, run.out.as_str()), (1, ""));
    assert!(run.err.contains("song:2:12") && run.err.contains("did you mean `fast`?"), "{}", run.err);
    assert!(folder.run("check -", "note(\"<c d e oops>\")").err.contains("<stdin>:1:14"));
}

#[test]
fn an_overrun_is_a_fault_and_the_other_lanes_are_still_listed() {
    let folder = Folder::new();
    for command in ["check -", "render - --cycles 1", "events - --to 1"] {
        let run = folder.run(command, "a*1e9\nb");
        assert_eq!((run.status, run.err.matches("budget").count()), (1, 1), "{run:?}");
    }
    assert_eq!(folder.run("events - --count", "a*1e9\nb").out, "4\n");
}

#[test]
fn faults_in_files_exit_with_1_and_wrong_usage_with_2() {
    let folder = Folder::new();
    for (arguments, status) in [
        ("check missing", 1),
        ("check .", 1),
        ("events - --edit 1:missing", 1),
        ("render - --wav no/such/folder.wav", 1),
        ("preset - --out .", 1),
        ("", 2),
        ("play -", 2),
        ("preset -", 2),
        ("events - --from 5", 2),
        ("events - --to 1/0", 2),
        ("events - --step 0", 2),
        ("events - --knob 17=0", 2),
        ("events - --knob 1=nan", 2),
        ("events - --edit 1:-", 2),
        ("render - --bpm 0", 2),
        ("render - --block 0", 2),
        ("render - --cycles -1", 2),
        ("render - --cycles 100000 --wav big.wav", 2),
    ] {
        let run = folder.run(arguments, "bd");
        assert_eq!((run.status, run.out.is_empty(), run.err.is_empty()), (status, true, false), "{arguments}: {run:?}");
    }
    assert_eq!(fs::read_dir(folder.0.path()).unwrap().count(), 0);
}

#[test]
fn doc_explains_a_name_or_its_alias_and_lists_them_all() {
    let folder = Folder::new();
    let entry = folder.listing("doc firstOf", "");
    assert!(entry.starts_with("every(cycles, function) | Applies the function"), "{entry}");
    let example = entry.split_once("Example: ").unwrap().1;
    assert_eq!(folder.listing("events - --count", example), "12");

    assert!(folder.listing("doc cutoff", "").starts_with("lpf(cutoff:resonance:lpenv)"));
    assert!(folder.listing("doc scale", "").contains(" minor:pentatonic "));
    assert_eq!(folder.listing("doc choose", "").matches("Example").count(), 3);
    assert!(folder.listing("doc Math.floor", "").contains("JavaScript"));
    assert!(folder.listing("doc", "").contains("Picking | pick pickmod"));

    let slip = folder.run("doc pickRestat", "");
    assert!(slip.status == 2 && slip.out.is_empty() && slip.err.contains("`pickRestart`"), "{slip:?}");
}

#[test]
fn every_preset_plays_with_no_notice() {
    for file in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src/presets")).unwrap() {
        let run = Folder::new().run("check -", &fs::read_to_string(file.unwrap().path()).unwrap());
        assert_eq!((run.status, run.err.as_str()), (0, ""));
    }
}

#[test]
fn samples_are_played_and_what_is_unknown_missing_or_broken_gets_one_notice_each() {
    let folder = Folder::new();
    fs::create_dir_all(folder.0.path().join("kit/blip")).unwrap();
    folder.listing("render - --cycles 1/4 --wav kit/blip/a.wav", "note(69).s('sine').clip(0.1)");
    folder.write("kit/bad.flac", "fLaC");
    folder.listing("render - --cycles 1/4 --wav out.wav --samples kit --block 1", "s('blip').gain(1)");
    let [recorded, played] = ["kit/blip/a.wav", "out.wav"].map(|name| {
        hound::WavReader::new(&folder.read(name)[..])
            .unwrap()
            .into_samples::<f32>()
            .map(Result::unwrap)
            .collect::<Vec<_>>()
    });
    assert!(
        recorded.iter().zip(&played).all(|(recorded, played)| (recorded - played).abs() < 1e-6) && played[100] != 0.0
    );

    for command in ["render - --cycles 2", "check -", "preset - --out a.vstpreset"] {
        let run = folder.run(&format!("{command} --samples kit --samples gone"), "blip bad*2\nzap:1 zap gm_flute");
        let count = |words| run.err.matches(words).count();
        let plays = usize::from(!command.starts_with("preset"));
        assert_eq!((run.status, count("notice"), count("sample folder gone")), (0, 1 + 2 * plays, 1), "{run:?}");
        assert_eq!([count("bad.flac"), count("no sound named `zap`"), count("<stdin>:2:1")], [plays; 3], "{run:?}");
    }
    let state = String::from_utf8_lossy(&folder.read("a.vstpreset")).replace('\\', "");
    assert!(state.contains("sample_folders") && state.contains("gone\"]") && !state.contains("\"gone"), "{state}");
}

#[test]
fn a_word_that_a_control_does_not_know_is_pointed_at() {
    for (control, word) in
        [("vowel", "x"), ("ftype", "moog"), ("distort(1).distorttype", "fuzz"), ("fm(1).fmwave", "bd"), ("room", "big")]
    {
        let score = format!(r#"note("c").lpf(900).{control}("{word}")"#);
        let run = Folder::new().run("check -", &score);
        assert!(run.status == 1 && run.err.contains(&format!(":1:{}", score.rfind(word).unwrap() + 1)), "{run:?}");
    }
}
