//! A compiled score: the one way into the engine.

mod compile;
mod comps;
mod drawings;
mod driver;
mod event;
mod knobs;
mod lanes;
mod memos;
mod pasted;
mod performances;
mod places;
mod query;
mod recollection;
mod rehearsal;
mod script;
mod sharing;
mod strays;
mod temporal;
mod tidal;

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

pub use compile::{ReadAs, compile, compile_as, compile_with};
pub use drawings::Easel;
pub use driver::{Driver, Motion, Progress, Stretch, Takeover};
pub use event::{Answer, Controls, Event, List, Route, Value};
pub use places::Places;
pub use recollection::Recollection;
pub use sharing::strudel_link;
pub use temporal::Binding;

use crate::comp::Book;
use crate::control_calls::ControlCalls;
use crate::diagnostic::{Diagnostic, DiagnosticKind};
use crate::effects::{Drawing, Tempo};
use crate::gain_curve::GainCurve;
use crate::language::Language;
use crate::library;
use crate::pattern::{self, Arena, Fault, KNOBS, Record};
use crate::sample_call::SampleCall;
use crate::temporal::Program;
use crate::texts::Texts;
use crate::tidal::Session;
use knobs::{Knob, SliderUse};
use lanes::Lane;
use places::Former;

/// Tells a score from every other of this process, without keeping it in memory. Compiling a text twice gives two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ScoreId(u64);

impl ScoreId {
    fn next() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// Lanes that are ready to be queried. It never changes, and can be shared between threads.
#[derive(Debug)]
pub struct Score {
    id: ScoreId,
    source: Texts,
    language: Language,
    arena: Arena,
    lanes: Vec<Lane>,
    notices: Vec<Diagnostic>,
    printed: Vec<Diagnostic>,
    sample_calls: Vec<SampleCall>,
    sample_calls_key: u64,
    tempo: Option<Tempo>,
    knobs: [Option<Knob>; KNOBS],
    sliders: Vec<SliderUse>,
    former: Former,
    /// The MIDI key that `drummap` gave each sound.
    drums: Record,
    midi_maps: Record,
    gain_curve: Option<GainCurve>,
    control_calls: ControlCalls,
    /// The processes, with every temporal function written out.
    program: Program,
    /// The comps. There is no book if nothing is performed.
    book: Option<Arc<Book>>,
    drawings: Vec<Drawing>,
    /// A query must do all its work even if it only wants onsets: a performance has to move on with the song, and a
    /// function that changes a variable may do so for any event.
    is_thorough: bool,
    session: Session,
}

impl Default for Score {
    /// The empty score, which has no lanes.
    fn default() -> Self {
        Self {
            id: ScoreId::next(),
            source: Texts::default(),
            language: Language::Notation,
            arena: Arena::growing(0),
            lanes: Vec::new(),
            notices: Vec::new(),
            printed: Vec::new(),
            sample_calls: Vec::new(),
            sample_calls_key: 0,
            tempo: None,
            knobs: [const { None }; KNOBS],
            sliders: Vec::new(),
            former: Former::default(),
            drums: Record::EMPTY,
            midi_maps: Record::EMPTY,
            gain_curve: None,
            control_calls: ControlCalls::default(),
            program: Program::default(),
            book: None,
            drawings: Vec::new(),
            is_thorough: false,
            session: Session::of_other(""),
        }
    }
}

impl Score {
    /// The score's one identity.
    pub fn id(&self) -> ScoreId {
        self.id
    }

    /// The text that was compiled, as it was written.
    pub fn text(&self) -> &str {
        self.source.score.written()
    }

    /// The prelude that the text was compiled after, as it was written.
    pub fn prelude(&self) -> &str {
        self.source.prelude.written()
    }

    /// The language that the text was read in.
    pub fn language(&self) -> Language {
        self.language
    }

    /// How many lanes there are, muted ones included.
    pub fn lanes(&self) -> usize {
        self.lanes.len()
    }

    /// The name before a lane's colon, such as `bass` or `$`.
    pub fn lane_label(&self, lane: usize) -> Option<&str> {
        self.lanes.get(lane)?.label.as_deref()
    }

    /// The bytes of the text that make a lane.
    pub fn lane_range(&self, lane: usize) -> Option<Range<usize>> {
        self.source.in_score(self.lanes.get(lane)?.site)
    }

