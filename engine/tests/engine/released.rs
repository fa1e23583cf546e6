//! A program that was written against the first release keeps working.
//!
//! One song is played twice, by the superseded calls in the order that the first release asked for and by a driver.

#![expect(deprecated, reason = "these tests stand for a program that still uses the superseded items")]

use rockpool_engine::{
    Driver, Inputs, Moment, Motion, Now, Processes, Progress, Remark, Score, Scratch, Span, Stretch, Strike, Takeover,
    Time, Value, begins_temporal, comp_forms, is_bare,
};

use crate::support::score;

/// A buffer is one window of 1/96 cycle, which is 1/24 beat.
const BUFFERS_A_BEAT: i64 = 24;
const BUFFER_SECONDS: f64 = 0.5 / 24.0;

/// A rising line of semitones, one on each beat.
const RISE: &str = "(define (rise) (after (literal 1 \"0\") (tra 1 rise))) (perform rise 120 'chromatic)";

/// All that a player knows of one buffer.
struct Buffer<'a> {
    stretch: Stretch<'a>,
    now: Now,
    /// The beat that the song is likely to jump to.
    likely_beat: f64,
}

trait Player {
    /// Does all that comes before the buffer's queries.
    fn begin(&mut self, buffer: &Buffer, scratch: &mut Scratch, remark: &mut dyn FnMut(Remark));
    /// Does all that comes after the buffer's queries.
    fn end(&mut self, buffer: &Buffer);
    fn state(&self) -> &Processes;
}

/// A player as the first release had it written.
#[derive(Default)]
struct FirstPlayer {
    processes: Processes,
    launched_text: Option<String>,
}

impl Player for FirstPlayer {
    fn begin(&mut self, buffer: &Buffer, scratch: &mut Scratch, remark: &mut dyn FnMut(Remark)) {
        let Stretch { score, inputs, progress, motion, takeover, strike, .. } = buffer.stretch;
        let processes = &mut self.processes;
        processes.allow(BUFFER_SECONDS);
        processes.pass(progress.passed, progress.cycle_beats, progress.first_beat);
        if self.launched_text.as_deref() != Some(score.text()) {
            if let Takeover::PerformingFrom(cycle) = takeover {
                processes.defer(cycle);
            }
            score.launch(processes, if let Takeover::At(cycle) = takeover { Some(cycle) } else { None });
            self.launched_text = Some(score.text().to_owned());
        }
        if motion == Motion::Sought {
            processes.seek();
        }
        if motion != Motion::Continued {
            processes.jump();
        }
        processes.follow(inputs);
        if let Motion::Started(cycle) = motion {
            processes.reset();
            score.launch(processes, cycle);
        }
        if let Some(strike) = strike {
            processes.strike(strike.key, strike.velocity);
        }
        if is_due(processes.next(), buffer.now.at) {
            score.tick(processes, &buffer.now, inputs, scratch, remark);
        }
    }

    fn end(&mut self, buffer: &Buffer) {
        self.processes.prepare(buffer.likely_beat, buffer.stretch.inputs);
    }

    fn state(&self) -> &Processes {
        &self.processes
    }
}

impl Player for Driver {
    fn begin(&mut self, buffer: &Buffer, scratch: &mut Scratch, remark: &mut dyn FnMut(Remark)) {
        self.begin_buffer(BUFFER_SECONDS);
        self.begin_stretch(&buffer.stretch);
        if is_due(self.next_tick(), buffer.now.at) {
            self.tick(buffer.stretch.score, &buffer.now, buffer.stretch.inputs, scratch, remark);
        }
    }

    fn end(&mut self, buffer: &Buffer) {
        self.end_buffer(buffer.likely_beat, buffer.stretch.inputs);
    }

    fn state(&self) -> &Processes {
        self.processes()
    }
}

fn is_due(next: Moment, at: Moment) -> bool {
    next.seconds <= at.seconds || next.beats <= at.beats || next.cycles <= at.cycles
}

