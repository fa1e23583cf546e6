//! What depends on the cycle at which its block was launched: transitions, `once` and `trigger`.
//!
//! Each is a pattern that asks for that cycle when it is queried. Once the song has jumped, or if the block was never
//! launched while the song played, there is none. A transition is then over, and a trigger moves nothing.

use super::Parameter::{Any, Text};
use super::lane_patterns::{lane_name, lane_pattern};
use super::parts::{Starting, Way, adjust, adjusted, several, starting};
use super::signals::fade_in;
use super::{Declaration, FUNCTION, Form, PATTERN, Parameters, declare};
use crate::pattern::{Args, Body, Event, Function, Grid, Join, Machine, Outcome, Pattern, Source, Value};
use crate::tidal::chance::draw_at;
use crate::tidal::evaluate::apply;
use crate::tidal::stage::Stage;
use crate::tidal::words;
use crate::time::{Span, Time};

const PLAIN: Parameters = &[Text("lane"), PATTERN];
const TIMED: Parameters = &[Text("lane"), Any("cycles"), PATTERN];

pub(super) const FUNCTIONS: &[Declaration] = &[
    declare(
        &["xfade"],
        PLAIN,
        "Fades a lane over to a new pattern in 4 cycles.",
        r#"xfade 1 $ s "hh*8""#,
        Form::Action(|stage, machine, _, given| begin(stage, machine, given, 4.0, Transition::Crossfade)),
    ),
    declare(
        &["xfadeIn"],
        TIMED,
        "Fades a lane over to a new pattern in so many cycles.",
        r#"xfadeIn 1 8 $ s "hh*8""#,
        Form::Action(|stage, machine, _, given| timed(stage, machine, given, Transition::Crossfade)),
    ),
    declare(
        &["clutch"],
        PLAIN,
        "Over 2 cycles, drops ever more of a lane's events and plays ever more of the new pattern's.",
        r#"clutch 1 $ s "hh*8""#,
        Form::Action(|stage, machine, _, given| begin(stage, machine, given, 2.0, Transition::Clutch)),
    ),
    declare(
        &["clutchIn"],
        TIMED,
        "`clutch` over so many cycles.",
        r#"clutchIn 1 8 $ s "hh*8""#,
        Form::Action(|stage, machine, _, given| timed(stage, machine, given, Transition::Clutch)),
    ),
    declare(
        &["interpolate"],
        PLAIN,
        "Over 4 cycles, moves a lane's parameters from their old values to the new pattern's.",
        r#"interpolate 1 $ s "hh*8" # lpf 800"#,
        Form::Action(|stage, machine, _, given| begin(stage, machine, given, 4.0, Transition::Interpolate)),
    ),
    declare(
        &["interpolateIn"],
        TIMED,
        "`interpolate` over so many cycles.",
        r#"interpolateIn 1 8 $ s "hh*8" # lpf 800"#,
        Form::Action(|stage, machine, _, given| timed(stage, machine, given, Transition::Interpolate)),
    ),
    declare(
        &["anticipate"],
        PLAIN,
        "Builds a lane up with echoes for 8 cycles, and then drops the new pattern.",
        r#"anticipate 1 $ s "bd*4""#,
        Form::Action(|stage, machine, _, given| begin(stage, machine, given, 8.0, Transition::Anticipate)),
    ),
    declare(
        &["anticipateIn"],
        TIMED,
        "`anticipate` over so many cycles.",
        r#"anticipateIn 1 4 $ s "bd*4""#,
        Form::Action(|stage, machine, _, given| timed(stage, machine, given, Transition::Anticipate)),
    ),
    declare(
        &["jump"],
        PLAIN,
        "Changes a lane's pattern at once.",
        r#"jump 1 $ s "bd*4""#,
        Form::Action(|stage, machine, _, given| begin(stage, machine, given, 0.0, Transition::Jump)),
    ),
    declare(
        &["jumpIn"],
        TIMED,
        "Changes a lane's pattern after so many cycles.",
        r#"jumpIn 1 2 $ s "bd*4""#,
        Form::Action(|stage, machine, _, given| timed(stage, machine, given, Transition::Jump)),
    ),
    declare(
        &["jumpIn'"],
        TIMED,
        "Changes a lane's pattern so many cycles after the next one begins.",
        r#"jumpIn' 1 2 $ s "bd*4""#,
        Form::Action(|stage, machine, _, given| timed(stage, machine, given, Transition::JumpFromNextCycle)),
    ),
    declare(
        &["jumpMod"],
        TIMED,
        "Changes a lane's pattern at the next cycle whose number is a multiple of this one.",
        r#"jumpMod 1 4 $ s "bd*4""#,
        Form::Action(|stage, machine, _, given| timed(stage, machine, given, Transition::JumpAtMultiple)),
    ),
    declare(
        &["wait"],
        TIMED,
        "Silences a lane for so many cycles, and then plays the new pattern.",
        r#"wait 1 2 $ s "bd*4""#,
        Form::Action(|stage, machine, _, given| timed(stage, machine, given, Transition::Wait)),
    ),
    declare(
        &["histpan"],
        &[Text("lane"), Any("count"), PATTERN],
        "Plays so many of a lane's latest patterns at once, with the newest on the left.",
        r#"histpan 1 3 $ s "bd sd""#,
        Form::Action(histpan),
    ),
    declare(
        &["trigger"],
        &[PATTERN],
        "Starts a pattern's cycle 0 at its launch.",
        r#"d1 $ trigger $ s "<bd sd cp>""#,
        Form::Value(|machine, given| plain_trigger(machine, Value::Null, given)),
    ),
    declare(
        &["qtrigger", "qt", "ctrigger"],
        &[PATTERN],
        "Starts a pattern's cycle 0 with the first whole cycle from its launch.",
        r#"d1 $ qtrigger $ s "<bd sd cp>""#,
        Form::Value(|machine, given| plain_trigger(machine, Value::Number(1.0), given)),
    ),
    declare(
        &["rtrigger", "ftrigger"],
        &[PATTERN],
        "Starts a pattern's cycle 0 with the cycle that is nearest to its launch, or for `ftrigger` the one that it is in.",
        r#"d1 $ ftrigger $ s "<bd sd cp>""#,
        Form::Varied(|machine, name, given| {
            let rounding =
                super::value(machine, if name == 0 { "round" } else { "floor" }).unwrap_or(Ok(Value::Null))?;
            plain_trigger(machine, rounding, given)
        }),
    ),
    declare(
        &["mtrigger", "mt"],
        &[super::Parameter::Number("cycles"), PATTERN],
        "Starts a pattern's cycle 0 at the next multiple of so many cycles.",
        r#"d1 $ mtrigger 4 $ s "<bd sd cp>""#,
        Form::Change(|machine, given, pattern| triggered(machine, given.get(machine, 0), pattern)),
    ),
    declare(
        &["triggerWith"],
        &[FUNCTION, PATTERN],
        "Starts a pattern's cycle 0 at what the function makes of its launch's cycle.",
        r#"d1 $ triggerWith (+ 1) $ s "<bd sd cp>""#,
        Form::Change(|machine, given, pattern| triggered(machine, given.get(machine, 0), pattern)),
    ),
];

