//! Chooses the notes of a chord: by an anchor for `voicing`, or by the chord before for `voicings`.

use super::dictionary::{Dictionary, Shape, Shapes};
use super::spelling::{anchor_key, note_name};
use super::voicing_table::KeyRange;
use crate::library::numbers::modulo;
use crate::pattern::{Event, Machine, Outcome, Pattern, Record, Value};
use crate::pitch::Note;
use crate::time::Span;

/// `voicings` leads each chord on from the one before, and starts afresh after this many cycles. So any cycle can be
/// played without all of those before it.
const PHRASE_CYCLES: i64 = 16;

/// C5.
const DEFAULT_ANCHOR: f64 = 72.0;

/// The octave of an anchor that names none.
const ANCHOR_OCTAVE: i32 = 4;

/// A symbol such as `F#m7`, taken apart.
pub(super) struct ChordSymbol<'a> {
    pub root: Note,
    kind: &'a str,
}

impl<'a> ChordSymbol<'a> {
    /// The text of a plain value, or of its `chord` control.
    pub fn written_in(machine: &'a Machine, value: Value) -> Option<&'a str> {
        match value {
            Value::Record(controls) => machine.word_of(machine.peek(controls, "chord")),
            plain => machine.word_of(plain),
        }
    }

    /// A bass note after a slash is left out.
    pub fn parse(symbol: &'a str) -> Option<Self> {
        let after_root = symbol.get(1..)?.trim_start_matches(['#', 'b']);
        let root = Note::parse(symbol.strip_suffix(after_root)?)?;
        let kind = after_root.split('/').next()?;
        Some(Self { root, kind })
    }
}

/// A chord as a dictionary has it.
struct Chord {
    /// Semitones above C.
    root: f64,
    shapes: Shapes,
}

impl Chord {
    /// A chord that the dictionary lacks is a rest, and gives a notice.
    fn look_up(machine: &mut Machine, dictionary: &Dictionary, value: Value) -> Option<Self> {
        if let Some(written) = ChordSymbol::written_in(machine, value)
            && written.starts_with(char::is_uppercase)
            && let Some(symbol) = ChordSymbol::parse(written)
            && let Some(shapes) = dictionary.shapes(machine, symbol.kind)
        {
            return Some(Self { root: modulo(symbol.root.number(), 12.0), shapes });
        }
        if machine.effects().is_some() {
            const HELP: &str = "a chord is a capital letter and a kind, as in `C`, `Am7` or `Bb^7`; \
                `rockpool doc voicing` lists the kinds";
            let written = ChordSymbol::written_in(machine, value).unwrap_or("?");
            let message = format!("the dictionary has no chord `{written}`, so it is a rest");
            machine.notice(&message, HELP);
        }
        None
    }
}

/// How `voicing` places a chord by its anchor.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    /// The shape whose top note is nearest below the anchor, or on it.
    Below,
    /// Like `Below`, without the anchor's own note.
    Duck,
    /// Like `Below`, for the bottom note.
    Above,
    /// Like `Above`, and always the first shape.
    Root,
}

impl Mode {
    fn of(machine: &Machine, control: Value) -> Option<Self> {
        if control.is_nullish() {
            return Some(Self::Below);
        }
        match machine.word_of(control)? {
            "below" => Some(Self::Below),
            "duck" => Some(Self::Duck),
            "above" => Some(Self::Above),
            "root" => Some(Self::Root),
            _ => None,
        }
    }

    /// The note of a shape that is placed by the anchor.
    fn edge(self, shape: &Shape) -> f64 {
        match self {
            Self::Below | Self::Duck => shape.top(),
            Self::Above | Self::Root => shape.bottom(),
        }
    }
}

/// Emits the notes of one chord's event.
pub(super) fn voicing(machine: &mut Machine, event: &Event) -> Outcome<()> {
    let controls = event.value.as_record().unwrap_or_default();
    let name = machine.named(controls, "dictionary")?;
    let dictionary = Dictionary::find(machine, name)?;
    let Some(chord) = Chord::look_up(machine, &dictionary, event.value) else { return Ok(()) };
    let anchor = match machine.named(controls, "anchor")?.given() {
        Some(given) => anchor_key(machine, given, ANCHOR_OCTAVE)?,
        None => DEFAULT_ANCHOR,
    };
    let mode = machine.named(controls, "mode")?;
    let Some(mode) = Mode::of(machine, mode) else {
        machine.notice(
            "this `mode` is unknown, so its chords are rests",
            "the modes are `below`, `duck`, `above` and `root`",
        );
        return Ok(());
    };
    let shape = anchored(machine, &chord, mode, anchor, controls)?;
    let mut keys = shape.steps().iter().copied().filter(|key| mode != Mode::Duck || *key != anchor);
    let others = machine.without(controls, &["dictionary", "chord", "anchor", "offset", "mode", "n", "octaves"])?;

    let Some(index) = machine.named(controls, "n")?.given() else {
        for key in keys {
            let note = note_name(machine, key)?;
            emit_note(machine, event, note, others)?;
        }
        return Ok(());
    };
    let index = machine.number(index)?;
    let count = keys.clone().count() as f64;
    let climbed = (index / count).floor() * machine.named_number(controls, "octaves", 1.0)? * 12.0;
    match keys.nth(modulo(index, count) as usize) {
        Some(key) => emit_note(machine, event, Value::Number(key + climbed), others),
        None => Ok(()),
    }
}

