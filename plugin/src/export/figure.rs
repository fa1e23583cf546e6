//! One frame of a score's drawings, as an SVG or a Wavefront OBJ file.

use std::collections::HashMap;
use std::io::{self, Write};

use glam::{Vec2, Vec3A};
use rockpool_engine::Figure;

use crate::palette::DARK;
use crate::stage::{Bounds, Camera, Lens, end_of};

/// Pixels along the longer side of a picture.
const SIDE: f32 = 800.0;

/// A number to a millionth, with no needless digits and no -0.
fn brief(number: f64) -> f64 {
    (number * 1e6).round() / 1e6 + 0.0
}

fn hex(colour: Vec3A) -> String {
    let [red, green, blue] = colour.to_array().map(|channel| channel as u8);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// A flat figure keeps its own units, with y turned downwards. One with surfaces is seen as on the editor's stage.
pub fn svg(figure: &Figure, out: &mut impl Write) -> io::Result<()> {
    let mut bounds = Bounds::default();
    bounds.include(figure);
    let lens = Lens::new(&bounds, Camera::default(), Vec2::splat(SIDE), DARK.accent);
    let (corner, size) = if bounds.is_solid() || figure.lines.is_empty() {
        (Vec2::ZERO, Vec2::splat(SIDE))
    } else {
        let extent = (bounds.high - bounds.low).truncate();
        let margin = (extent.max_element() / 20.0).max(1e-6 * bounds.low.abs().max_element());
        (Vec2::new(bounds.low.x, -bounds.high.y) - margin, extent + 2.0 * margin)
    };
    let pixel = size.max_element() / SIDE;
    let ground = DARK.background.to_hex();
    let [x, y] = corner.to_array();
    let [across, down] = size.to_array();
    let [width, height] = (size / pixel).round().to_array();
    let view = format!("{x} {y} {across} {down}");
    writeln!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="{view}">"#)?;
    writeln!(out, r#"<rect x="{x}" y="{y}" width="{across}" height="{down}" fill="{}"/>"#, &ground[..7])?;
    surfaces(figure, &lens, out)?;
    writeln!(out, r#"<g stroke-width="{}" stroke-linecap="round">"#, 2.0 * pixel)?;
    for line in &figure.lines {
        let seen = |end: [f64; 2]| lens.place(end_of(end)).truncate().as_dvec2().to_array();
        let [[x1, y1], [x2, y2]] =
            line.ends.map(|[x, y]| if bounds.is_solid() { seen([x, y]) } else { [x, -y] }.map(brief));
        writeln!(out, r#"<line x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}" stroke="{}"/>"#, hex(lens.colour(line.colour)))?;
    }
    writeln!(out, "</g>\n</svg>")
}

/// A triangle as it is seen.
struct Face {
    corners: [Vec3A; 3],
    colour: Vec3A,
}

/// Writes the furthest triangle first. Each has an outline of its own colour, or the ground would show between them.
fn surfaces(figure: &Figure, lens: &Lens, out: &mut impl Write) -> io::Result<()> {
    let mut faces = Vec::new();
    for triangle in &figure.triangles {
        let vertices = triangle.map(|index| &figure.vertices[index as usize]);
        let corners = vertices.map(|vertex| lens.place(vertex.position.into()));
        let colour = vertices.iter().map(|vertex| lens.lit(vertex)).sum::<Vec3A>() / 3.0;
        faces.push(Face { corners, colour });
    }
    let nearness = |face: &Face| face.corners.iter().map(|corner| corner.z).sum::<f32>();
    faces.sort_by(|a, b| nearness(a).total_cmp(&nearness(b)));
    for face in faces {
        let points = face.corners.map(|corner| format!("{:.1},{:.1}", corner.x, corner.y)).join(" ");
        let colour = hex(face.colour);
        writeln!(out, r#"<polygon points="{points}" fill="{colour}" stroke="{colour}" stroke-linejoin="round"/>"#)?;
    }
    Ok(())
}

/// Numbers the points of one kind from 1, and writes each when it is first met.
struct Points {
    /// The word that begins the line of such a point.
    keyword: &'static str,
    /// The number of each point that has been written, by the bits of its coordinates.
    numbers: HashMap<[u64; 3], usize>,
}

impl Points {
    fn number(&mut self, point: [f64; 3], out: &mut impl Write) -> io::Result<usize> {
        let point @ [x, y, z] = point.map(brief);
        let next = self.numbers.len() + 1;
        let number = *self.numbers.entry(point.map(f64::to_bits)).or_insert(next);
        if number == next {
            writeln!(out, "{} {x} {y} {z}", self.keyword)?;
        }
        Ok(number)
    }
}

/// Surfaces share their corners, so one that is closed is so by its numbers too. The format has no colours.
pub fn obj(figure: &Figure, out: &mut impl Write) -> io::Result<()> {
    let mut places = Points { keyword: "v", numbers: HashMap::new() };
    let mut normals = Points { keyword: "vn", numbers: HashMap::new() };
    // The shortest decimal of an `f32` is the number that was meant.
    let wide = |point: [f32; 3]| point.map(|number| number.to_string().parse().unwrap_or_default());
    let ends = figure.lines.iter().flat_map(|line| line.ends).map(|[x, y]| places.number([x, y, 0.0], out));
    let ends = ends.collect::<io::Result<Vec<_>>>()?;
    let corners = figure.vertices.iter().map(|vertex| places.number(wide(vertex.position), out));
    let corners = corners.collect::<io::Result<Vec<_>>>()?;
    let facings = figure.vertices.iter().map(|vertex| normals.number(wide(vertex.normal), out));
    let facings = facings.collect::<io::Result<Vec<_>>>()?;
    for [from, to] in ends.as_chunks().0 {
        writeln!(out, "l {from} {to}")?;
    }
    for triangle in &figure.triangles {
        let numbers = triangle.map(|index| format!("{}//{}", corners[index as usize], facings[index as usize]));
        writeln!(out, "f {}", numbers.join(" "))?;
    }
    Ok(())
}