/// A transition that is under way.
#[derive(Clone, Copy)]
struct Passage {
    old: Pattern,
    new: Pattern,
    start: Time,
    cycles: Time,
}

#[derive(Clone, Copy, PartialEq)]
enum Transition {
    Crossfade,
    Clutch,
    Interpolate,
    Anticipate,
    Jump,
    JumpFromNextCycle,
    JumpAtMultiple,
    Wait,
}

impl Transition {
    const ALL: [Self; 8] = [
        Self::Crossfade,
        Self::Clutch,
        Self::Interpolate,
        Self::Anticipate,
        Self::Jump,
        Self::JumpFromNextCycle,
        Self::JumpAtMultiple,
        Self::Wait,
    ];

    fn pattern(self, machine: &mut Machine, passage: Passage) -> Outcome<Pattern> {
        let Passage { old, start, cycles, .. } = passage;
        match self {
            Self::Crossfade => passage.blend(machine, crossfade),
            Self::Clutch => passage.blend(machine, clutch),
            Self::Interpolate => interpolate(machine, passage),
            Self::Anticipate => anticipate(machine, passage),
            Self::Jump => passage.until(machine, passage.end(), old),
            Self::JumpFromNextCycle => passage.until(machine, next_multiple(start, Time::ONE) + cycles, old),
            Self::JumpAtMultiple => passage.until(machine, next_multiple(start, cycles), old),
            Self::Wait => machine.silence().and_then(|nothing| passage.until(machine, passage.end(), nothing)),
        }
    }
}