/// What one player has done in some buffers.
#[derive(Debug, Default, PartialEq)]
struct Heard {
    /// Each note as `key@beat`.
    notes: Vec<String>,
    printed: Vec<String>,
    /// The value of each bound name after the last buffer.
    bound: Vec<f64>,
}

impl Heard {
    fn play(&mut self, player: &mut dyn Player, buffer: &Buffer, window: Span, scratch: &mut Scratch) {
        let Stretch { score, inputs, .. } = buffer.stretch;
        player.begin(buffer, scratch, &mut |remark| match remark {
            Remark::Printed { text, .. } => self.printed.push(text.to_string()),
            Remark::Fault(fault) => panic!("{}", score.explain(fault)),
        });
        for lane in 0..score.lanes() {
            let answer = score.onsets(player.state(), lane, window, inputs, scratch);
            assert_eq!(answer.fault(), None, "{}", score.text());
            for event in answer.events() {
                let Value::Controls(controls) = event.value() else { panic!("{:?}", event.value()) };
                let Some(Value::Number(key)) = controls.get("note") else { panic!("{:?}", event.value()) };
                self.notes.push(format!("{key}@{}", event.part().begin * 4.into()));
            }
        }
        player.end(buffer);
        self.bound = score.bound().map(|binding| player.state().value(binding.index)).collect();
    }
}

/// A song in 4/4 at 120 BPM, which both players play.
struct Song {
    first_player: FirstPlayer,
    driver: Driver,
    scratch: Scratch,
    score: Score,
    inputs: Inputs,
    /// The next buffer, counted from the song's start.
    position: i64,
    /// The buffers that have been played, whatever their place in the song.
    elapsed: i64,
    motion: Motion,
    takeover: Takeover,
    strike: Option<Strike>,
    likely_beat: f64,
}

impl Song {
    fn new(text: &str) -> Self {
        Self {
            first_player: FirstPlayer::default(),
            driver: Driver::new(),
            scratch: Scratch::live(),
            score: score(text),
            inputs: Inputs::default(),
            position: 0,
            elapsed: 0,
            motion: Motion::Started(None),
            takeover: Takeover::AtOnce,
            strike: None,
            likely_beat: 0.0,
        }
    }

    fn go_to(&mut self, beat: i64, motion: Motion) -> &mut Self {
        self.position = beat * BUFFERS_A_BEAT;
        self.motion = motion;
        self
    }

    fn evaluate(&mut self, text: &str, takeover: Takeover) -> &mut Self {
        self.score = score(text);
        self.takeover = takeover;
        self
    }

    /// Plays on for some beats. The two players must agree after each buffer.
    #[track_caller]
    fn play(&mut self, beats: i64) -> Heard {
        let mut by_first_player = Heard::default();
        let mut by_driver = Heard::default();
        for _ in 0..beats * BUFFERS_A_BEAT {
            let window = Span::new(Time::new(self.position, 96), Time::new(self.position + 1, 96));
            // Nothing lies between what has been played and the window, so a launch takes hold as the window begins.
            let passed = window.begin.to_f64() - 2e-9;
            let cycles = window.begin.to_f64() + 1e-9;
            let seconds = self.elapsed as f64 * BUFFER_SECONDS;
            let at = Moment { seconds, beats: 2.0 * seconds + 1e-9, cycles };
            let now = Now { at, passed, beats_per_second: 2.0, cycles_per_second: 0.5 };
            let progress = Progress { passed, cycle_beats: 4.0, first_beat: 0.0 };
            let mut stretch = Stretch::new(&self.score, &self.inputs, progress, self.motion);
            stretch.takeover = self.takeover;
            stretch.strike = self.strike.take();
            let buffer = Buffer { stretch, now, likely_beat: self.likely_beat };

            by_first_player.play(&mut self.first_player, &buffer, window, &mut self.scratch);
            by_driver.play(&mut self.driver, &buffer, window, &mut self.scratch);
            assert_eq!(by_first_player, by_driver, "in buffer {}", self.position);

            self.motion = Motion::Continued;
            self.position += 1;
            self.elapsed += 1;
        }
        by_first_player
    }
}

