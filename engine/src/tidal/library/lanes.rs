//! The statements that start, stop and change lanes.

use super::Parameter::{Any, List as Items, Text};
use super::call::perform;
use super::lane_patterns::{lane_name, lane_pattern};
use super::{Declaration, FUNCTION, Form, PATTERN, Parameters, declare, transitions};
use crate::effects::Tempo;
use crate::pattern::{Args, Machine, Outcome, Problem, Value};
use crate::tidal::evaluate::apply;
use crate::tidal::stage::{Flag, Stage};
use crate::time::{Span, Time};

const LANE: Parameters = &[Text("lane")];

const DONE: Outcome<Value> = Ok(Value::Null);

pub(super) const FUNCTIONS: &[Declaration] = &[
    declare(
        &["d1", "d2", "d3", "d4", "d5", "d6", "d7", "d8", "d9", "d10", "d11", "d12", "d13", "d14", "d15", "d16"],
        &[PATTERN],
        "Plays a pattern on this lane, in place of what it had, and on the lane's own orbit.",
        r#"d1 $ s "bd sd""#,
        Form::Action(|stage, machine, name, given| {
            let lane = format!("d{}", name + 1);
            let pattern = lane_pattern(machine, &lane, given.get(machine, 0))?;
            stage.play(lane, pattern, machine.site, 0);
            DONE
        }),
    ),
    declare(
        &[
            "_d1", "_d2", "_d3", "_d4", "_d5", "_d6", "_d7", "_d8", "_d9", "_d10", "_d11", "_d12", "_d13", "_d14",
            "_d15", "_d16",
        ],
        &[PATTERN],
        "Silences this lane, so that one sign stops it and its code can stay.",
        "d1 $ s \"bd sd\"\n_d2 $ s \"hh*8\"",
        Form::Action(|stage, machine, name, _| {
            stage.play(format!("d{}", name + 1), None, machine.site, 0);
            DONE
        }),
    ),
    declare(
        &["p"],
        &[Text("lane"), PATTERN],
        "Plays a pattern on the lane of this name or number.",
        r#"p "drums" $ s "bd sd""#,
        Form::Action(|stage, machine, _, given| {
            let lane = lane_name(machine, given);
            let pattern = lane_pattern(machine, "", given.get(machine, 1))?;
            stage.play(lane, pattern, machine.site, 0);
            DONE
        }),
    ),
    declare(
        &["once", "asap", "first"],
        &[PATTERN],
        "Plays one cycle of a pattern, from its launch.",
        r#"once $ s "cr""#,
        Form::Action(|stage, machine, _, given| {
            if let Some(pattern) = lane_pattern(machine, "", given.get(machine, 0))? {
                let shot = transitions::once(machine, pattern)?;
                stage.add_shot(shot, machine.site);
            }
            DONE
        }),
    ),
    declare(
        &["hush", "panic"],
        &[],
        "Silences every lane.",
        "hush\nd1 $ s \"bd sd\"",
        Form::Action(|stage, machine, _, _| {
            stage.hush(machine.site);
            DONE
        }),
    ),
    declare(
        &["only"],
        &[Any("statement")],
        "Silences every lane, and then runs a statement.",
        r#"only $ d1 $ s "bd sd""#,
        Form::Action(|stage, machine, _, given| {
            stage.hush(machine.site);
            run(stage, machine, given.get(machine, 0))
        }),
    ),
    declare(
        &["mute", "unmute"],
        LANE,
        "Silences a lane and keeps its pattern, or lets it play again.",
        "d1 $ s \"bd sd\"\nd2 $ s \"hh*8\"\nmute 2",
        Form::Action(|stage, machine, name, given| {
            stage.set(lane_name(machine, given), Flag::Muted, name == 0);
            DONE
        }),
    ),
    declare(
        &["solo", "unsolo"],
        LANE,
        "Lets only the soloed lanes play, or takes a lane out of those.",
        "d1 $ s \"bd sd\"\nd2 $ s \"hh*8\"\nsolo 2",
        Form::Action(|stage, machine, name, given| {
            stage.set(lane_name(machine, given), Flag::Soloed, name == 0);
            DONE
        }),
    ),
    declare(
        &["unmuteAll", "unsoloAll"],
        &[],
        "Takes back every `mute`, or every `solo`.",
        "d1 $ s \"bd sd\"\nmute 1\nunmuteAll",
        Form::Action(|stage, _, name, _| {
            stage.clear(if name == 0 { Flag::Muted } else { Flag::Soloed });
            DONE
        }),
    ),
    declare(
        &["all"],
        &[FUNCTION],
        "Applies a function to every lane, until the next `all`. `all id` ends it.",
        "d1 $ s \"bd sd\"\nall (fast 2)",
        Form::Action(|stage, machine, _, given| {
            stage.change_all(given.get(machine, 0), machine.site);
            DONE
        }),
    ),
    declare(
        &["setcps", "setbpm"],
        &[super::Parameter::Numbers("tempo")],
        "Cycles a second, or beats a minute, for `rockpool render`. In a DAW the host owns the tempo, and this gives a notice.",
        "setcps 0.6\nd1 $ s \"bd*4\"",
        Form::Action(set_tempo),
    ),
    declare(
        &["getcps", "getnow"],
        &[],
        "For `<-` in a `do`. A score is compiled before it plays, so these give its own tempo and cycle 0, with a notice.",
        "do\n  tempo <- getcps\n  d1 $ s \"bd sd\" # sustain (pure (0.1 / tempo))",
        Form::Action(|_, machine, name, _| {
            machine.notice(
                "this cannot ask the host, so it gives the tempo of `setcps` and cycle 0",
                "`qtrigger` starts a pattern at its launch",
            );
            let tempo =
                machine.effects().and_then(|effects| effects.tempo).map_or(0.5, |tempo| tempo.cycles_per_second);
            Ok(Value::Number(if name == 0 { tempo } else { 0.0 }))
        }),
    ),
    declare(
        &["resetCycles", "list"],
        &[],
        "These do nothing here but give a notice, since the DAW counts the cycles.",
        "resetCycles\nd1 $ s \"bd sd\"",
        Form::Action(|_, machine, _, _| {
            machine.notice(
                "this does nothing here, where the DAW counts the cycles",
                "move its playhead, or use `qtrigger`",
            );
            DONE
        }),
    ),
    declare(
        &["setCycle", "nudgeAll", "drawLine", "putStrLn", "print"],
        &[Any("value")],
        "These do nothing here but give a notice.",
        "nudgeAll 0.1\nd1 $ s \"bd sd\"",
        Form::Action(|_, machine, _, _| {
            machine.notice("this does nothing here", "the DAW keeps the time, and the timeline shows what plays");
            DONE
        }),
    ),
    declare(
        &["sequence_"],
        &[Items("statements")],
        "Runs statements one after another, as `do` does.",
        r#"sequence_ [d1 $ s "bd*2", d2 $ s "hh*4"]"#,
        Form::Action(|stage, machine, _, given| {
            let statements = Args::Many(given.list(machine, 0)?);
            (0..statements.len()).try_fold(Value::Null, |_, index| run(stage, machine, statements.get(machine, index)))
        }),
    ),
    declare(
        &[">>"],
        &[Any("first"), Any("second")],
        "Runs two statements.",
        r#"hush >> d1 (s "bd*2")"#,
        Form::Action(|stage, machine, _, both| {
            run(stage, machine, both.get(machine, 0))?;
            run(stage, machine, both.get(machine, 1))
        }),
    ),
    declare(
        &["andThen"],
        &[Any("statement"), FUNCTION],
        "Runs a statement, and then the one that the function makes of its result, as `<-` does.",
        r#"andThen hush (\_ -> d1 $ s "bd*2")"#,
        Form::Action(|stage, machine, _, given| {
            let result = run(stage, machine, given.get(machine, 0))?;
            let next = apply(machine, given.get(machine, 1), Args::One(result))?;
            run(stage, machine, next)
        }),
    ),
    declare(
        &["mapM_", "forM_"],
        &[Any("function"), Any("list")],
        "Runs the statement that a function makes of each item. `forM_` takes the list first.",
        "d1 $ s \"bd sd\"\nmapM_ mute [2, 3]",
        Form::Action(|stage, machine, name, given| {
            let items = Args::Many(given.list(machine, 1 - name)?);
            (0..items.len()).try_fold(Value::Null, |_, index| {
                let statement = apply(machine, given.get(machine, name), Args::One(items.get(machine, index)))?;
                run(stage, machine, statement)
            })
        }),
    ),
];

