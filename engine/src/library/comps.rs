//! Comps as patterns.

use super::tonal::scale_bits;
use super::{Declaration, Form};
use crate::pattern::{Args, Event, Function, List, Live, Machine, Node, Outcome, Pattern, Problem, Value, Wanted};
use crate::pitch::Note;

pub(super) const FUNCTIONS: &[Declaration] = &[Declaration {
    names: &["perform"],
    parameters: &["comp", "scale?"],
    doc: "A comp as a pattern of `note`, `velocity` and `midichan`. \
        Degree 0 is C4 or the scale's tonic, as in `'D3:minor'`.",
    example: r#"(define (climb) (after (literal 1 "0 2") (tra 1 climb))); $: perform(climb, 'dorian').s("triangle")"#,
    form: Form::Source(perform),
}];

const MIDDLE_C: f64 = 60.0;
/// A bit for each semitone above the tonic, with the tonic lowest.
const MAJOR: u16 = 0b1010_1011_0101;

/// What a comp's name stands for in pattern code. As in a form, calling a rule gives the same comp.
pub(crate) fn comp_value(machine: &mut Machine, name: &str) -> Outcome<Value> {
    let name = Value::Text(machine.text(name)?);
    machine.closure(Function::capturing(name, |machine, function, arguments| match arguments.len() {
        0 => machine.closure(*function),
        given => Err(Problem::arguments(0..=0, given, "")),
    }))
}

fn perform(machine: &mut Machine, arguments: List) -> Outcome<Pattern> {
    let comp = machine.plain(machine.memory().item(arguments, 0));
    let (_, scale) = arguments.split_at(1);
    let name = match machine.function(comp) {
        Ok(function) => function.captured,
        Err(_) => comp,
    };
    let Value::Text(name) = name else {
        return Err(Problem::expected(Wanted::CompName, comp));
    };
    let index = machine.add_performance(name)?;
    if scale.len() == 0 {
        return performance(machine, index, None);
    }
    let degrees = machine.node(Node::Live(Live::Performance(index)))?;
    machine.lift(in_named_scale, scale, degrees)
}

/// The pattern of one of the score's performances, in a scale of these pitch classes.
pub(crate) fn performance(machine: &mut Machine, index: u8, bits: Option<u16>) -> Outcome<Pattern> {
    let degrees = machine.node(Node::Live(Live::Performance(index)))?;
    in_scale(machine, MIDDLE_C, bits.unwrap_or(MAJOR), degrees)
}

fn in_named_scale(machine: &mut Machine, name: Args, degrees: Pattern) -> Outcome<Pattern> {
    const UNKNOWN: Problem = Problem::Invalid("this is no scale; write a kind such as `dorian`, or `D3:minor`");
    /// The steps that looking through the table of scales costs.
    const SEARCH_COST: usize = 32;
    let words = Args::spread(name.get(machine, 0)).to_list(machine)?;
    let name = machine.compose(|machine| machine.write_joined(words, |machine| machine.write(format_args!(" "))))?;
    machine.spend(SEARCH_COST)?;
    let name = machine.memory().word(name);
    let (tonic, kind) = if let Some((first, kind)) = name.split_once([' ', ':'])
        && let Some(tonic) = Note::parse(first)
    {
        (tonic.in_octave(4).number(), kind)
    } else {
        (MIDDLE_C, name)
    };
    in_scale(machine, tonic, scale_bits(kind).ok_or(UNKNOWN)?, degrees)
}

/// Degree 0 is the first note of the scale from `tonic` up. `bits` are semitones above that.
fn in_scale(machine: &mut Machine, tonic: f64, bits: u16, degrees: Pattern) -> Outcome<Pattern> {
    let scale = Value::List(machine.list_of(&[Value::Number(tonic), Value::Number(bits.into())])?);
    machine.map_events(degrees, scale, |machine, scale, event| {
        let scale = Args::spread(scale);
        let controls = event.value.as_record().unwrap_or_default();
        let tonic = scale.number(machine, 0)?;
        let bits = scale.number(machine, 1)? as u16;
        let degree = (machine.named_number(controls, "note", 0.0)? + 0.5).floor();
        let count = bits.count_ones().into();
        let step = (0..12u8).filter(|semitones| (bits >> semitones) & 1 == 1).nth(degree.rem_euclid(count) as usize);
        let note = tonic + 12.0 * degree.div_euclid(count) + f64::from(step.unwrap_or_default());
        let value = Value::Record(machine.with_named(controls, "note", Value::Number(note))?);
        let is_midi_key = (0.0..=127.0).contains(&note);
        Ok(is_midi_key.then_some(Event { value, ..event }))
    })
}
