//! A compiled score: the one way into the engine.

mod comps;
mod drawings;
mod driver;
mod event;
mod haskell;
mod knobs;
mod lanes;
mod pasted;
mod performances;
mod query;
mod temporal;

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;

pub use drawings::Easel;
pub use driver::{Driver, Motion, Progress, Stretch, Takeover};
pub use event::{Answer, Controls, Event, List, Value};
pub use temporal::Binding;

use crate::comp::Book;
use crate::diagnostic::{Diagnostic, DiagnosticKind, Severity, Site};
use crate::effects::{Drawing, Effects, Tempo};
use crate::language::Language;
use crate::library;
use crate::limits::{Budget, LANES, SCORE_BYTES};
use crate::pattern::{self, Arena, Fault, Inputs, KNOBS, Machine, Memory, Record, Scratch};
use crate::temporal::Program;
use crate::tidy::Tidied;
use crate::time::{Span, Time};
use comps::Comps;
use knobs::Knob;
use lanes::Lane;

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
    source: Tidied,
    language: Language,
    arena: Arena,
    lanes: Vec<Lane>,
    notices: Vec<Diagnostic>,
    printed: Vec<Diagnostic>,
    tempo: Option<Tempo>,
    knobs: [Option<Knob>; KNOBS],
    drums: Record,
    program: Program,
    book: Option<Arc<Book>>,
    drawings: Vec<Drawing>,
    /// A query must do all its work even if it only wants onsets: a performance has to move on with the song, and a
    /// function that changes a variable may do so for any event.
    is_thorough: bool,
}

/// Compiles a score: bare mini-notation, or Strudel code, temporal functions and comps.
///
/// # Errors
/// The first mistake in the text. A score that never ends, or nests too deeply for a stack, is one.
pub fn compile(text: &str) -> Result<Score, Diagnostic> {
    if text.len() > SCORE_BYTES {
        let end = text.floor_char_boundary(SCORE_BYTES);
        let kept = Tidied::new(text.get(..end).unwrap_or_default());
        let error = Diagnostic::new(Site::new(end..end), "a score can be at most 512 KiB long, and would end here");
        return Err(error.located_in(&kept));
    }
    let source = Tidied::new(text);
    let compiled = apart(source.text(), || {
        compile_here(&source).map_err(|error| {
            let haskell = haskell::error(source.text(), |text| compile_here(&Tidied::new(text)).is_ok());
            haskell.unwrap_or_else(|| pasted::advised(error, &source))
        })
    });
    compiled.map_err(|error| error.located_in(&source))
}

/// Does some work on a thread whose stack is large enough for the text. A panic there is an error here.
fn apart<T: Send>(text: &str, work: impl FnOnce() -> Result<T, Diagnostic> + Send) -> Result<T, Diagnostic> {
    let refused = |message: &str| Diagnostic::new(Site::default(), message).of_kind(DiagnosticKind::CompilerFailure);
    thread::scope(|scope| {
        let builder = thread::Builder::new().name("rockpool-compile".to_owned()).stack_size(stack_for(text));
        let worker = builder.spawn_scoped(scope, work);
        let worker = worker.map_err(|error| refused(&format!("the compiler could not start: {error}")))?;
        worker.join().unwrap_or_else(|_| Err(refused("the compiler failed on this score; please report it")))
    })
}

/// JavaScript nests without brackets too, as in `a => b => ...`, and its parser recurses with no limit. So the stack
/// has room for a level at every token. Only the pages that get used take memory.
fn stack_for(text: &str) -> usize {
    const BASE: usize = 16 << 20;
    const LEVEL: usize = 4 << 10;
    let words = text.split_whitespace().count();
    BASE + LEVEL * (words + text.bytes().filter(u8::is_ascii_punctuation).count())
}

fn compile_here(source: &Tidied) -> Result<Score, Diagnostic> {
    let text = source.text();
    let nothing = Arena::growing(0);
    let inputs = Inputs::default();
    let mut scratch = Scratch::growing(Budget::COMPILE);
    let mut effects = Effects::default();
    let mut machine = Machine::new(&nothing, &mut scratch, &inputs, Some(&mut effects));
    let language = Language::of_tidied(source);
    let (program, book, lanes) = if language == Language::Notation {
        (Program::default(), None, lanes::of_notation(&mut machine, text)?)
    } else {
        let comps = Comps::compile(&mut machine, text)?;
        let program = temporal::run(&mut machine, &comps)?;
        let lanes = comps.statements(&mut machine).and_then(|forms| lanes::of_script(&mut machine, forms));
        let lanes = lanes.map_err(|problem| machine.explain(problem))?;
        (program, comps.finish(&effects.performances, &lanes)?, lanes)
    };
    if let Some(extra) = lanes.get(LANES) {
        return Err(Diagnostic::new(extra.site, format!("a score can have at most {LANES} lanes")));
    }
    let knobs = knobs::assign(text, &mut scratch.arena, &mut effects);
    let is_thorough = effects.has_changes || book.is_some();
    if !is_thorough {
        pattern::find_grids(&mut scratch.arena);
    }
    let Effects { notices, printed, tempo, drums, drawings, needs_rehearsal, .. } = effects;
    let mut told = Effects { notices, printed, ..Effects::default() };
    if needs_rehearsal {
        rehearse(&scratch.arena, &lanes, &mut told);
    }
    told.notices.extend(tempo.map(tempo_notice));
    told.notices.extend(pasted::notices(source));
    told.notices.sort_by_key(|notice| notice.range.start);
    let notices = told.notices.into_iter().map(|notice| notice.with_severity(Severity::Notice).located_in(source));
    let printed = told.printed.into_iter().map(|line| line.located_in(source));

    Ok(Score {
        id: ScoreId::next(),
        source: source.clone(),
        language,
        lanes,
        notices: notices.collect(),
        printed: printed.collect(),
        tempo,
        knobs,
        drums,
        program,
        book,
        drawings,
        is_thorough,
        arena: scratch.arena,
    })
}