/// A pattern that `body` makes anew for each query. It captures the number of the present evaluation, and then `held`.
fn from_launch(machine: &mut Machine, grid: Grid, held: Args, body: Body) -> Outcome<Pattern> {
    let evaluation = machine.settings().evaluation;
    if let Some(effects) = machine.effects() {
        effects.timed_evaluations.insert(evaluation);
    }
    let held = machine.joined(Args::One(Value::Number(evaluation.into())), held)?;
    let now = machine.time_signal()?;
    machine.bind_on(grid, Join::Inner, now, Function::capturing(Value::List(held), body))
}

fn launch_of(machine: &Machine, function: &Function) -> Outcome<Option<Time>> {
    Ok(machine.launch_of(function.captures().count(machine, 0)? as u32))
}

/// In a text that was not evaluated block by block, it plays in cycle 0.
pub(super) fn once(machine: &mut Machine, pattern: Pattern) -> Outcome<Pattern> {
    let first_cycle = starting(machine, Starting::During, Span::new(Time::ZERO, Time::ONE), pattern)?;
    if machine.settings().evaluation == 0 {
        return Ok(first_cycle);
    }
    from_launch(machine, Grid::UNKNOWN, Args::One(Value::Pattern(first_cycle)), |machine, function, now| {
        let now = now.number(machine, 0)?;
        let Some(start) = launch_of(machine, function)?.filter(|start| now < start.to_f64() + 1.0) else {
            return Ok(Value::Null);
        };
        let first_cycle = function.captures().pattern(machine, 1)?;
        machine.late(start, first_cycle).map(Value::Pattern)
    })
}

/// Before Tidal 1.9 the number of the lane came first, and that is passed over.
fn plain_trigger(machine: &mut Machine, rounding: Value, given: Args) -> Outcome<Value> {
    if matches!(machine.constant(given.get(machine, 0)), Some((Value::Number(_), Source(None)))) {
        return machine.closure(Function::capturing(rounding, |machine, function, given| {
            let pattern = words::pattern(machine, given.get(machine, 0))?;
            triggered(machine, function.captured, pattern).map(Value::Pattern)
        }));
    }
    let pattern = given.pattern(machine, 0)?;
    triggered(machine, rounding, pattern).map(Value::Pattern)
}

/// `rounding` is a function of the launch's cycle, or the cycles that it is rounded up to a multiple of, or none.
fn triggered(machine: &mut Machine, rounding: Value, pattern: Pattern) -> Outcome<Pattern> {
    if machine.settings().evaluation == 0 {
        return Ok(pattern);
    }
    from_launch(machine, Grid::UNKNOWN, Args::Two(rounding, Value::Pattern(pattern)), |machine, function, _| {
        let held = function.captures();
        let Some(launch) = launch_of(machine, function)? else { return Ok(held.get(machine, 2)) };
        let start = match held.get(machine, 1) {
            Value::Null => launch,
            Value::Number(_) => next_multiple(launch, held.time(machine, 1)?),
            function => {
                apply(machine, function, Args::One(Value::time(launch))).and_then(|start| machine.time(start))?
            }
        };
        let pattern = held.pattern(machine, 2)?;
        machine.late(start, pattern).map(Value::Pattern)
    })
}

/// The first that is not before `time`.
fn next_multiple(time: Time, cycles: Time) -> Time {
    if cycles > Time::ZERO { -(-time / cycles).floor() * cycles } else { time }
}

fn timed(stage: &mut Stage, machine: &mut Machine, given: Args, transition: Transition) -> Outcome<Value> {
    let cycles = words::number(machine, given.get(machine, 1))?;
    begin(stage, machine, given, cycles, transition)
}