/// The shape that the mode and the `offset` control choose, as MIDI keys.
fn anchored(machine: &mut Machine, chord: &Chord, mode: Mode, anchor: f64, controls: Record) -> Outcome<Shape> {
    // How far below the anchor the shape's edge has to be.
    let gap = |shape: &Shape| modulo(anchor - mode.edge(shape) - chord.root, 12.0);
    let candidates = if mode == Mode::Root { 1 } else { chord.shapes.len() };
    let mut nearest = 0;
    let mut least_gap = f64::INFINITY;
    for index in 0..candidates {
        let gap = gap(&chord.shapes.get(machine, index)?);
        if gap < least_gap {
            nearest = index;
            least_gap = gap;
        }
    }
    let offset = machine.named_number(controls, "offset", 0.0)?;
    let count = chord.shapes.len() as f64;
    let shape = chord.shapes.get(machine, modulo(nearest as f64 + offset, count) as usize)?;
    Ok(shape.raised(anchor - gap(&shape) - mode.edge(&shape) + (offset / count).ceil() * 12.0))
}

fn emit_note(machine: &mut Machine, chord: &Event, note: Value, other_controls: Record) -> Outcome<()> {
    let own = machine.with_named(Record::EMPTY, "note", note)?;
    let controls = machine.overridden(own, other_controls)?;
    machine.emit(Event { value: Value::Record(controls), ..*chord })
}

/// The shape inside the dictionary's range whose top is nearest to `top`, or without a `top`, the first. It is empty if
/// the chord has no such shape.
fn nearest_shape(machine: &mut Machine, dictionary: &Dictionary, chord: Value, top: Option<f64>) -> Outcome<Shape> {
    let Some(Chord { root, shapes }) = Chord::look_up(machine, dictionary, chord) else { return Ok(Shape::default()) };
    let KeyRange { lowest, highest } = dictionary.range;
    let distance = |shape: &Shape| top.map_or(0.0, |top| (shape.top() - top).abs());
    let mut nearest: Option<Shape> = None;
    for index in 0..shapes.len() {
        let shape = shapes.get(machine, index)?;
        let mut shape = shape.raised(lowest + modulo(root + shape.bottom() - lowest, 12.0) - shape.bottom());
        while shape.top() <= highest {
            machine.spend(1)?;
            let is_beaten = nearest.is_some_and(|nearest| distance(&nearest) <= distance(&shape));
            if !is_beaten {
                nearest = Some(shape);
            }
            shape = shape.raised(12.0);
        }
    }
    Ok(nearest.unwrap_or_default())
}

/// The query of `voicings`, for the dictionary of this name.
pub(super) fn voice_leading(machine: &mut Machine, chords: Pattern, name: Value, span: Span) -> Outcome<()> {
    let dictionary = Dictionary::find(machine, name)?;
    let site = machine.site;
    machine.expand(chords, &span, |machine, chord| {
        let mark = machine.mark();
        let onset = chord.whole_or_part().begin;
        let phrase_start = onset.cycle().div_euclid(PHRASE_CYCLES) * PHRASE_CYCLES;
        machine.query(chords, Span::new(phrase_start.into(), onset))?;
        machine.sort_events(mark)?;
        machine.site = site;
        let mut top = None;
        let mut last = Value::Dropped;
        for index in mark..machine.mark() {
            let Some(earlier) = machine.event(index) else { break };
            // A chord that is repeated keeps its shape.
            if !earlier.has_onset() || earlier.value == last {
                continue;
            }
            last = earlier.value;
            // As in Strudel, the chord after one that has no shape is as low as it can be.
            top = Some(nearest_shape(machine, &dictionary, earlier.value, top)?.top());
        }
        machine.discard(mark);
        let shape = nearest_shape(machine, &dictionary, chord.value, top)?;
        for key in shape.steps() {
            let value = note_name(machine, *key)?;
            machine.emit(Event { value, ..*chord })?;
        }
        Ok(())
    })
}
