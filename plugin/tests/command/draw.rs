//! `rockpool draw`.

use crate::folder::Folder;

#[test]
fn draw_writes_a_frame_as_lines() {
    let folder = Folder::new();
    let score =
        "process: { k = count(\"x*2\") }\ndraw(animate(t => walk(t).then(turn(90), walk(k * knob(1)))).color('teal'))";
    assert_eq!(folder.listing("draw - --at 3/2 --knob 1=0.25 --out a.obj", score), "cycle 3/2: 2 lines, 0 triangles");
    assert_eq!(folder.read_text("a.obj"), "v 0 0 0\nv 1.5 0 0\nv 1.5 1 0\nl 1 2\nl 2 3\n");
    folder.listing("draw - --at 1 --out a.SVG", score);
    assert!(folder.read_text("a.SVG").contains(r##"<line x1="1" y1="0" x2="1" y2="-1.5" stroke="#008080"/>"##));
}

#[test]
fn draw_writes_a_solid_as_a_closed_mesh() {
    let folder = Folder::new();
    let cylinder = "draw(tilt(20).then(circle(0), circle(1), shift(0, 0, 2), circle(1), circle(0)))";
    folder.listing("draw - --out b.obj", cylinder);
    let object = folder.read_text("b.obj");
    let mut edges = Vec::new();
    for face in object.lines().filter_map(|line| line.strip_prefix("f ")) {
        let corners: Vec<_> = face.split(' ').map(|corner| corner.split_once("//").unwrap().0).collect();
        edges.extend([(corners[0], corners[1]), (corners[1], corners[2]), (corners[2], corners[0])]);
    }
    assert_eq!((object.lines().filter(|line| line.starts_with("v ")).count(), edges.len()), (50, 3 * 96));
    assert!(edges.iter().all(|(a, b)| edges.iter().filter(|edge| **edge == (*b, *a)).count() == 1));
    folder.listing("draw - --out b.svg", cylinder);
    assert_eq!(folder.read_text("b.svg").matches("<polygon").count(), 96);
}

#[test]
fn draw_and_check_refuse_what_cannot_be_drawn_and_keep_the_old_file() {
    let folder = Folder::new();
    folder.write("a.svg", "old");
    let late = "draw(animate(t => t < 3 ? walk(1) : 5))";
    let cases = [
        ("draw - --out a.png", late, 2, ".svg or .obj"),
        ("draw - --out a.svg", "bd", 1, "draws nothing"),
        ("draw - --at 3 --out a.svg", late, 1, "<stdin>:1:6"),
        ("check -", late, 1, "expected a tile"),
    ];
    for (arguments, score, status, words) in cases {
        let run = folder.run(arguments, score);
        assert!(run.status == status && run.err.contains(words) && folder.read("a.svg") == b"old", "{run:?}");
    }
    assert_eq!(folder.listing("check -", "draw(walk(1))"), "ok: 0 lanes and a drawing");
}