fn begin(stage: &mut Stage, machine: &mut Machine, given: Args, cycles: f64, transition: Transition) -> Outcome<Value> {
    /// The pattern that it comes from, and the one that that may still be coming from.
    const EARLIER_PATTERNS: usize = 2;
    let lane = lane_name(machine, given);
    let new = lane_pattern(machine, &lane, given.get(machine, given.len() - 1))?;
    if machine.settings().evaluation == 0 {
        return Ok(change_at_once(stage, machine, lane, new));
    }
    let or_silence = |pattern: Option<Pattern>| pattern.map_or(Value::Null, Value::Pattern);
    let held =
        [or_silence(stage.playing(&lane)), or_silence(new), Value::Number(cycles), Value::count(transition as usize)];
    let held = machine.list_of(&held)?;
    let grid = if transition == Transition::Anticipate { Grid::UNKNOWN } else { machine.memory().grid_among(held) };
    let passing = from_launch(machine, grid, Args::Many(held), pass)?;
    stage.play(lane, Some(passing), machine.site, EARLIER_PATTERNS);
    Ok(Value::Null)
}

/// A text that is evaluated whole has no earlier score to pass from.
fn change_at_once(stage: &mut Stage, machine: &mut Machine, lane: String, new: Option<Pattern>) -> Value {
    machine.notice("this text is evaluated all at once, so its transition is over already", "the new pattern plays");
    stage.play(lane, new, machine.site, 0);
    Value::Null
}

/// What a lane plays at a time. `function` captures the two patterns, the cycles and the kind of its transition.
fn pass(machine: &mut Machine, function: &Function, now: Args) -> Outcome<Value> {
    let held = function.captures();
    let cycles = held.time(machine, 3)?.max(Time::ZERO);
    let now = now.number(machine, 0)?;
    // A jump may wait up to a cycle longer than its count.
    let start = launch_of(machine, function)?.filter(|start| now < (*start + cycles).to_f64() + 1.0);
    let (Some(start), Some(transition)) = (start, Transition::ALL.get(held.count(machine, 4)?)) else {
        return Ok(held.get(machine, 2));
    };
    let passage = Passage { old: held.pattern(machine, 1)?, new: held.pattern(machine, 2)?, start, cycles };
    transition.pattern(machine, passage).map(Value::Pattern)
}

impl Passage {
    fn end(self) -> Time {
        self.start + self.cycles
    }

    /// Plays `during` until a time, and the new pattern from then on.
    fn until(self, machine: &mut Machine, end: Time, during: Pattern) -> Outcome<Pattern> {
        let before = starting(machine, Starting::During, Span { end, ..Span::ALWAYS }, during)?;
        let after = starting(machine, Starting::During, Span { begin: end, ..Span::ALWAYS }, self.new)?;
        machine.overlay(before, after)
    }

    /// Gives each event of a pattern, as its value, a pair of its own and of how far the transition has come.
    fn with_progress(self, machine: &mut Machine, pattern: Pattern) -> Outcome<Pattern> {
        let held = machine.list_of(&[Value::time(self.start), Value::time(self.cycles)])?;
        machine.map_events(pattern, Value::List(held), |machine, held, event| {
            let held = Args::spread(held);
            let progress =
                (event.whole_or_part().begin.to_f64() - held.number(machine, 0)?) / held.number(machine, 1)?;
            let pair = machine.list_of(&[event.value, Value::Number(progress.clamp(0.0, 1.0))])?;
            Ok(Some(Event { value: Value::List(pair), ..event }))
        })
    }

    /// Plays both patterns until the end. `change` captures whether it is the new one's, and takes those pairs.
    fn blend(self, machine: &mut Machine, change: crate::pattern::Change) -> Outcome<Pattern> {
        let old = self.with_progress(machine, self.old)?;
        let old = machine.map_events(old, Value::Bool(false), change)?;
        let new = self.with_progress(machine, self.new)?;
        let new = machine.map_events(new, Value::Bool(true), change)?;
        let both = machine.overlay(old, new)?;
        self.until(machine, self.end(), both)
    }
}