/// Runs what stands as a statement. `return ()` does nothing, and any other pattern gets a notice.
pub(in crate::tidal) fn run(stage: &mut Stage, machine: &mut Machine, statement: Value) -> Outcome<Value> {
    if let Some(result) = perform(stage, machine, statement)? {
        return Ok(result);
    }
    match machine.plain(statement) {
        Value::Function(_) => return Err((&crate::tidal::mistakes::UNFINISHED).into()),
        Value::List(items) if items.len() == 0 => {}
        _ => machine.notice("this is not played", "put `d1 $` before a pattern to play it"),
    }
    Ok(machine.plain(statement))
}

fn set_tempo(stage: &mut Stage, machine: &mut Machine, name: usize, given: Args) -> Outcome<Value> {
    const SECONDS_OF_FOUR_MINUTES: f64 = 240.0;
    let tempos = given.pattern(machine, 0)?;
    if machine.constant(Value::Pattern(tempos)).is_none() {
        machine.notice("only the first of these tempos counts", "`rockpool render` follows the parameter `cps`");
    }
    let mark = machine.mark();
    machine.query(tempos, Span::new(Time::ZERO, Time::ZERO))?;
    let tempo = machine.event(mark).map_or(Ok(0.0), |event| machine.number(event.value))?;
    machine.discard(mark);
    if !(tempo.is_finite() && tempo > 0.0) {
        return Err(Problem::Invalid("a tempo must be above zero"));
    }
    let cycles_per_second = if name == 0 { tempo } else { tempo / SECONDS_OF_FOUR_MINUTES };
    let tempo = Tempo { cycles_per_second, is_in_beats: name == 1, site: machine.site };
    if let Some(effects) = machine.effects() {
        effects.tempo = Some(tempo);
    }
    stage.note_setting("tempo".to_owned());
    DONE
}
