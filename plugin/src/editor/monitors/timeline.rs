//! The notes round the playhead: as a piano roll, and as lights on the words that made them.

mod lookahead;

use std::ops::Range;
use std::sync::Arc;

use egui::emath::GuiRounding;
use egui::epaint::RectShape;
use egui::{Align2, FontId, Sense, Stroke, Ui};
use rockpool_engine::{Score, Time};

use super::moment::{Moment, Start};
use crate::document::Sheet;
use crate::editor::feedback::follow::Follower;
use crate::editor::text::Light;
use crate::editor::theme;
use crate::editor::worker::{LONGEST_COUNTED, Timed, Worker};
use crate::limits::{LONGEST_PRE_ROLL, WINDOWS_A_CYCLE};
use crate::palette::Palette;
use crate::player::{Grid, Settings, Steady, window_index};
use crate::roll::{Note, Picture, Shape};
use crate::store::{LatestForecast, Snapshot};
use crate::units::{Beats, Bpm, Cycles, SampleRate, Seconds};
use lookahead::{Lookahead, Next, Plan, Report, has_state};

/// The bars that are shown, as long as they make from 2 to 8 cycles.
const BARS: f64 = 4.0;

/// The share of what is shown that has been played.
const BEHIND: f64 = 0.25;

/// The least time that a word is lit for, so that no note falls between two frames.
const GLIMPSE: Seconds = Seconds(0.06);

/// The time in which a word's flash fades to a third.
const FLASH: Seconds = Seconds(0.25);

/// Exact times stay cheap on a grid, and one of so many ticks has every usual division of a cycle.
const TICKS_A_CYCLE: i64 = 40_320;

/// A key can trigger a rhythm that nobody foresaw, up to this many windows before a frame shows the key.
const KEY_WINDOWS: i64 = 4;

/// How far a running clock can move between two frames. Any other move is a jump.
const STEPS: Range<Cycles> = Cycles(-0.1)..Cycles(0.5);

struct Question {
    plan: Plan,
    /// The windows before this one stay as they were heard.
    played: i64,
}

pub struct Timeline {
    worker: Worker<Question, Timed<Report>>,
    asked: Option<Plan>,
    /// The last plan that was asked about is the one of this frame.
    is_current: bool,
    /// Until this time the worker is left alone, so that a heavy score cannot take a whole core.
    rests_until: Seconds,
    /// The clock has stood or jumped since the last question, so what lies behind the playhead was not heard.
    has_jumped: bool,
    report: Report,
    /// The cycle that is being heard, or at which the host stands.
    now: Cycles,
    is_running: bool,
    cycles_per_second: f64,
    grid: Grid,
    silence: Arc<Score>,
}

impl Timeline {
    pub fn new(latest: LatestForecast) -> Self {
        let mut lookahead = Lookahead::new(latest);
        Self {
            worker: Worker::timed("timeline", move |Question { plan, played }, stop| {
                lookahead.report(&plan, played, stop)
            }),
            asked: None,
            is_current: false,
            rests_until: Seconds::ZERO,
            has_jumped: true,
            report: Report::default(),
            now: Cycles::ZERO,
            is_running: false,
            cycles_per_second: 0.0,
            grid: Grid::steady(Settings::default().cycle, Beats::COMMON_BAR),
            silence: Arc::default(),
        }
    }

    /// `chosen` is the score of the scene that the settings name.
    pub fn update(&mut self, time: Seconds, snapshot: &Snapshot, chosen: Arc<Score>, settings: Settings) -> Moment {
        if let Some(Timed { answer, took }) = self.worker.answer() {
            self.report = answer;
            self.rests_until = time + took.min(LONGEST_COUNTED) * 2.0;
        }
        let start = self.follow_clock(snapshot, &settings);
        let mut inputs = snapshot.reading.inputs;
        inputs.cycles_per_second = self.cycles_per_second;
        inputs.knobs = settings.knobs;
        inputs.seed = settings.seed;
        let score = match &snapshot.playing {
            Some(playing) if self.is_running => playing.clone(),
            _ => snapshot.score.clone(),
        };

        let launch = snapshot.position.launch.and_then(Cycles::to_time);
        // Only the settings that bear on the notes, so that a move of another asks nothing anew.
        let Settings { seed, transpose, density, lanes, soloed, cycle, swing, .. } = settings;
        // A scene that restarts will count other cycles than those that are shown, so its notes are left out.
        let is_restarting = settings.restart && settings.scene != snapshot.position.scene;
        let chosen = if is_restarting { self.silence.clone() } else { chosen };
        let plan = Plan {
            windows: self.windows(),
            score: score.clone(),
            next: launch.map(|launch| Next { launch, score: chosen }),
            inputs,
            settings: Settings { seed, transpose, density, lanes, soloed, cycle, swing, ..Settings::default() },
            start: if has_state(&score) { start } else { None },
        };
        self.is_current = self.asked.as_ref() == Some(&plan);
        if !self.is_current && !self.worker.is_busy() && time >= self.rests_until {
            self.ask(plan);
        }

        let Cycles(heard) = start.map_or(self.now, |start| start.cycle);
        let cycle = Time::new((heard * TICKS_A_CYCLE as f64).round() as i64, TICKS_A_CYCLE);
        Moment { score, cycle, inputs, start: start.map(|transport| Start { transport, settings }) }
    }

