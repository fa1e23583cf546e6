//! The turtle, extrusion, and the stage that shows them.

use super::callee::Callee;
use super::tiles::{new_tile, number};
use super::{Declaration, Form, index};
use crate::diagnostic::{Reason, reason};
use crate::effects::Drawing;
use crate::limits::{DRAWINGS, SIDES};
use crate::pattern::{Args, Function, List, Machine, Outcome, Problem, Value};
use crate::tile::{Atom, Colour, Degrees, Media, Shape, TermId, Terms};

const NOT_A_DRAWING: Reason = reason("a tile of notes cannot be drawn", "play it with `.loop()` or `.once()`");
const NO_COLOUR: Reason =
    reason("this is no colour", "write one of CSS, such as `'teal'` or `'#f80'`, or a hue from 0 to 1");

/// Makes a move or a mark of its numbers, of which those that are left out are `None`.
pub(super) type Maker = fn([Option<f64>; 3]) -> Atom<Value>;

/// The sides of a circle unless `draw` says otherwise.
const USUAL_SIDES: usize = 24;

pub(super) const FUNCTIONS: &[Declaration] = &[
    Declaration {
        names: &["draw"],
        parameters: &["drawing", "sides?"],
        doc: "Shows a drawing on the editor's stage, and in `rockpool draw`. Its circles have so many sides (24).",
        example: "draw(walk(1).then(turn(144)).times(5))",
        form: Form::Command(draw),
    },
    Declaration {
        names: &["animate"],
        parameters: &["function"],
        doc: "A drawing that depends on its time in cycles. \
            In the function, a pattern or a knob counts as its number at that time.",
        example: "draw(animate(t => turn(90 * t).then(walk(1 + sine * knob(1)))).times(7))",
        form: Form::Utility(|machine, function| {
            function.function(machine, 0)?;
            new_tile(machine, Shape::Animate(function.get(machine, 0), Media::PICTURES))
        }),
    },
    Declaration {
        names: &["at"],
        parameters: &["cycle"],
        doc: "A pattern's number at a time: its own, its note's or its only control's. \
            A rest is 0, and any other word 1.",
        example: r#"draw(animate(t => walk("1 2 3".at(t - 1/8)).then(turn(120))).times(3))"#,
        form: Form::Method(|machine, time, pattern| {
            machine.number_at(pattern, time.time(machine, 0)?).map(Value::Number)
        }),
    },
    Declaration {
        names: &["color", "colour"],
        parameters: &["colour"],
        doc: "Gives the parts of a drawing that have none a colour of CSS, or a hue from 0 to 1. It can be a pattern.",
        example: r#"draw(walk(1).color('coral').then(turn(90), walk(1)).times(2).color("<teal gold>"))"#,
        form: Form::Tile(paint),
    },
    Declaration {
        names: &["walk"],
        parameters: &["distance"],
        doc: "Moves the turtle ahead, and draws a line if its pen is down.",
        example: "draw(walk(2).then(turn(90), walk(sine)))",
        form: Form::Atom(|[distance, ..]| Atom::Walk(distance.unwrap_or_default())),
    },
    Declaration {
        names: &["turn"],
        parameters: &["degrees"],
        doc: "Turns the turtle to its left. In space it turns about the y axis.",
        example: "draw(walk(1).then(turn(60)).times(6))",
        form: Form::Atom(|[degrees, ..]| Atom::Turn(Degrees(degrees.unwrap_or_default()))),
    },
    Declaration {
        names: &["toggle"],
        parameters: &[],
        doc: "Lifts the turtle's pen, or puts it down again.",
        example: "draw(walk(1).then(toggle(), turn(20)).times(18))",
        form: Form::Atom(|_| Atom::Toggle),
    },
    Declaration {
        names: &["resize"],
        parameters: &["x", "y?", "z?"],
        doc: "Scales all that follows: alike in all directions, or along each axis.",
        example: "draw(walk(1).then(turn(89), resize(0.97)).times(80))",
        form: Form::Atom(|factors| {
            Atom::Resize(match factors {
                [Some(all), None, None] => [all; 3],
                _ => factors.map(|factor| factor.unwrap_or(1.0)),
            })
        }),
    },
    Declaration {
        names: &["mirror"],
        parameters: &[],
        doc: "Reflects all that follows, so that y is the other way and left is right.",
        example: "draw(walk(1).then(turn(60), mirror()).times(6))",
        form: Form::Atom(|_| Atom::Resize([1.0, -1.0, 1.0])),
    },
    Declaration {
        names: &["shear"],
        parameters: &["amount"],
        doc: "Slants all that follows: x grows by so much for each step along y.",
        example: "draw(shear(0.5).then(walk(1).then(turn(90)).times(4)))",
        form: Form::Atom(|[amount, ..]| Atom::Shear(amount.unwrap_or_default())),
    },
    Declaration {
        names: &["circle"],
        parameters: &["radius"],
        doc: "A pen in space, round the z axis. A surface joins it to the pen before it. \
            With a radius of 0 it is a point.",
        example: "draw(circle(0).then(circle(1), shift(0, 0, 2), circle(1), circle(0)))",
        form: Form::Atom(|[radius, ..]| Atom::Pen(radius.map(f64::abs))),
    },
    Declaration {
        names: &["lift"],
        parameters: &[],
        doc: "The empty pen, so that the next circle is joined to nothing.",
        example: "draw(circle(1).then(shift(0, 0, 1), circle(1), lift(), shift(0, 0, 1)).times(3))",
        form: Form::Atom(|_| Atom::Pen(None)),
    },
    Declaration {
        names: &["shift"],
        parameters: &["x", "y", "z"],
        doc: "Moves in space.",
        example: "draw(circle(1).then(shift(1, 0, 3), circle(0)))",
        form: Form::Atom(|by| Atom::Shift(by.map(Option::unwrap_or_default))),
    },
    Declaration {
        names: &["tilt"],
        parameters: &["degrees"],
        doc: "Turns about the x axis.",
        example: "draw(circle(1).then(shift(0, 0, 0.5), tilt(10)).times(37))",
        form: Form::Atom(|[degrees, ..]| Atom::Tilt(Degrees(degrees.unwrap_or_default()))),
    },
    Declaration {
        names: &["roll"],
        parameters: &["degrees"],
        doc: "Turns about the z axis.",
        example: "draw(circle(1).then(shift(0, 0, 0.7), tilt(12), roll(3)).times(90))",
        form: Form::Atom(|[degrees, ..]| Atom::Roll(Degrees(degrees.unwrap_or_default()))),
    },
];

