//! The notes round the playhead: as a piano roll, and as lights on the words that made them.

mod scout;

use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use egui::emath::GuiRounding;
use egui::{Align2, FontId, Sense, Stroke, Ui};
use rockpool_engine::{Inputs, Score, Time};

use super::follow::Follower;
use super::text::Light;
use super::theme;
use super::worker::Worker;
use crate::limits::{LONGEST_PRE_ROLL, WINDOWS_A_CYCLE};
use crate::palette::Palette;
use crate::player::{Grid, Settings, Steady};
use crate::roll::{Note, Picture, Shape};
use crate::song::{Beats, Bpm, Cycles, SampleRate};
use crate::store::{LatestForecast, Snapshot};
use scout::{Plan, Report, Scout, has_state};

/// The bars that are shown, as long as they make from 2 to 8 cycles, and the share of them that has been played.
const BARS: f64 = 4.0;
const BEHIND: f64 = 0.25;

/// Seconds: the least that a word is lit for, so that no note falls between two frames, and how long it flashes.
const GLIMPSE: f64 = 0.06;
const FLASH: f64 = 0.25;

/// A key can trigger a rhythm that nobody foresaw, up to this many windows before a frame shows the key.
const KEY_WINDOWS: i64 = 4;

/// What is being heard, or would be if the clock started.
pub struct Moment {
    pub score: Arc<Score>,
    pub cycle: Time,
    pub inputs: Inputs,
    /// How playing would start, if the clock is stopped.
    pub standing: Option<(Steady, Settings)>,
}

pub struct Timeline {
    /// It answers with the seconds that it took.
    worker: Worker<(Plan, i64), (Report, f64)>,
    asked: Option<Plan>,
    is_current: bool,
    /// Until this time the worker is left alone, so that a heavy score cannot take a whole core.
    rests_until: f64,
    /// The clock has stood or jumped since the last question, so what lies behind the playhead was not heard.
    has_jumped: bool,
    report: Report,
    /// The cycle that is being heard, or at which the host stands.
    now: Cycles,
    is_running: bool,
    cycles_per_second: f64,
    grid: Grid,
}

impl Timeline {
    pub fn new(latest: LatestForecast) -> Self {
        let mut scout = Scout::new(latest);
        let worker = Worker::new("timeline", move |(plan, played): (Plan, i64), stop| {
            let began = Instant::now();
            (scout.report(&plan, played, stop), began.elapsed().as_secs_f64())
        });
        let report = Report::default();
        let grid = Grid::steady(Settings::default().cycle, Beats::COMMON_BAR);
        let (now, cycles_per_second, rests_until) = Default::default();
        Self {
            worker,
            asked: None,
            is_current: false,
            rests_until,
            has_jumped: true,
            report,
            now,
            is_running: false,
            cycles_per_second,
            grid,
        }
    }

