use std::collections::HashMap;

use glam::Vec3;
use rockpool_engine::{Diagnostic, Easel, Figure, Inputs, Language};

use crate::support::{onsets, score, span, started, time};

fn drawn(text: &str, cycle: &str) -> Result<Figure, Diagnostic> {
    let score = score(text);
    let mut inputs = Inputs::default();
    inputs.knobs[1] = Some(1.0);
    let driver = started(&score, &inputs);
    let mut easel = Easel::default();
    score.draw(driver.processes(), time(cycle), &inputs, &mut easel).cloned().map_err(|fault| score.explain(fault))
}

/// The lines of a drawing at a cycle, each as `x,y>x,y`.
#[track_caller]
fn lines_at(drawing: &str, cycle: &str) -> String {
    let point =
        |point: [f64; 2]| point.map(|coordinate| ((coordinate * 1e6).round() / 1e6 + 0.0).to_string()).join(",");
    let figure = drawn(&format!("draw({drawing})"), cycle).unwrap();
    figure.lines.iter().map(|line| line.ends.map(point).join(">")).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_turtle_walks_turns_left_and_starts_with_its_pen_down() {
    let cases = [
        ("walk(1).then(turn(90)).times(4)", "0,0>1,0 1,0>1,1 1,1>0,1 0,1>0,0"),
        ("walk(1).then(toggle()).times(3)", "0,0>1,0 2,0>3,0"),
        ("toggle().then(walk(1), toggle(), walk(2))", "1,0>3,0"),
        ("resize(2).then(walk(1), mirror(), turn(90), walk(1))", "0,0>2,0 2,0>2,-2"),
        ("resize(1, 3).then(shear(1), turn(90), walk(1))", "0,0>1,3"),
        ("walk(1).reset().then(turn(90), walk(1))", "0,0>1,0 0,0>0,1"),
        ("walk(1).then(turn(90)).inverse().then(walk(-1))", "0,1>0,0 0,1>0,2"),
        ("walk(2).coreset().then(walk(1))", "-2,0>0,0 0,0>1,0"),
        ("resize(0).reset().then(walk(1), walk(0))", "0,0>1,0"),
    ];
    for (drawing, expected) in cases {
        assert_eq!(lines_at(drawing, "0"), expected, "{drawing}");
        assert_eq!(Language::of(&format!("draw({drawing})")), Language::Strudel);
    }
    assert_eq!(Language::of("roll(3,8) walk(1,4)"), Language::Notation);
    assert_eq!(Language::of("draw(shift(1,2,3))"), Language::Strudel);
}

#[test]
fn lines_are_a_set_of_unordered_pairs() {
    assert_eq!(lines_at("walk(1).then(walk(-1), walk(1))", "0"), "0,0>1,0");
    assert_eq!(lines_at("walk(1).then(turn(72)).times(500)", "0").split(' ').count(), 5);
}

#[test]
fn arithmetic_on_a_pattern_waits_for_the_time_of_its_animation() {
    assert_eq!(lines_at("animate(t => walk(1 + saw * knob(2)))", "1/4"), "0,0>1.25,0");
    assert_eq!(lines_at("animate(t => walk(-saw))", "1/2"), "0,0>-0.5,0");
}

#[test]
fn moves_in_time_make_an_animation_later_longer_or_shorter() {
    let cases = [
        ("grow", "3", "0,0>3,0"),
        ("grow.delay(1)", "3", "0,0>2,0"),
        ("wait(1).then(grow)", "3", "0,0>2,0"),
        ("grow.stretch(2).then(grow)", "3", "0,0>1.5,0 1.5,0>4.5,0"),
        ("grow.then(wait(1)).times(2)", "3", "0,0>3,0 3,0>5,0"),
        ("grow.delay(1).reset().then(turn(90), grow)", "3", "0,0>2,0 0,0>0,3"),
        ("grow.then(wait(1)).coreset()", "3", "-4,0>0,0"),
        ("grow.play(1, 2)", "1", "0,0>1,0"),
        ("grow.play(1, 2)", "2", ""),
        ("grow.play(1, 2).then(walk(5))", "1/2", "0,0>5,0"),
        ("walk(1).start()", "0", "0,0>1,0"),
        ("walk(1).start()", "-1/100", ""),
        ("walk(1).stop()", "0", ""),
        ("walk(1).stop().delay(2)", "1", "0,0>1,0"),
    ];
    for (drawing, cycle, expected) in cases {
        assert_eq!(lines_at(&drawing.replace("grow", "animate(t => walk(t))"), cycle), expected, "{drawing}");
    }
}

#[test]
fn a_drawing_reads_patterns_signals_and_knobs_at_its_own_time() {
    let cases = [
        ("walk(\"1 2 3 4\")", "3"),
        ("walk(\"1 2 3 4\").delay(1/4)", "2"),
        ("animate(t => walk(\"1 2 3 4\").delay(1/2))", "1"),
        ("walk(knob(2, 0, 7))", "7"),
        ("walk(slider(3, 0, 9))", "3"),
        ("animate(t => walk(Math.max(saw * 4, -knob(2)) + knob(3)))", "2.5"),
        ("animate(t => walk(note(\"c4 ~\").at(t - 1/2) + s(\"bd\").at(t) + \"5 ~\".at(t)))", "61"),
        ("animate(t => walk(1/2).times(\"<1 2>\"))", "0.5"),
    ];
    for (drawing, length) in cases {
        assert_eq!(lines_at(drawing, "1/2"), format!("0,0>{length},0"), "{drawing}");
    }
    let comp = drawn("(define (up) (after (literal 1 \"0\") (tra 1 up)))\ndraw(walk(perform(up)))", "1/2").unwrap();
    assert_eq!(comp.lines[0].ends[1], [64.0, 0.0]);
}

#[test]
fn the_innermost_colour_counts() {
    let text = "draw(walk(1).color('#102030').then(walk(1)).color(\"<red blue>\").then(walk(1).color(1/3), walk(1)))";
    let colours: Vec<_> = drawn(text, "1").unwrap().lines.iter().map(|line| line.colour).collect();
    assert_eq!(colours, [Some([16, 32, 48]), Some([0, 0, 255]), Some([82, 224, 82]), None]);
}

/// The volume inside a surface, over π. Each edge must be met once each way, and each normal agree with its triangle.
#[track_caller]
fn closed_volume(drawing: &str) -> f32 {
    let figure = drawn(&format!("draw({drawing}, 128)"), "0").unwrap();
    let mut edges = HashMap::new();
    let mut volume = 0.0;
    for triangle in &figure.triangles {
        let corners = triangle.map(|index| figure.vertices[index as usize]);
        let [first, second, third] = corners.map(|vertex| Vec3::from(vertex.position));
        let facing = (second - first).cross(third - first);
        for normal in corners.map(|vertex| Vec3::from(vertex.normal)) {
            assert!(normal.dot(facing) > 0.0 && (normal.length_squared() - 1.0).abs() < 1e-4, "{drawing}");
        }
        volume += first.dot(facing) / 6.0;

        // Corners meet if they are in the same cell of a fine grid, which is set off from round numbers.
        let cells = corners.map(|vertex| vertex.position.map(|coordinate| (coordinate * 1e3 + 0.123).floor() as i32));
        for corner in 0..3 {
            *edges.entry((cells[corner], cells[(corner + 1) % 3])).or_insert(0) += 1;
        }
    }
    assert!(edges.iter().all(|((a, b), count)| *count == 1 && edges.get(&(*b, *a)) == Some(&1)), "{drawing}");
    volume / std::f32::consts::PI
}

#[test]
fn spans_tubes_and_cospans_make_closed_surfaces_that_face_outwards() {
    let cylinder = "circle(0).then(circle(2), shift(0, 0, 3), circle(2), circle(0))";
    let cases = [
        (cylinder.to_owned(), 12.0),
        (format!("tilt(30).then(mirror(), shift(1, 2, 3), roll(10), turn(70), {cylinder})"), 12.0),
        (format!("{cylinder}.reset().then({cylinder})"), 12.0),
        (format!("resize(1, 2, 1/4).then(shear(1), {cylinder})"), 6.0),
        ("circle(0).then(shift(0, 0, 3), circle(1), shift(0, 0, 3), circle(0))".to_owned(), 2.0),
        ("circle(1).then(shift(0, 5, 0), tilt(-5), shift(0, -5, 0)).times(73)".to_owned(), 10.0 * 3.1376),
    ];
    for (drawing, volume) in cases {
        assert!((closed_volume(&drawing) / volume - 1.0).abs() < 0.002, "{drawing}: {}", closed_volume(&drawing));
    }
}

#[test]
fn each_move_in_space_has_its_axis_and_an_empty_pen_joins_nothing() {
    let tip = |moves: &str| {
        let figure = drawn(&format!("draw(circle(1).then({moves}, shift(1, 2, 3), circle(0)))"), "0").unwrap();
        figure.vertices.last().unwrap().position
    };
    assert_eq!(["tilt(90)", "turn(90)", "roll(90)"].map(tip), [[1.0, -3.0, 2.0], [3.0, 2.0, -1.0], [-2.0, 1.0, 3.0]]);
    let count = |text| drawn(text, "0").unwrap().triangles.len();
    assert_eq!(count("draw(circle(1).then(shift(0, 0, 1), circle(1), lift(), shift(0, 0, 1)).times(3), 5)"), 30);
    assert_eq!(count("draw(circle(0).then(shift(0, 0, 1), circle(0), circle(1), circle(1)), 5)"), 5);
    assert_eq!(count("draw(walk(1)); draw(animate(t => circle(1).then(shift(0, 0, 1))).times(2), 4)"), 8);
}

#[test]
fn a_mistake_in_a_frame_is_shown_at_its_call() {
    let cases = [
        ("draw(animate(t => 5))", "animate(t => 5)", "expected a tile, found a number"),
        ("draw(animate(t => tile(\"a\")))", "tile(\"a\")", "mixes media"),
        ("draw(walk(1).then(animate(t => circle(1))))", "circle(1)", "mixes media"),
        ("draw(animate(t => resize(t)).inverse())", "inverse()", "no inverse"),
        ("draw(animate(t => walk(1 / t)))", "walk(1 / t)", "expected a number"),
        ("const a = animate(t => a); draw(a)", "animate(t => a)", "too many steps"),
        ("draw(animate(t => { while (true) {} }))", "draw(animate(t => { while (true) {} }))", "budget"),
        ("draw(walk(1).then(resize(9)).times(99))", "draw(walk(1).then(resize(9)).times(99))", "too large"),
        ("const a = circle(1).then(shift(0, 0, 1)).times(9000); draw(a, 128)", "draw(a, 128)", "2,000,000 triangles"),
    ];
    for (text, place, message) in cases {
        let error = drawn(text, "0").map(drop).expect_err(text);
        assert!(&text[error.range.clone()] == place && error.message.contains(message), "{text}: {error:?}");
    }
}

#[test]
fn no_chain_is_too_long_or_too_deep_for_a_small_stack() {
    let text = "let a = walk(1), b = a
                for (let i = 0; i < 30000; i++) { a = a.then(walk(1)); b = walk(1).then(b).inverse().inverse() }
                draw(a.then(b))";
    let small = std::thread::Builder::new().stack_size(256 << 10);
    assert_eq!(small.spawn(|| drawn(text, "0").unwrap().lines.len()).unwrap().join().unwrap(), 60_002);
}

#[test]
fn every_score_in_the_docs_draws_or_plays() {
    let blocks: Vec<_> = include_str!("../../../docs/tiles.md").split("```js").skip(1).collect();
    assert!(!blocks.is_empty());
    for text in blocks.into_iter().map(|block| block.split("```").next().unwrap()) {
        let figure = drawn(text, "1/3").unwrap();
        let notes = onsets(&score(text), span(0, 2));
        assert!(figure.lines.len() + figure.triangles.len() + notes.len() > 5, "{text}");
    }
}