fn draw(machine: &mut Machine, arguments: Args) -> Outcome<()> {
    let term = machine.tile(arguments.get(machine, 0))?;
    let site = machine.site;
    machine.term(term).media.shared(Media::PICTURES).ok_or(Problem::Refused(&NOT_A_DRAWING))?;
    let sides = arguments.number_or(machine, 1, USUAL_SIDES as f64)?.round() as usize;
    if !SIDES.contains(&sides) {
        return Err(Problem::Invalid("a circle has from 3 to 128 sides"));
    }
    let is_animating = machine.instant.is_some();
    match machine.effects().map(|effects| &mut effects.drawings) {
        Some(drawings) if drawings.len() < DRAWINGS => drawings.push(Drawing { term, sides, site }),
        Some(_) => {
            return Err(Problem::Invalid("a score can draw at most 64 times; join drawings with `reset` and `then`"));
        }
        None if is_animating => {
            return Err(Problem::Invalid("an animation returns its drawing, and `draw` goes round it"));
        }
        None => {}
    }
    Ok(())
}

/// A move or a mark. With a pattern among its arguments it is an animation, which reads the pattern at its own time.
pub(super) fn atom(machine: &mut Machine, called: &Function, arguments: List) -> Outcome<Value> {
    let later = Function { body: atom_now, captured: Value::List(arguments), ..*called };
    if machine.memory().items(arguments).iter().all(|value| machine.constant(*value).is_some()) {
        return atom_now(machine, &later, Args::NONE);
    }
    let media = maker(called)?([None; _]).media();
    let later = machine.closure(later)?;
    new_tile(machine, Shape::Animate(later, media))
}

/// Whether a function makes a move or a mark. With constant arguments such a call is made once, and not for each joint
/// of each frame.
pub(super) fn is_atom(name: &str) -> bool {
    matches!(index::function_form(name), Some(Form::Atom(_)))
}

fn maker(function: &Function) -> Outcome<Maker> {
    match Callee::of(function)?.declaration.form {
        Form::Atom(make) => Ok(make),
        _ => Err(Problem::Invalid("unknown function")),
    }
}

/// The atom for the arguments that `function` captures, as they are at the present instant.
fn atom_now(machine: &mut Machine, function: &Function, _: Args) -> Outcome<Value> {
    let mut numbers = [None; _];
    for (index, slot) in numbers.iter_mut().enumerate().take(function.captures().len()) {
        *slot = Some(number(machine, function.captures(), index)?);
    }
    new_tile(machine, Shape::Atom(maker(function)?(numbers)))
}

fn paint(machine: &mut Machine, tile: TermId, arguments: Args) -> Outcome<Value> {
    let given = arguments.get(machine, 0);
    let painter = machine.capture(&[Value::Tile(tile), given], |machine, own, _| {
        let tile = machine.tile(own.captures().get(machine, 0))?;
        let given = own.captures().get(machine, 1);
        let colour = colour(machine, given)?;
        new_tile(machine, Shape::Paint(tile, colour))
    })?;
    if machine.constant(given).is_some() {
        return machine.call(&painter, Args::NONE);
    }
    // A patterned colour makes an animation. That has no length, so a wait for the tile's own follows it.
    let unpainted = machine.add_term(Shape::Paint(tile, None))?;
    let unpainted = *machine.term(unpainted);
    let painter = machine.closure(painter)?;
    let painted = machine.add_term(Shape::Animate(painter, unpainted.media))?;
    let wait = machine.add_term(Shape::Wait(unpainted.length))?;
    new_tile(machine, Shape::Then(painted, wait))
}

fn colour(machine: &mut Machine, value: Value) -> Outcome<Colour> {
    let value = match (machine.plain(value), machine.instant) {
        (Value::Pattern(pattern), Some(now)) => machine.value_at(pattern, now)?,
        (plain, _) => Some(plain),
    };
    // Reading a name may allocate, and what the audio thread makes is never shown.
    let is_shown = machine.instant.is_some() || machine.effects().is_some();
    if !is_shown {
        return Ok(None);
    }
    let colour = match value {
        None => return Ok(None),
        Some(Value::Number(hue)) => {
            Some(csscolorparser::Color::from_hsla((360.0 * hue.rem_euclid(1.0)) as f32, 0.7, 0.6, 1.0))
        }
        Some(other) => machine.word_of(other).and_then(|name| csscolorparser::parse(name).ok()),
    };
    let [red, green, blue, _] = colour.ok_or(Problem::Refused(&NO_COLOUR))?.to_rgba8();
    Ok(Some([red, green, blue]))
}
