//! The functions that make comps, and perform them.

use super::Call;
use crate::comp::cell::{Cell, Literal, Ref, Tweak};
use crate::comp::context::Request;
use crate::comp::failure::{
    ARGUMENT_COUNT, BAD_CHANNEL, BAD_TEMPO, Fallible, MISPLACED_PERFORM, NEGATIVE_TIME, NO_COMP, NO_NOTE, NO_NOTES,
    NO_SCALE, TOO_MANY_PERFORMANCES, UNKNOWN_SCALE,
};
use crate::limits::PERFORMANCES;
use crate::time::Time;

/// The steps that reading one note of a literal counts as.
const NOTE_STEPS: usize = 5;

fn not_negative(time: Time) -> Fallible<Time> {
    if time < Time::ZERO { Err(&NEGATIVE_TIME) } else { Ok(time) }
}

fn channel(number: Time) -> Fallible<u8> {
    match u8::try_from(number.cycle()) {
        Ok(channel @ 1..=16) if number == number.floor() => Ok(channel),
        _ => Err(&BAD_CHANNEL),
    }
}

/// The argument at `index`, which must be a comp.
fn comp(call: &Call, index: usize) -> Fallible<Ref> {
    let argument = call.get(index);
    if call.space.view().is_comp(argument) { Ok(argument) } else { Err(&NO_COMP) }
}

pub(super) fn literal(call: &mut Call) -> Fallible<Ref> {
    let beats = not_negative(call.number(0)?)?.to_f64();
    let has_channel = call.arguments.len() > 2;
    let mut literal = Literal { length: call.get(0), notes: Ref::NIL, origin: call.origin, reach: 0.0, channel: 1 };
    let mut list = call.get(1);
    if let Cell::Notation { .. } = call.space.view().get(list) {
        let channel = if has_channel { channel(call.number(2)?)? } else { 1 };
        return call.space.add(Cell::Literal(Literal { notes: list, reach: beats, channel, ..literal }));
    }
    while let Some((fields, rest)) = call.space.view().pair(list) {
        call.context.spend(NOTE_STEPS)?;
        let (note, end) = note(call, fields, literal.notes)?;
        literal.notes = call.space.add(note)?;
        literal.reach = literal.reach.max(end);
        list = rest;
    }
    match list {
        Ref::NIL if has_channel => Err(&ARGUMENT_COUNT),
        Ref::NIL => call.space.add(Cell::Literal(literal)),
        _ => Err(&NO_NOTES),
    }
}

/// The note that a list of five numbers stands for, and the beat at which it ends.
fn note(call: &Call, list: Ref, before: Ref) -> Fallible<(Cell, f64)> {
    let view = call.space.view();
    let mut fields = view.items(list);
    let mut next = || fields.next().filter(|field| view.number(*field).is_ok()).ok_or(&NO_NOTE);
    let onset = next()?;
    let channel_number = view.number(next()?)?;
    let degree = view.number(next()?)?.to_f64();
    let velocity = view.number(next()?)?.to_f64();
    let duration = next()?;
    if fields.next().is_some() {
        return Err(&NO_NOTE);
    }
    let channel = channel(channel_number)?;
    let end = not_negative(view.number(onset)?)?.to_f64() + not_negative(view.number(duration)?)?.to_f64();
    Ok((Cell::Note { onset, duration, degree, velocity, channel, before }, end))
}

fn tweak(call: &mut Call, tweak: Tweak) -> Fallible<Ref> {
    call.number(0)?;
    call.space.add(Cell::Tweak { tweak, amount: call.get(0), comp: comp(call, 1)? })
}

pub(super) fn transpose(call: &mut Call) -> Fallible<Ref> {
    tweak(call, Tweak::Transpose)
}

pub(super) fn volume(call: &mut Call) -> Fallible<Ref> {
    tweak(call, Tweak::Volume)
}

pub(super) fn duration(call: &mut Call) -> Fallible<Ref> {
    not_negative(call.number(0)?)?;
    tweak(call, Tweak::Duration)
}

pub(super) fn combine(call: &mut Call, make: fn(Ref) -> Cell) -> Fallible<Ref> {
    for index in 0..call.arguments.len() {
        comp(call, index)?;
    }
    let comps = call.space.list(call.arguments)?;
    call.space.add(make(comps))
}

pub(super) fn perform(call: &mut Call) -> Fallible<Ref> {
    if !call.context.may_perform {
        return Err(&MISPLACED_PERFORM);
    }
    let comp = comp(call, 0)?;
    let given = call.arguments.len();
    let beats_per_minute = if given > 1 { Some(call.number(1)?.to_f64()) } else { None };
    let scale = if given > 2 { Some(pitch_classes(call)?) } else { None };
    if beats_per_minute.is_some_and(|tempo| tempo <= 0.0) {
        return Err(&BAD_TEMPO);
    }
    if call.context.requests.len() >= PERFORMANCES {
        return Err(&TOO_MANY_PERFORMANCES);
    }
    call.context.requests.push(Request { comp, beats_per_minute, scale });
    Ok(Ref::TRUE)
}

/// The third argument as bits. A scale's name alone stands for that scale on C.
fn pitch_classes(call: &Call) -> Fallible<u16> {
    let view = call.space.view();
    if let Cell::Symbol { scale, .. } = view.get(call.get(2)) {
        return if scale == 0 { Err(&UNKNOWN_SCALE) } else { Ok(scale) };
    }
    let mut bits = 0;
    for item in view.items(call.get(2)) {
        let semitones = view.number(item).ok().filter(|number| *number == number.floor()).ok_or(&NO_SCALE)?;
        bits |= 1 << semitones.cycle().rem_euclid(12);
    }
    if bits == 0 { Err(&NO_SCALE) } else { Ok(bits) }
}

/// The list of the pitch classes of a scale on a root.
pub(super) fn scale(call: &mut Call) -> Fallible<Ref> {
    let Cell::Symbol { scale: scale @ 1.., .. } = call.space.view().get(call.get(1)) else {
        return Err(&UNKNOWN_SCALE);
    };
    let root = call.number(0)?.cycle();
    let mut list = Ref::NIL;
    for semitones in (0..12).rev().filter(|semitones| (scale >> semitones) & 1 == 1) {
        let class = call.space.add(Cell::Number((root + semitones).rem_euclid(12).into()))?;
        list = call.space.add(Cell::Pair(class, list))?;
    }
    Ok(list)
}
