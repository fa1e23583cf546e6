//! The functions that make comps, and perform them.

use super::Call;
use crate::comp::cell::{Cell, Literal, Ref, Tweak};
use crate::comp::context::Request;
use crate::comp::trouble::{
    ARGUMENTS, BACKWARDS, CHANNEL, CROWDED, Done, NO_COMP, NO_NOTE, NO_NOTES, NO_SCALE, NO_STATEMENT, TEMPO,
    UNKNOWN_SCALE,
};
use crate::limits::PERFORMANCES;
use crate::time::Time;

fn forwards(time: Time) -> Done<Time> {
    if time < Time::ZERO { Err(&BACKWARDS) } else { Ok(time) }
}

fn channel(number: Time) -> Done<u8> {
    u8::try_from(number.cycle()).ok().filter(|it| (1..=16).contains(it) && number == number.floor()).ok_or(&CHANNEL)
}

fn comp(call: &Call, index: usize) -> Done<Ref> {
    Some(call.get(index)).filter(|it| call.space.view().is_comp(*it)).ok_or(&NO_COMP)
}

pub(super) fn literal(call: &mut Call) -> Done<Ref> {
    let beats = forwards(call.number(0)?)?.to_f64();
    let has_channel = call.arguments.len() > 2;
    let mut literal = Literal { length: call.get(0), notes: Ref::NIL, origin: call.origin, reach: 0.0, channel: 1 };
    let mut list = call.get(1);
    if let Cell::Notation { .. } = call.space.view().get(list) {
        let channel = if has_channel { channel(call.number(2)?)? } else { 1 };
        return call.space.add(Cell::Literal(Literal { notes: list, reach: beats, channel, ..literal }));
    }
    while let Some((fields, rest)) = call.space.view().pair(list) {
        call.context.spend(5)?;
        let (note, end) = note(call, fields, literal.notes)?;
        (literal.notes, literal.reach, list) = (call.space.add(note)?, literal.reach.max(end), rest);
    }
    match list {
        Ref::NIL if has_channel => Err(&ARGUMENTS),
        Ref::NIL => call.space.add(Cell::Literal(literal)),
        _ => Err(&NO_NOTES),
    }
}

/// The note, and the beat at which it ends.
fn note(call: &Call, fields: Ref, before: Ref) -> Done<(Cell, f64)> {
    let view = call.space.view();
    let mut fields = view.items(fields);
    let mut next = || fields.next().and_then(|at| Some((at, view.number(at).ok()?))).ok_or(&NO_NOTE);
    let [(onset, begin), (_, number), (_, degree), (_, velocity), (duration, length)] =
        [next()?, next()?, next()?, next()?, next()?];
    if fields.next().is_some() {
        return Err(&NO_NOTE);
    }
    let degree = degree.to_f64();
    let velocity = velocity.to_f64();
    let channel = channel(number)?;
    let end = forwards(begin)?.to_f64() + forwards(length)?.to_f64();
    Ok((Cell::Note { onset, duration, degree, velocity, channel, before }, end))
}

fn tweak(call: &mut Call, tweak: Tweak) -> Done<Ref> {
    call.number(0)?;
    call.space.add(Cell::Tweak { tweak, amount: call.get(0), comp: comp(call, 1)? })
}

pub(super) fn transpose(call: &mut Call) -> Done<Ref> {
    tweak(call, Tweak::Transpose)
}

pub(super) fn volume(call: &mut Call) -> Done<Ref> {
    tweak(call, Tweak::Volume)
}

pub(super) fn duration(call: &mut Call) -> Done<Ref> {
    forwards(call.number(0)?).and_then(|_| tweak(call, Tweak::Duration))
}

pub(super) fn combine(call: &mut Call, make: fn(Ref) -> Cell) -> Done<Ref> {
    (0..call.arguments.len()).try_for_each(|index| comp(call, index).map(drop))?;
    let comps = call.space.list(call.arguments)?;
    call.space.add(make(comps))
}

pub(super) fn perform(call: &mut Call) -> Done<Ref> {
    if !call.context.may_perform {
        return Err(&NO_STATEMENT);
    }
    let comp = comp(call, 0)?;
    let given = call.arguments.len();
    let tempo = (given > 1).then(|| call.number(1)).transpose()?.map(Time::to_f64);
    let scale = (given > 2).then(|| pitch_classes(call)).transpose()?;
    if tempo.is_some_and(|tempo| tempo <= 0.0) {
        return Err(&TEMPO);
    }
    if call.context.requests.len() >= PERFORMANCES {
        return Err(&CROWDED);
    }
    call.context.requests.push(Request { comp, beats_per_minute: tempo, scale });
    Ok(Ref::TRUE)
}

/// The third argument as bits. A scale's name alone stands for that scale on C.
fn pitch_classes(call: &Call) -> Done<u16> {
    let view = call.space.view();
    if let Cell::Symbol { scale, .. } = view.get(call.get(2)) {
        return Some(scale).filter(|bits| *bits != 0).ok_or(&UNKNOWN_SCALE);
    }
    let bit = |item| view.number(item).ok().filter(|it| *it == it.floor()).map(|it| 1 << it.cycle().rem_euclid(12));
    view.items(call.get(2)).try_fold(0, |bits, item| Some(bits | bit(item)?)).filter(|it| *it != 0).ok_or(&NO_SCALE)
}

pub(super) fn scale(call: &mut Call) -> Done<Ref> {
    let Cell::Symbol { scale: scale @ 1.., .. } = call.space.view().get(call.get(1)) else {
        return Err(&UNKNOWN_SCALE);
    };
    let root = call.number(0)?;
    (0..12).rev().filter(|semitones| (scale >> semitones) & 1 == 1).try_fold(Ref::NIL, |rest, semitones| {
        let class = call.space.add(Cell::Number((root.cycle() + semitones).rem_euclid(12).into()))?;
        call.space.add(Cell::Pair(class, rest))
    })
}
