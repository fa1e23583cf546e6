//! Turns a text into a [`Score`].

use std::sync::Arc;
use std::thread;

use super::comps::Comps;
use super::lanes::{self, Lane};
use super::places::Former;
use super::{Score, ScoreId, haskell, knobs, memos, pasted, rehearsal, script};
use crate::analysis::{analyse, usage_among};
use crate::comp::{self, Book};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Severity, Site};
use crate::effects::{Effects, Tempo};
use crate::language::Language;
use crate::library;
use crate::limits::{Budget, LANES, SCORE_BYTES};
use crate::link::linked_score;
use crate::pattern::{self, Arena, Inputs, Machine, Scratch};
use crate::sample_call;
use crate::script::Doubts;
use crate::temporal::Program;
use crate::texts::Texts;
use crate::tidy::Tidied;

/// Compiles a score: bare mini-notation, or Strudel code, temporal functions and comps. A link to strudel.cc stands for
/// the score that it holds.
///
/// # Errors
/// The first mistake in the text. A score that never ends, or nests too deeply for a stack, is one.
pub fn compile(text: &str) -> Result<Score, Diagnostic> {
    compile_with("", text)
}

/// Compiles a score after a prelude: code whose definitions the score can use, or hide with its own.
///
/// The notices and printed lines of the prelude's own top level come only with the empty score.
///
/// ```
/// let score = rockpool_engine::compile_with("const riff = note(\"c e\")", "riff.fast(2)")?;
/// assert_eq!(score.lanes(), 1);
/// # Ok::<(), rockpool_engine::Diagnostic>(())
/// ```
///
/// # Errors
/// As for [`compile`]. [`Diagnostic::is_in_prelude`] says which text has the mistake.
pub fn compile_with(prelude: &str, text: &str) -> Result<Score, Diagnostic> {
    let prelude = tidied(prelude).map_err(|error| Diagnostic { is_in_prelude: true, ..error })?;
    let source = Texts::new(prelude, tidied(text)?);
    on_own_thread(source.text(), || compile_here(&source).map_err(|error| explained(error, &source)))
}

fn tidied(text: &str) -> Result<Tidied, Diagnostic> {
    if text.len() > SCORE_BYTES {
        let end = text.floor_char_boundary(SCORE_BYTES);
        let kept = Tidied::new(text.get(..end).unwrap_or_default());
        let error = Diagnostic::new(Site::new(end..end), "a score can be at most 512 KiB long, and would end here");
        return Err(error.located_in(&Texts::new(Tidied::default(), kept)));
    }
    match linked_score(text) {
        Some(score) => Ok(Tidied::linked(text, &score?)),
        None => Ok(Tidied::new(text)),
    }
}

/// Does some work on a thread whose stack is large enough for the text. A panic there is an error here.
fn on_own_thread<T: Send>(text: &str, work: impl FnOnce() -> Result<T, Diagnostic> + Send) -> Result<T, Diagnostic> {
    let failure = |message: &str| {
        Diagnostic::new(Site::default(), message).of_kind(DiagnosticKind::CompilerFailure).located_in(&Texts::default())
    };
    thread::scope(|scope| {
        let builder = thread::Builder::new().name("rockpool-compile".to_owned()).stack_size(stack_for(text));
        let worker = builder.spawn_scoped(scope, work);
        let worker = worker.map_err(|error| failure(&format!("the compiler could not start: {error}")))?;
        worker.join().unwrap_or_else(|_| Err(failure("the compiler failed on this score; please report it")))
    })
}

/// JavaScript nests without brackets too, as in `a => b => ...`, and its parser recurses with no limit. So the stack
/// has room for a level at every token. Only the pages that get used take memory.
fn stack_for(text: &str) -> usize {
    const BASE_BYTES: usize = 16 << 20;
    const LEVEL_BYTES: usize = 4 << 10;
    let words = text.split_whitespace().count();
    let signs = text.bytes().filter(u8::is_ascii_punctuation).count();
    BASE_BYTES + LEVEL_BYTES * (words + signs)
}

/// The error that the author can best act on, at its place in the written text.
fn explained(error: Diagnostic, source: &Texts) -> Diagnostic {
    // A mistake of the prelude's, such as a definition that never ends, can show in the score.
    if source.score_start() > 0 && !source.score.text().is_empty() {
        let alone = Texts::new(source.prelude.clone(), Tidied::default());
        if let Err(error) = compile_here(&alone) {
            return explained(error, &alone);
        }
    }
    let start = source.score_start();
    if error.range.start < start {
        return pasted::advised(error, &source.prelude).located_in(source);
    }
    // A better error, if the text is in Tidal's syntax or was damaged on its way here.
    let compiles = |text: &str| compile_here(&Texts::new(source.prelude.clone(), Tidied::new(text))).is_ok();
    let in_score = Diagnostic { range: error.range.start - start..error.range.end.saturating_sub(start), ..error };
    let better =
        haskell::error(source.score.text(), compiles).unwrap_or_else(|| pasted::advised(in_score, &source.score));
    better.moved_by(start).located_in(source)
}

/// What plays in a score.
#[derive(Default)]
struct Parts {
    lanes: Vec<Lane>,
    program: Program,
    book: Option<Arc<Book>>,
    doubts: Doubts,
}