#[test]
fn a_process_ticks_steers_a_lane_and_starts_over_after_a_reset() {
    let mut song = Song::new("process: { step = counter(1b)  print(step) }\n$: note(step.add(60).segment(4))");
    let heard = song.play(3);
    assert_eq!(heard.notes, ["60@0", "61@1", "62@2"]);
    assert_eq!(heard.printed, ["0", "1", "2"]);
    assert_eq!(heard.bound, [2.0]);
    assert_eq!(song.go_to(0, Motion::Started(None)).play(2).notes, ["60@0", "61@1"]);
}

#[test]
fn a_process_follows_a_knob_and_hears_a_note() {
    let mut song = Song::new("process: { depth = knob(1, 0, 8)  key = keys + 0  force = keys::velocity }");
    assert_eq!(song.play(1).bound, [4.0, 0.0, 0.0]);
    song.inputs.knobs[0] = Some(1.0);
    assert_eq!(song.play(1).bound, [8.0, 0.0, 0.0]);
    song.strike = Some(Strike { key: 64, velocity: 0.5 });
    assert_eq!(song.play(1).bound, [8.0, 64.0, 0.5]);
}

#[test]
fn after_a_jump_a_pattern_is_followed_from_its_new_place() {
    let mut song = Song::new("process: { step = \"1 2 3 4\"  print(step) }");
    assert_eq!(song.play(3).printed, ["1", "2", "3"]);
    assert_eq!(song.go_to(1, Motion::Recounted).play(2).printed, ["2", "3"]);
}

#[test]
fn a_performance_starts_where_the_song_stands_and_a_seek_forgets_that() {
    let mut song = Song::new("");
    song.play(4);
    assert_eq!(song.evaluate(RISE, Takeover::AtOnce).play(2).notes, ["60@4", "61@5"]);
    assert_eq!(song.go_to(10, Motion::Sought).play(2).notes, ["70@10", "71@11"]);
}

#[test]
fn a_launch_or_its_performances_can_wait_for_a_cycle() {
    for takeover in [Takeover::At(Time::ONE), Takeover::PerformingFrom(Time::ONE)] {
        let mut song = Song::new("");
        song.play(1);
        assert_eq!(song.evaluate(RISE, takeover).play(5).notes, ["60@4", "61@5"], "{takeover:?}");
    }
}

#[test]
fn a_far_seek_misses_its_first_note_unless_it_was_prepared_for() {
    let text = "(define (pulse) (after (literal 1 \"0\") pulse)) (perform pulse)";
    let notes_after_seek = |likely_beat| {
        let mut song = Song::new(text);
        song.likely_beat = likely_beat;
        song.play(8);
        song.go_to(100_000, Motion::Sought).play(1).notes
    };
    assert_eq!(notes_after_seek(0.0), [""; 0]);
    assert_eq!(notes_after_seek(100_000.0), ["60@100000"]);
}

#[test]
fn bare_notation_is_told_from_code() {
    assert_eq!(["bd(3,8)", "", "note(60)", "(define a 1)"].map(is_bare), [true, true, false, false]);
}

#[test]
fn the_forms_of_a_score_are_found_in_the_written_text() {
    let text = "\u{feff}; a tune\n(define a 1)\n$: s(“bd”)\n(perform a)";
    let forms: Vec<_> = comp_forms(text).into_iter().map(|form| &text[form]).collect();
    assert_eq!(forms, ["; a tune", "(define a 1)", "(perform a)"]);
}

#[test]
fn the_beginning_of_temporal_code_is_recognised() {
    let texts = ["process: { a = 1 }", "twice(x) = 2 * x", "process: s(\"bd\")", "twice(2)"];
    assert_eq!(texts.map(begins_temporal), [true, true, false, false]);
}
