//! Turns a text into a [`Score`].

use std::sync::Arc;
use std::thread;

use super::comps::Comps;
use super::lanes::{self, Lane};
use super::places::Former;
use super::{Score, ScoreId, knobs, memos, pasted, rehearsal, script, tidal};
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
use crate::temporal::{self, Program};
use crate::texts::Texts;
use crate::tidal::{Session, Values, Verdict, verdict};
use crate::tidy::Tidied;

/// Compiles a score: bare mini-notation, Tidal, or Strudel code with temporal functions and comps. A link to strudel.cc
/// stands for the score that it holds.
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
    compile_as(prelude, text, ReadAs::Detected)
}

/// How [`compile_as`] reads a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadAs {
    /// In the language that it seems to be in.
    Detected,
    /// As Tidal, even if it could be something else, as `hush` could.
    Tidal,
    /// As Tidal, and its events have Tidal's own parameters and values. They are for reading, and not for a player.
    TidalValues,
}

/// As [`compile_with`], in a given language.
///
/// # Errors
/// As for [`compile_with`].
pub fn compile_as(prelude: &str, text: &str, read_as: ReadAs) -> Result<Score, Diagnostic> {
    let prelude = tidied(prelude).map_err(|error| Diagnostic { is_in_prelude: true, ..error })?;
    let source = Texts::new(prelude, tidied(text)?);
    on_own_thread(source.text(), || match read_as {
        ReadAs::Detected => compile_detected(&source),
        ReadAs::Tidal => compile_tidal(&source, Values::Players),
        ReadAs::TidalValues => compile_tidal(&source, Values::Tidals),
    })
}

/// A text that does not compile in the language that it seems to be in is tried in the other. So whatever played before
/// Tidal was known still does.
fn compile_detected(source: &Texts) -> Result<Score, Diagnostic> {
    let (decisive, _) = subject(source);
    let as_other = || compile_here(source, Front::Other).map_err(|error| explained(error, source));
    let as_tidal = || compile_tidal(source, Values::Players);
    match verdict(decisive.text()) {
        Verdict::Tidal => as_tidal().or_else(|error| as_other().map_err(|_| error)),
        Verdict::Other => as_other(),
        Verdict::Either => as_other().or_else(|error| {
            let is_prelude = source.score.text().is_empty() && !temporal::has_parts(decisive.text());
            let is_sound = |score: &Score| score.lanes() > 0 || (is_prelude && score.notices.is_empty());
            as_tidal().ok().filter(is_sound).ok_or(error)
        }),
    }
}

/// The text that a compilation is about, and where it starts. The empty score stands for its prelude.
fn subject(source: &Texts) -> (&Tidied, usize) {
    if source.score.text().is_empty() { (&source.prelude, 0) } else { (&source.score, source.score_start()) }
}

fn has_tidal_prelude(source: &Texts) -> bool {
    verdict(source.prelude.text()) == Verdict::Tidal
}

fn compile_tidal(source: &Texts, values: Values) -> Result<Score, Diagnostic> {
    compile_here(source, Front::Tidal(values)).map_err(|error| error.located_in(source))
}