fn compile_here(source: &Texts) -> Result<Score, Diagnostic> {
    let text = source.text();
    let nothing = Arena::growing(0);
    let inputs = Inputs::default();
    let mut scratch = Scratch::growing(Budget::COMPILE);
    let mut effects = Effects::default();
    let mut machine = Machine::new(&nothing, &mut scratch, &inputs, Some(&mut effects));
    let usage_of = |name: &str| usage_among(&analyse(source.prelude.text()).definitions(), name);
    let language = Language::of_tidied(&source.score, &comp::forms(source.score.text()));
    let language = language.after_prelude(&source.score, usage_of);
    let Parts { mut lanes, program, book, doubts } = compile_parts(&mut machine, source, language)?;
    if let Some(extra) = lanes.get(LANES) {
        return Err(Diagnostic::new(extra.site, format!("a score can have at most {LANES} lanes")));
    }

    for (place, lane) in lanes.iter_mut().enumerate() {
        lane.place = place;
    }
    memos::work_out(&mut machine, &mut lanes).map_err(|problem| machine.explain(problem))?;

    let mut arena = scratch.arena;
    let (knobs, sliders) = knobs::assign(text, &mut arena, &mut effects);
    let is_thorough = effects.has_changes || book.is_some();
    if !is_thorough {
        pattern::find_grids(&mut arena);
    }
    if effects.moves_events {
        rehearsal::measure_reaches(&arena, &mut lanes);
    }

    let Effects { notices, printed, sample_calls, tempo, drums, gain_curve, drawings, needs_rehearsal, .. } = effects;
    // Only its words are kept of a rehearsal, and not a tempo or a drawing that a function of it might ask for.
    let mut told = Effects { notices, printed, ..Effects::default() };
    if needs_rehearsal {
        rehearsal::check_names(&arena, &lanes, &doubts)?;
        rehearsal::rehearse(&arena, &lanes, &mut told);
    }
    Ok(Score {
        id: ScoreId::next(),
        source: source.clone(),
        language,
        arena,
        lanes,
        notices: all_notices(told.notices, tempo, source),
        printed: told.printed.into_iter().map(|line| line.located_in(source)).collect(),
        sample_calls_key: sample_call::key_of(&sample_calls),
        sample_calls: sample_calls.into_iter().map(|call| call.located_in(source)).collect(),
        tempo,
        knobs,
        sliders,
        former: Former::default(),
        drums,
        midi_maps: effects.midi_maps,
        gain_curve,
        control_calls: effects.control_calls,
        program,
        book,
        drawings,
        is_thorough,
    })
}

/// The forms come first, since the script can perform their comps. Then the script runs, and then the processes are
/// compiled, since they can read its constants. Of bare mini-notation, only its prelude is code.
fn compile_parts(machine: &mut Machine, source: &Texts, language: Language) -> Result<Parts, Diagnostic> {
    let start = source.score_start();
    let mut forms = comp::forms(source.prelude.text());
    let mut code = source.text();
    match language {
        Language::Notation if start == 0 => {
            return Ok(Parts { lanes: lanes::of_notation(machine, source)?, ..Parts::default() });
        }
        Language::Notation => code = code.get(..start).unwrap_or_default(),
        Language::Strudel => {
            forms.extend(comp::forms(source.score.text()).into_iter().map(|form| form.start + start..form.end + start));
        }
    }
    let comps = Comps::compile(machine, code, &forms)?;
    let script::Compiled { program, doubts } = script::run(machine, &comps, source)?;
    let performed = comps.statements(machine, source).map_err(|problem| machine.explain(problem))?;
    let mut lanes = match language {
        Language::Notation => lanes::of_notation(machine, source)?,
        Language::Strudel => lanes::of_script(machine, performed).map_err(|problem| machine.explain(problem))?,
    };
    lanes::transform(machine, &mut lanes).map_err(|problem| machine.explain(problem))?;
    let performances = machine.effects().map(|effects| effects.performances.as_slice()).unwrap_or_default();
    let book = comps.finish(performances, &lanes)?;
    Ok(Parts { lanes, program, book, doubts })
}

/// Adds the notices about the score as a whole, and puts all of them in the order of the text.
fn all_notices(mut notices: Vec<Diagnostic>, tempo: Option<Tempo>, source: &Texts) -> Vec<Diagnostic> {
    if let Some(tempo) = tempo {
        notices.push(tempo_notice(tempo));
    }
    if source.score.text().is_empty() {
        notices.extend(pasted::notices(&source.prelude));
    }
    notices.extend(pasted::notices(&source.score).into_iter().map(|notice| notice.moved_by(source.score_start())));
    notices.sort_by_key(|notice| notice.range.start);
    notices.into_iter().map(|notice| notice.with_severity(Severity::Notice).located_in(source)).collect()
}

fn tempo_notice(tempo: Tempo) -> Diagnostic {
    let advice = if tempo.is_in_beats {
        // A cycle has four beats, and the tempo is shown to two places.
        let beats_per_minute = (tempo.cycles_per_second * 24_000.0).round() / 100.0;
        format!("set the host to {beats_per_minute} BPM")
    } else {
        library::tempo_advice(tempo.cycles_per_second).text
    };
    let notice = Diagnostic::new(tempo.site, "in a DAW the host owns the tempo").of_kind(DiagnosticKind::HostTempo);
    notice.with_help(format!("for this speed {advice}"))
}