fn tempo_notice(tempo: Tempo) -> Diagnostic {
    let advice = if tempo.is_in_beats {
        format!("for this speed set the host to {} BPM", (tempo.cycles_per_second * 24_000.0).round() / 100.0)
    } else {
        format!("for this speed {}", library::tempo_advice(tempo.cycles_per_second).0)
    };
    Diagnostic::new(tempo.site, "in a DAW the host owns the tempo").of_kind(DiagnosticKind::HostTempo).with_help(advice)
}

/// Some notices, such as that of an unknown chord, arise only in a query. The audio thread cannot give any, nor
/// print, so the first cycles are played here, as far as a small budget goes.
fn rehearse(arena: &Arena, lanes: &[Lane], effects: &mut Effects) {
    const CYCLES: i64 = 16;
    let inputs = Inputs::default();
    let mut scratch = Scratch::growing(Budget::REHEARSAL);
    let mut machine = Machine::new(arena, &mut scratch, &inputs, Some(effects));
    for cycle in Span::new(Time::ZERO, CYCLES.into()).cycles() {
        for pattern in lanes.iter().filter_map(|lane| lane.pattern) {
            // A fault is reported when the score really plays.
            let _ = machine.query(pattern, cycle);
            machine.discard(0);
        }
    }
}

impl Default for Score {
    /// The empty score, which has no lanes.
    fn default() -> Self {
        Self {
            id: ScoreId::next(),
            source: Tidied::default(),
            language: Language::Notation,
            arena: Arena::growing(0),
            lanes: Vec::new(),
            notices: Vec::new(),
            printed: Vec::new(),
            tempo: None,
            knobs: [const { None }; KNOBS],
            drums: Record::EMPTY,
            program: Program::default(),
            book: None,
            drawings: Vec::new(),
            is_thorough: false,
        }
    }
}

impl Score {
    /// Its one identity.
    pub fn id(&self) -> ScoreId {
        self.id
    }

    /// The text that was compiled, as it was written.
    pub fn text(&self) -> &str {
        self.source.written()
    }

    /// The language that its text was read in.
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
        Some(self.source.written_range(self.lanes.get(lane)?.site.range()))
    }

    /// The lines that `print` wrote, in order, each with the place of its call.
    pub fn printed(&self) -> &[Diagnostic] {
        &self.printed
    }

    /// Things that are no errors, but that the author may not expect.
    pub fn notices(&self) -> &[Diagnostic] {
        &self.notices
    }

    /// The tempo that `setcps`, `setcpm` or a `perform` form asked for.
    pub fn cycles_per_second(&self) -> Option<f64> {
        self.tempo.map(|tempo| tempo.cycles_per_second)
    }

    /// If this is the notice about that tempo: the beats to a cycle that it advises.
    pub fn advised_beats(&self, notice: &Diagnostic) -> Option<u8> {
        let tempo = self.tempo?;
        if notice.kind != DiagnosticKind::HostTempo || tempo.is_in_beats {
            return None;
        }
        Some(library::tempo_advice(tempo.cycles_per_second).1)
    }

    /// The label of the knob at `index`, from 0, or `None` if the score does not use it. One that was given no label
    /// has the name of the function or variable that takes it, or else an empty one.
    pub fn knob_label(&self, index: usize) -> Option<&str> {
        Some(&self.knobs.get(index)?.as_ref()?.label)
    }

    /// If a slider has the knob at `index`: the position, from 0 to 1, at which it has its written value.
    pub fn slider_start(&self, index: usize) -> Option<f64> {
        Some(self.knobs.get(index)?.as_ref()?.slider?.start())
    }

    /// The number that the score gets from the knob at `index` when that is at `position`, from 0 to 1.
    pub fn knob_value(&self, index: usize, position: f64) -> Option<f64> {
        Some(self.knobs.get(index)?.as_ref()?.value(position))
    }

    /// The MIDI key that `drummap` gave a sound. This does not allocate.
    pub fn drum_key(&self, sound: &str) -> Option<u8> {
        match (Memory { base: &self.arena, top: &self.arena }).get_named(self.drums, sound) {
            pattern::Value::Number(key) => Some(key as u8),
            _ => None,
        }
    }

    /// Puts a fault of this score into words. This allocates.
    pub fn explain(&self, fault: Fault) -> Diagnostic {
        fault.explained(&self.source)
    }
}