    /// `chosen` is the score of the scene that the settings name.
    pub fn update(&mut self, time: f64, snapshot: &Snapshot, chosen: Arc<Score>, settings: Settings) -> Moment {
        if let Some((report, seconds)) = self.worker.answer() {
            self.report = report;
            self.rests_until = time + 2.0 * seconds.min(1.0);
        }
        let place = snapshot.position.place;
        let host = snapshot.reading.transport;
        let mut inputs = snapshot.reading.inputs;
        let tempo = host.tempo.unwrap_or(Bpm::USUAL);
        let bar_beats = host.bar_beats.unwrap_or(Beats::COMMON_BAR);
        self.grid = place.map_or(Grid::steady(settings.cycle, bar_beats), |place| place.grid);
        let now = place.map_or(self.grid.beat * host.beats.unwrap_or_default().0, |place| {
            place.cycle - snapshot.reading.unheard()
        });
        self.has_jumped |= !self.is_running || !(-0.1..0.5).contains(&(now - self.now).0);
        if place.is_none() {
            inputs.cycles_per_second = tempo.beats_per_second().0 * self.grid.beat.0;
        }
        self.now = now;
        self.is_running = place.is_some();
        self.cycles_per_second = inputs.cycles_per_second;

        inputs.knobs = settings.knobs;
        inputs.seed = settings.seed;
        let Settings { seed, transpose, density, lanes, cycle, swing, .. } = settings;
        let score = snapshot.playing.clone().filter(|_| self.is_running).unwrap_or_else(|| snapshot.score.clone());
        let next = snapshot.position.launch.and_then(Cycles::to_time).map(|launch| (launch, chosen));
        // In quarters of a cycle, so that the question changes seldom.
        let window = |cycle: f64| (4.0 * cycle).floor() as i64 * (WINDOWS_A_CYCLE / 4);
        let windows = window(self.cycles().start.0 - 0.25)..window(self.cycles().end.0 + 0.5);
        let standing = (!self.is_running).then(|| Steady {
            // A host that stands on a beat may add its latency.
            cycle: Some(self.grid.beat * (now / self.grid.beat).round())
                .filter(|beat| (*beat - now).abs().0 < LONGEST_PRE_ROLL.0 * self.cycles_per_second)
                .unwrap_or(now),
            tempo,
            bar_beats,
            sample_rate: snapshot.reading.sample_rate.unwrap_or(SampleRate::USUAL),
        });
        // Exact times stay cheap on a grid, and this one has every usual division of a cycle.
        const TICKS: i64 = 40_320;
        let heard = Time::new((standing.map_or(now, |it| it.cycle).0 * TICKS as f64).round() as i64, TICKS);
        let moment = Moment { score: score.clone(), cycle: heard, inputs, standing: standing.map(|it| (it, settings)) };
        let plan = Plan {
            standing: standing.filter(|_| has_state(&score)),
            windows,
            score,
            next,
            inputs,
            settings: Settings { seed, transpose, density, lanes, cycle, swing, ..Settings::default() },
        };
        self.is_current = self.asked.as_ref() == Some(&plan);
        if !self.is_current && !self.worker.is_busy() && time >= self.rests_until {
            let played = if std::mem::take(&mut self.has_jumped) {
                i64::MIN
            } else {
                let is_struck = plan.has_state() && self.asked.as_ref().is_some_and(|it| it.inputs.keys != inputs.keys);
                (now.0 * WINDOWS_A_CYCLE as f64).floor() as i64 - if is_struck { KEY_WINDOWS } else { 0 }
            };
            self.worker.ask((self.asked.insert(plan).clone(), played));
        }
        moment
    }

    pub fn is_busy(&self) -> bool {
        !self.is_current || self.worker.is_busy()
    }

    fn cycles(&self) -> Range<Cycles> {
        let length = Cycles((BARS * self.grid.bar.0).clamp(2.0, 8.0));
        self.now - length * BEHIND..self.now + length * (1.0 - BEHIND)
    }

    /// Each sounding note, with the seconds since it began.
    fn sounding(&self) -> impl Iterator<Item = (&Note, f64)> {
        let notes = self.report.notes.iter().filter(|note| self.is_running && note.sounds);
        let aged = notes.map(|note| (note, (self.now - note.whole.begin.into()).0 / self.cycles_per_second));
        aged.filter(|(note, age)| note.sounds_in(self.now..self.now) || (0.0..GLIMPSE).contains(age))
    }

    /// A bit for each of the first lanes that is sounding.
    pub fn sounding_lanes(&self) -> u64 {
        self.sounding().fold(0, |lanes, (note, _)| lanes | 1u64.unbounded_shl(note.lane as u32))
    }

    /// The words of `score` that are sounding, where `follower` finds them. Each has the light of its newest note.
    pub fn lights(&self, score: &Score, follower: &Follower, palette: &Palette) -> Vec<Light> {
        let mut lights = Vec::new();
        for (note, age) in self.sounding().filter(|(note, _)| note.score == score.id()) {
            let colour = note.colour(palette);
            let strength = (-age / FLASH).exp() as f32;
            lights.extend(
                note.words.iter().filter_map(|word| Some(Light { word: follower.moved(word)?, colour, strength })),
            );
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
                    painter.add(egui::epaint::RectShape::filled(rect, 0.0, colour).with_round_to_pixels(false))
                }
                Shape::Tooth(corners, colour) => {
                    painter.add(egui::Shape::convex_polygon(corners.into(), colour, Stroke::NONE))
                }
                Shape::Label(place, text, colour) => {
                    let place = place.round_to_pixels(ui.pixels_per_point());
                    painter.text(place, Align2::LEFT_CENTER, text, FontId::monospace(Picture::LETTERS), colour);
                    continue;
                }
            };
        }
    }

    #[cfg(test)]
    pub fn notes(&self) -> &[Note] {
        &self.report.notes
    }
}