    /// Moves to where the clock is. If that is stopped, gives the transport with which playing would start.
    fn follow_clock(&mut self, snapshot: &Snapshot, settings: &Settings) -> Option<Steady> {
        let reading = &snapshot.reading;
        if let Some(place) = snapshot.position.place {
            self.move_to(place.cycle - reading.unheard());
            self.is_running = true;
            self.grid = place.grid;
            self.cycles_per_second = reading.inputs.cycles_per_second;
            return None;
        }
        let tempo = reading.transport.tempo.unwrap_or(Bpm::USUAL);
        let bar_beats = reading.transport.bar_beats.unwrap_or(Beats::COMMON_BAR);
        self.grid = Grid::steady(settings.cycle, bar_beats);
        let beats = reading.transport.beats.unwrap_or_default();
        let cycle_beats = settings.cycle.beats(bar_beats);
        let cycle_line = cycle_beats * (beats / cycle_beats).floor();
        let outset = if settings.restart { snapshot.position.outset.unwrap_or(cycle_line) } else { Beats::ZERO };
        self.grid.line = self.grid.beat * -outset.0;
        self.move_to(self.grid.beat * (beats - outset).0);
        self.is_running = false;
        self.cycles_per_second = tempo.beats_per_second().0 * self.grid.beat.0;
        // A host that stands on a beat may add its latency.
        let nearest_beat = self.grid.beat * (self.now / self.grid.beat).round();
        let is_on_beat = (nearest_beat - self.now).abs() < Cycles(LONGEST_PRE_ROLL.0 * self.cycles_per_second);
        let cycle = if is_on_beat { nearest_beat } else { self.now };
        Some(Steady { cycle, tempo, bar_beats, sample_rate: reading.sample_rate.unwrap_or(SampleRate::USUAL) })
    }

    /// A clock that has only just stopped has not jumped, so the notes behind the playhead stay as they were heard.
    fn move_to(&mut self, now: Cycles) {
        let is_step = STEPS.contains(&(now - self.now));
        self.has_jumped |= !self.is_running || !is_step;
        self.now = now;
    }

    /// The player's windows round what is shown. They move in quarters of a cycle, so that the plan changes seldom.
    fn windows(&self) -> Range<i64> {
        let window = |Cycles(cycle)| (4.0 * cycle).floor() as i64 * (WINDOWS_A_CYCLE / 4);
        let shown = self.cycles();
        window(shown.start - Cycles(0.25))..window(shown.end + Cycles(0.5))
    }

    fn ask(&mut self, plan: Plan) {
        let window = window_index(self.now);
        let have_keys_changed = self.asked.as_ref().is_some_and(|asked| asked.inputs.keys != plan.inputs.keys);
        let played = if self.has_jumped {
            i64::MIN
        } else if have_keys_changed && plan.has_state() {
            window - KEY_WINDOWS
        } else {
            window
        };
        self.has_jumped = false;
        self.asked = Some(plan.clone());
        self.worker.ask(Question { plan, played });
    }

    pub fn is_busy(&self) -> bool {
        !self.is_current || self.worker.is_busy()
    }

    /// The cycles that are shown.
    fn cycles(&self) -> Range<Cycles> {
        let length = Cycles((BARS * self.grid.bar.0).clamp(2.0, 8.0));
        self.now - length * BEHIND..self.now + length * (1.0 - BEHIND)
    }

    /// The time since a note began.
    fn age(&self, note: &Note) -> Seconds {
        let Cycles(cycles) = self.now - note.whole.begin.into();
        Seconds(cycles / self.cycles_per_second)
    }

    fn sounding(&self) -> impl Iterator<Item = &Note> {
        let is_lit =
            |note: &Note| note.sounds_in(self.now..self.now) || (Seconds::ZERO..GLIMPSE).contains(&self.age(note));
        self.report.notes.iter().filter(move |note| self.is_running && note.sounds && is_lit(note))
    }

    /// A bit for each of the first lanes that is sounding.
    pub fn sounding_lanes(&self) -> u64 {
        self.sounding().fold(0, |lanes, note| lanes | 1u64.unbounded_shl(note.lane as u32))
    }

    /// The words of a sheet of `score` that are sounding, where `follower` finds them. Each has the light of its newest
    /// note.
    pub fn lights(&self, score: &Score, sheet: Sheet, follower: &Follower, palette: &Palette) -> Vec<Light> {
        let mut lights = Vec::new();
        for note in self.sounding().filter(|note| note.score == score.id()) {
            let colour = note.colour(palette);
            let strength = (-(self.age(note) / FLASH)).exp() as f32;
            let words = if sheet == Sheet::Prelude { &note.prelude_words } else { &note.words };
            for word in words.iter().filter_map(|word| follower.moved(word)) {
                lights.push(Light { word, colour, strength });
            }
        }
        lights.sort_by(|a, b| a.word.start.cmp(&b.word.start).then(b.strength.total_cmp(&a.strength)));
        lights.dedup_by(|a, b| a.word == b.word);
        lights
    }

    pub fn show(&self, ui: &mut Ui) {
        let (rect, _) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
        let painter = ui.painter_at(rect);
        let Report { notes, rows } = &self.report;
        let palette = theme::palette(ui);
        let playhead = Some(self.now);
        let picture = Picture { rect, cycles: self.cycles(), grid: self.grid, playhead, notes, rows, palette };
        for shape in picture.shapes() {
            match shape {
                Shape::Block(rect, colour) => {
                    painter.add(RectShape::filled(rect, 0.0, colour).with_round_to_pixels(false));
                }
                Shape::Tooth(corners, colour) => {
                    painter.add(egui::Shape::convex_polygon(corners.into(), colour, Stroke::NONE));
                }
                Shape::Label(place, text, colour) => {
                    let place = place.round_to_pixels(ui.pixels_per_point());
                    painter.text(place, Align2::LEFT_CENTER, text, FontId::monospace(Picture::LETTERS), colour);
                }
            }
        }
    }

    #[cfg(test)]
    pub fn notes(&self) -> &[Note] {
        &self.report.notes
    }
}
