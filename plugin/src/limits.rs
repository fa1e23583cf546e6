//! The capacities that a user can meet in the plugin and the command, each with its reason.

use std::ops::RangeInclusive;

pub use rockpool_engine::WINDOWS_A_CYCLE;

use crate::units::{Beats, Bpm, Seconds};

/// Notes that start in one window, over all lanes: as many as one lane's query can give.
pub const WINDOW_NOTES: usize = 4096;

/// A lane with more notes in a window is dense. The others have room beyond [`WINDOW_NOTES`], which it cannot take.
pub const DENSE_NOTES: usize = 64;
pub const SPARE_NOTES: usize = 1024;

/// Notes of one lane in a window while the host waits. Reading more could take longer than a small buffer lasts.
pub const LIVE_NOTES: usize = 256;

/// The voices that all dense lanes may start: each second, and at once. More would only fade each other out.
pub const DENSE_VOICE_RATE: f64 = 5000.0;
pub const DENSE_VOICE_BURST: f64 = VOICES as f64;

/// The voices that dense lanes may start each second while the host waits. At the offline rate,
/// drums alone would take most of a buffer's time.
pub const LIVE_DENSE_VOICE_RATE: f64 = 500.0;

/// Notes that have started and not ended. One more ends a note of the busiest lane early.
pub const SOUNDING_NOTES: usize = 2048;

/// Notes that wait for the end of their `nudge`, and the longest wait. One more note plays on time.
pub const NUDGED_NOTES: usize = 256;
pub const LONGEST_NUDGE: Seconds = Seconds(4.0);

/// How long an old score's notes can ring on after a launch: eight bars of 4/4, so that an edit seldom cuts a pad.
pub const RINGING_BEATS: Beats = Beats(32.0);

/// Replaced scores whose long samples each have a time of their own to end: a launch on each of those beats.
pub const RINGING_SCORES: usize = 32;

/// The synth's voices. One more note fades out the voice that will be missed least, and as many again can be fading.
pub const VOICES: usize = 128;

/// A note's effects, with those of `FX`, and the arguments of `FX` that they can come from.
pub const EFFECTS: usize = 24;
pub const INSERTS: usize = EFFECTS;

/// A note's LFOs, envelopes and buses that move its controls.
pub const MODULATORS: usize = 12;

/// The numbers of a note that can move: five for each effect and modulator, and those of its source and its sends.
pub const DIALS: usize = 5 * (EFFECTS + MODULATORS) + 64;

/// Notes at once with a `stretch`, and likewise with a delay or a reverb of their own. One more fades out the oldest.
pub const HEAVY_EFFECTS: usize = 16;

/// The longest delay inside `FX`, as in Strudel. Each note that has one needs the memory for it.
pub const LONGEST_OWN_ECHO: Seconds = Seconds(1.0);

/// The buses that carry sound from note to note. Higher numbers wrap round.
pub const BUSES: usize = 32;

/// The onsets of lanes whose notes follow a knob or a glide: one for each voice, fading ones too.
pub const FOLLOWED_ONSETS: usize = 2 * VOICES;

/// The steps of queries that following may take: each second, and at once. Past that, notes are moved less often.
pub const FOLLOWING_STEPS: f64 = 2_000_000.0;
pub const FOLLOWING_BURST: usize = 8000;

/// The waves of one `supersaw`. More would sound no thicker.
pub const STACKED_WAVES: usize = 16;

/// The synth's orbits. Each has a delay and a reverb.
pub const ORBITS: usize = 8;

/// The plugin's stereo outputs: one for each orbit, or for each lane that has a switch.
pub const OUTPUTS: usize = 8;

/// Pairs of a lane and an orbit that can sound at once on outputs by lane: two orbits for each lane. Every pair needs
/// a delay and a reverb of its own.
pub const STRANDS: usize = 2 * OUTPUTS;

/// Bytes of a system-exclusive message, with its first and last: enough for a patch of most synthesisers.
pub const SYSEX_BYTES: usize = 256;

/// The controls that one map can send as MIDI controllers with an event.
pub const MAPPED_CONTROLS: usize = 24;

/// Notes that start together on one key and each have a tuning of their own. Any more are one with the first.
pub const TWIN_NOTES: usize = 4;

/// How late a key can be for its step and still sound: more than a player's slips and a controller's latency together.
pub const LATEST_KEY: Seconds = Seconds(0.08);

/// The places in a song at which scenes were launched that are remembered. One more replaces the farthest.
pub const REMEMBERED_LAUNCHES: usize = 256;

/// Ticks that processes may catch up in the time of one sample, while the host waits.
pub const CATCH_UP_TICKS: usize = 4;

/// The longest tail of a rendering that waits for silence.
pub const LONGEST_TAIL: Seconds = Seconds(120.0);

/// Letters of a scene's name.
pub const SCENE_NAME_LETTERS: usize = 32;

/// The longest delay: a whole bar at 60 BPM. Each orbit has the memory for it.
pub const LONGEST_ECHO: Seconds = Seconds(4.0);

/// Bytes of decoded samples in one instance: about 45 minutes of stereo at 48 kHz.
pub const SAMPLE_BYTES: usize = 1 << 30;

/// Files and folders that are looked at in one sample folder, in case it is a whole disk.
pub const FOLDER_ENTRIES: usize = 100_000;

/// Folders within folders that are looked into.
pub const FOLDER_DEPTH: usize = 12;

/// Bytes that are downloaded of a sample map: many times the largest that is known, and within [`FILE_BYTES`].
pub const MAP_BYTES: u64 = 8_000_000;

/// Bytes that are downloaded of one recording, of one SoundFont, and of one pack by one instance.
pub const RECORDING_BYTES: u64 = 250_000_000;
pub const FONT_BYTES: u64 = 1_000_000_000;
pub const PACK_BYTES: u64 = 8_000_000_000;