/// An event whose value is such a pair, at a share of its gain. At none it is dropped.
fn at_gain(machine: &mut Machine, event: Event, gain: f64) -> Outcome<Option<Event>> {
    let key = Value::Text(machine.text("gain")?);
    let value = adjust(machine, Args::spread(event.value).get(machine, 0), key, Way::Multiply, Value::Number(gain))?;
    Ok((gain > 0.0).then_some(Event { value, ..event }))
}

fn crossfade(machine: &mut Machine, is_new: Value, event: Event) -> Outcome<Option<Event>> {
    let progress = Args::spread(event.value).number(machine, 1)?;
    at_gain(machine, event, fade_in(if is_new == Value::Bool(true) { progress } else { 1.0 - progress }))
}

fn clutch(machine: &mut Machine, is_new: Value, event: Event) -> Outcome<Option<Event>> {
    let pair = Args::spread(event.value);
    let is_passed = draw_at(machine, event.whole_or_part().begin.to_f64()) < pair.number(machine, 1)?;
    Ok((is_new == Value::Bool(is_passed)).then_some(Event { value: pair.get(machine, 0), ..event }))
}

/// The rhythm is the new pattern's, and an event that meets none of the old one's is as it will be.
fn interpolate(machine: &mut Machine, passage: Passage) -> Outcome<Pattern> {
    let new = passage.with_progress(machine, passage.new)?;
    let moving = machine.map_events(new, Value::Pattern(passage.old), |machine, old, event| {
        let pair = Args::spread(event.value);
        let progress = pair.number(machine, 1)?;
        let onset = event.whole_or_part().begin;
        let mark = machine.mark();
        let old = machine.pattern(old)?;
        machine.query(old, Span::new(onset, onset))?;
        let old = machine.event(mark).and_then(|old| old.value.as_record()).unwrap_or_default();
        machine.discard(mark);
        let mut between = pair.record(machine, 0)?;
        machine.each_field(between, |machine, key, new| {
            let is_stepped = matches!(machine.memory().word(key), "orbit" | "cut" | "midichan" | "ccn");
            if let (Value::Number(old), Value::Number(new), false) = (machine.lookup(old, key)?, new, is_stepped) {
                between = machine.with_field(between, key, Value::Number(old + progress * (new - old)))?;
            }
            Ok(())
        })?;
        Ok(Some(Event { value: Value::Record(between), ..event }))
    })?;
    passage.until(machine, passage.end(), moving)
}

/// The echoes grow louder as the end comes.
fn anticipate(machine: &mut Machine, passage: Passage) -> Outcome<Pattern> {
    const ECHOES: usize = 4;
    let copies = several(machine, ECHOES, |machine, index| {
        let echo = machine.late(Time::new(index as i64, 32), passage.old)?;
        if index == 0 {
            return Ok(echo);
        }
        let echo = passage.with_progress(machine, echo)?;
        machine.map_events(echo, Value::count(index), |machine, index, event| {
            let progress = Args::spread(event.value).number(machine, 1)?;
            at_gain(machine, event, progress.powf(0.25) * (1.0 - machine.number(index)? / 16.0))
        })
    })?;
    let building = machine.stack(copies)?;
    passage.until(machine, passage.end(), building)
}

fn histpan(stage: &mut Stage, machine: &mut Machine, _: usize, given: Args) -> Outcome<Value> {
    let lane = lane_name(machine, given);
    let count = words::number(machine, given.get(machine, 1))?.max(1.0) as usize;
    let new = lane_pattern(machine, &lane, given.get(machine, 2))?;
    if machine.settings().evaluation == 0 {
        return Ok(change_at_once(stage, machine, lane, new));
    }
    let latest: Vec<Pattern> = [new].into_iter().chain(stage.written(&lane)).take(count).flatten().collect();
    let mut places = latest.iter().enumerate();
    let layers = several(machine, latest.len(), |machine, _| match places.next() {
        Some((index, pattern)) => adjusted(machine, *pattern, "pan", Way::Set, index as f64 / latest.len() as f64),
        None => machine.silence(),
    })?;
    let all = machine.stack(layers)?;
    stage.play(lane.clone(), Some(all), machine.site, count - 1);
    stage.remember_as(&lane, new);
    Ok(Value::Null)
}