/// The front end that reads a score.
#[derive(Clone, Copy)]
enum Front {
    Tidal(Values),
    /// Strudel's, or that of bare mini-notation.
    Other,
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

impl Front {
    fn parts(self, machine: &mut Machine, source: &Texts, language: Language) -> Result<Parts, Diagnostic> {
        let Self::Tidal(values) = self else {
            let session = Session::of_other(source.score.text());
            return Ok(Parts { session, ..compile_parts(machine, source, language)? });
        };
        let (lanes, session) = tidal::run(machine, source, values)?;
        Ok(Parts { lanes, session, ..Parts::default() })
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
    let has_tidal_prelude = has_tidal_prelude(source);
    if source.score_start() > 0 && !source.score.text().is_empty() && !has_tidal_prelude {
        let alone = Texts::new(source.prelude.clone(), Tidied::default());
        if let Err(error) = compile_here(&alone, Front::Other) {
            return explained(error, &alone);
        }
    }
    let start = source.score_start();
    if error.range.start < start {
        return pasted::advised(error, &source.prelude).located_in(source);
    }
    let in_score = Diagnostic { range: error.range.start - start..error.range.end.saturating_sub(start), ..error };
    tidal::advised(pasted::advised(in_score, &source.score), has_tidal_prelude).moved_by(start).located_in(source)
}

/// What plays in a score.
#[derive(Default)]
struct Parts {
    lanes: Vec<Lane>,
    program: Program,
    book: Option<Arc<Book>>,
    doubts: Doubts,
    session: Session,
}

fn compile_here(source: &Texts, front: Front) -> Result<Score, Diagnostic> {
    let text = source.text();
    let nothing = Arena::growing(0);
    let inputs = Inputs::default();
    let mut scratch = Scratch::growing(Budget::COMPILE);
    let mut effects = Effects::default();
    let mut machine = Machine::new(&nothing, &mut scratch, &inputs, Some(&mut effects));
    let language = match front {
        Front::Tidal(_) => Language::Tidal,
        Front::Other => other_language(source),
    };
    let Parts { mut lanes, program, book, doubts, session } = front.parts(&mut machine, source, language)?;
    if let Some(extra) = lanes.get(LANES) {
        return Err(Diagnostic::new(extra.site, format!("a score can have at most {LANES} lanes")));
    }

    for (place, lane) in lanes.iter_mut().enumerate() {
        lane.place = place;
    }
    memos::work_out(&mut machine, &mut lanes).map_err(|problem| machine.explain(problem))?;

    let mut arena = scratch.arena;
    let (knobs, sliders) = knobs::assign(text, language, &mut arena, &mut effects);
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
        notices: all_notices(told.notices, tempo, source, language),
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
        session,
    })
}

fn other_language(source: &Texts) -> Language {
    let usage_of = |name: &str| usage_among(&analyse(source.prelude.text()).definitions(), name);
    Language::unless_tidal(&source.score, &comp::forms(source.score.text())).after_prelude(&source.score, usage_of)
}

/// The forms come first, since the script can perform their comps. Then the script runs, and then the processes are
/// compiled, since they can read its constants. Of bare mini-notation, only its prelude is code.
fn compile_parts(machine: &mut Machine, source: &Texts, language: Language) -> Result<Parts, Diagnostic> {
    let start = source.score_start();
    let mut forms = comp::forms(source.prelude.text());
    let mut code = source.text();
    let without_prelude;
    if start > 0 && !source.score.text().is_empty() && has_tidal_prelude(source) {
        without_prelude = " ".repeat(start) + source.score.text();
        code = &without_prelude;
        forms.clear();
    }
    match language {
        Language::Notation if start == 0 => {
            return Ok(Parts { lanes: lanes::of_notation(machine, source)?, ..Parts::default() });
        }
        Language::Notation => code = code.get(..start).unwrap_or_default(),
        Language::Strudel | Language::Tidal => {
            forms.extend(comp::forms(source.score.text()).into_iter().map(|form| form.start + start..form.end + start));
        }
    }
    let comps = Comps::compile(machine, code, &forms)?;
    let script::Compiled { program, doubts } = script::run(machine, &comps, source)?;
    let performed = comps.statements(machine, source).map_err(|problem| machine.explain(problem))?;
    let mut lanes = match language {
        Language::Notation => lanes::of_notation(machine, source)?,
        Language::Strudel | Language::Tidal => {
            lanes::of_script(machine, performed).map_err(|problem| machine.explain(problem))?
        }
    };
    lanes::transform(machine, &mut lanes).map_err(|problem| machine.explain(problem))?;
    let performances = machine.effects().map(|effects| effects.performances.as_slice()).unwrap_or_default();
    let book = comps.finish(performances, &lanes)?;
    Ok(Parts { lanes, program, book, doubts, ..Parts::default() })
}

/// Adds the notices about the score as a whole, and puts all of them in the order of the text.
fn all_notices(
    mut notices: Vec<Diagnostic>,
    tempo: Option<Tempo>,
    source: &Texts,
    language: Language,
) -> Vec<Diagnostic> {
    if let Some(tempo) = tempo {
        notices.push(tempo_notice(tempo));
    }
    if language != Language::Tidal {
        let (text, start) = subject(source);
        notices.extend(pasted::notices(text).into_iter().map(|notice| notice.moved_by(start)));
    }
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