/// Zones of a SoundFont, over all its presets: many times those of the largest General MIDI fonts.
pub const FONT_ZONES: usize = 400_000;

/// Zones that one note of a SoundFont plays at once: four stereo pairs.
pub const LAYERS: usize = 8;

/// Bytes of the files that a project can hold. A host saves them with each copy of the project, and with each undo.
pub const EMBEDDED_BYTES: u64 = 64_000_000;

/// Aliases of banks in one call, and the names past which no bank gets another. Each alias could double the names.
pub const BANK_ALIASES: usize = 256;
pub const ALIASED_NAMES: usize = 50_000;

/// Cycles that a score is played through in silence, to find the files that it needs.
pub const REHEARSED_CYCLES: usize = 256;

/// Unknown sounds and bad values of controls that get a notice in the editor. More would go unread.
pub const SHORTFALLS: usize = 8;

/// Texts of one scene that presets can replace while the editor is closed, and that can still be brought back.
pub const DISPLACED_TEXTS: usize = 32;

/// Bytes of one scene's undo history: hours of typing, or sixteen times the longest score.
pub const HISTORY_BYTES: usize = 8 << 20;

/// Bytes that can be pasted or opened at once: twice the longest score.
pub const PASTED_BYTES: usize = 1 << 20;

/// Bytes of a text that the editor lays out. A longer one would hold up the host.
pub const EDITED_BYTES: usize = 2 * PASTED_BYTES;

/// Bytes that are read of a saved state: several times eight of the longest texts and all that can be embedded.
pub const STATE_BYTES: u64 = 512 << 20;

/// Copies of damaged states that a project keeps: the first, and the latest.
pub const DAMAGED_STATES: usize = 3;

/// Panics in a row, with no new score between, after which the audio thread stops trying.
pub const RECOVERIES: u8 = 3;

/// Bytes that are read of a score's file: more than can be pasted, in any encoding, and an end to a file that has none.
pub const FILE_BYTES: usize = 8 * PASTED_BYTES;

/// Lines of the editor's log. Older ones go.
pub const LOG_LINES: usize = 300;

/// Lines of `print` that can wait for the editor's next frame, and the bytes of each.
pub const WAITING_LINES: usize = 256;
pub const LINE_BYTES: usize = 200;

/// Cycles that `rockpool events` runs a score's processes through to reach `--from`: over five hours of music.
pub const SKIPPED_CYCLES: i64 = 10_000;

/// Bytes of the lines that `rockpool events` holds from one query, to sort them: two million short ones.
pub const LISTED_BYTES: usize = 512 << 20;

/// Events that are drawn in one window: of one lane, and of all. More would not find a pixel each.
pub const DRAWN_EVENTS: usize = 64;
pub const DRAWN_PIECES: usize = 512;

/// Notes of an SVG file, which is then about 50 MB.
pub const DRAWN_NOTES: usize = 500_000;

/// The timeline's rows for sounds, and the letters of their names.
pub const NAMED_ROWS: usize = 64;
pub const NAME_LETTERS: usize = 48;

/// Cycles that the editor exports: over two hours.
pub const EXPORTED_CYCLES: u32 = 4096;

/// Cycles in a picture, which is then 250,000 pixels wide.
pub const DRAWN_CYCLES: i64 = 1024;

/// The tempos that can be played. A MIDI file cannot say less, and more would put thousands of windows in a buffer.
pub const TEMPO: RangeInclusive<Bpm> = Bpm(4.0)..=Bpm(4000.0);

/// Samples a second. The delays and reverbs take memory in proportion.
pub const SAMPLE_RATES: RangeInclusive<f32> = 1000.0..=4_000_000.0;

/// The lengths of a bar, from 1/32 to 128/1.
pub const BAR_BEATS: RangeInclusive<Beats> = Beats(0.125)..=Beats(512.0);

/// The song position, either side of zero. Further out, a float no longer tells one sample from the next.
pub const FURTHEST_BEAT: Beats = Beats(1e11);

/// The tempos that are believed of a host that states none. A position that would need another has jumped.
pub const GUESSED_TEMPO: RangeInclusive<Bpm> = Bpm(20.0)..=Bpm(600.0);

/// A shorter loop could not be told from a host's rounding.
pub const SHORTEST_LOOP: Beats = Beats(1.0 / 32.0);

/// Samples by which a host may be late in reporting a change: more than any host's buffer.
pub const LONGEST_REPORT_GAP: usize = 1 << 15;

/// How much a host may start early to make up for latency, and processes still wait for the beat.
pub const LONGEST_PRE_ROLL: Seconds = Seconds(0.1);

/// Changes of metre that are remembered for a jump. Past that, only the host's word counts.
pub const METRE_CHANGES: usize = 1024;

/// Events in one buffer before nice-plug has to allocate. On loading, a VST3 host may set all 2,080 MIDI controllers.
pub const INPUT_EVENTS: usize = 8192;

/// Steps of gestures that can wait for a CLAP host's next buffer: over a minute of dragging a knob.
pub const WAITING_GESTURES: usize = 4096;

/// The scales of a screen that are believed of a host.
pub const SCREEN_SCALES: RangeInclusive<f64> = 0.25..=8.0;

/// The longest stage of an envelope, so that a mistyped release cannot ring for ever.
pub const LONGEST_STAGE: Seconds = Seconds(30.0);

/// Pixels of the stage's picture. A larger pane stretches it, so that a frame takes no longer.
pub const STAGE_PIXELS: f32 = 900_000.0;

/// Samples that one picture may go over, hidden ones too: about a second's work. What comes after is left out.
pub const STAGE_SAMPLES: usize = 400_000_000;