    /// Whether the text solos a lane: by a name that begins with `S`, or with Tidal's `solo`.
    pub fn is_lane_soloed(&self, lane: usize) -> bool {
        self.lanes.get(lane).is_some_and(|lane| lane.is_soloed)
    }

    /// The lines that `print` wrote, in order, each with the place of its call.
    pub fn printed(&self) -> &[Diagnostic] {
        &self.printed
    }

    /// Things that are no errors, but that the author may not expect.
    pub fn notices(&self) -> &[Diagnostic] {
        &self.notices
    }

    /// The calls of `samples`, `soundAlias` and `aliasBank`, in the order in which they were made.
    pub fn sample_calls(&self) -> &[SampleCall] {
        &self.sample_calls
    }

    /// A number that two scores share if they have the same [`Self::sample_calls`], and that is 0 if there are none.
    /// This does not allocate.
    pub fn sample_calls_key(&self) -> u64 {
        self.sample_calls_key
    }

    /// The tempo that `setcps`, `setcpm` or a `perform` form asked for.
    pub fn cycles_per_second(&self) -> Option<f64> {
        self.tempo.map(|tempo| tempo.cycles_per_second)
    }

    /// Whether the score calls `cps`, so that its events may change the tempo.
    pub fn has_tempo_events(&self) -> bool {
        self.control_calls.has("cps")
    }

    /// If this is the notice about the score's tempo: the beats to a cycle that it advises.
    pub fn advised_beats(&self, notice: &Diagnostic) -> Option<u8> {
        let tempo = self.tempo?;
        if notice.kind != DiagnosticKind::HostTempo || tempo.is_in_beats {
            return None;
        }
        Some(library::tempo_advice(tempo.cycles_per_second).cycle_beats)
    }

    /// The label of the knob at `index`, from 0, or `None` if the score does not use it. One that was given no label
    /// has the name of the function or variable that takes it, or else an empty one.
    pub fn knob_label(&self, index: usize) -> Option<&str> {
        Some(&self.knob(index)?.label)
    }

    /// If a slider has the knob at `index`: the position, from 0 to 1, at which it has its written value.
    pub fn slider_start(&self, index: usize) -> Option<f64> {
        Some(self.knob(index)?.slider?.start())
    }

    /// The number that the score gets from the knob at `index` when that is at `position`, from 0 to 1.
    pub fn knob_value(&self, index: usize, position: f64) -> Option<f64> {
        Some(self.knob(index)?.value(position))
    }

    fn knob(&self, index: usize) -> Option<&Knob> {
        self.knobs.get(index)?.as_ref()
    }

    /// The MIDI key that `drummap` gave a sound. This does not allocate.
    pub fn drum_key(&self, sound: &str) -> Option<u8> {
        match self.arena.memory().get_named(self.drums, sound) {
            pattern::Value::Number(key) => Some(key as u8),
            _ => None,
        }
    }

    /// The map of this name that `midimaps` or `defaultmidimap` made. Under the key of each control it has a `ccn`, a
    /// `min`, a `max` and an `exp`. This does not allocate.
    pub fn midi_map(&self, name: &str) -> Option<Controls<'_>> {
        let memory = self.arena.memory();
        memory.get_named(self.midi_maps, name).as_record().map(|record| Controls::new(memory, record))
    }

    /// What the function that `setGainCurve` was given makes of a level, or else the level itself. This does not
    /// allocate.
    #[inline]
    pub fn curved_gain(&self, level: f64) -> f64 {
        self.gain_curve.as_ref().map_or(level, |curve| curve.at(level))
    }

    /// Puts a fault of this score into words. This allocates.
    pub fn explain(&self, fault: Fault) -> Diagnostic {
        fault.explained(&self.source)
    }

    /// For a fault that is about the control with this key: the fault, pointing at the control's call if it pointed at
    /// no word of that, and the name that the score calls the control by. This allocates.
    pub fn blame_control<'a>(&'a self, fault: Fault, key: &'a str) -> (Fault, &'a str) {
        let Some(call) = self.control_calls.of(key, fault.site) else { return (fault, key) };
        let written = self.source.text().get(call.site.range()).and_then(|text| text.split_once('('));
        let name = written.map(|(name, _)| name).filter(|name| library::control_key(name) == Some(key));
        let site = if call.site.contains(fault.site) { fault.site } else { call.site };
        (Fault { site, ..fault }, name.unwrap_or(key))
    }
}
