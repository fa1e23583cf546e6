//! How a figure is seen: framed, turned and lit. The editor and the SVG export share it.

mod raster;

use egui::Color32;
use glam::{Affine3A, Vec2, Vec3, Vec3A};
use rockpool_engine::{Figure, Vertex};

pub use raster::{Canvas, Raster};

/// The share of the picture that a flat figure may fill. The ball round one with surfaces fills it all.
const FILL: f32 = 0.9;

/// From where a figure with surfaces is looked at, with z upwards. A flat one is seen from above.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// Radians round the z axis.
    yaw: f32,
    /// Radians above the ground.
    pitch: f32,
    zoom: f32,
}

impl Default for Camera {
    fn default() -> Self {
        Self { yaw: -0.5, pitch: 0.4, zoom: 1.0 }
    }
}

impl Camera {
    pub fn orbit(&mut self, right: f32, down: f32) {
        const STEEPEST: f32 = 1.57;
        self.yaw += right;
        self.pitch = (self.pitch + down).clamp(-STEEPEST, STEEPEST);
    }

    pub fn magnify(&mut self, factor: f32) {
        self.zoom = (self.zoom * factor).clamp(0.1, 50.0);
    }
}

/// The room that figures have taken. It only grows, or what swells and sways would seem to stand still.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub low: Vec3A,
    pub high: Vec3A,
    /// The radius of a ball round the middle that holds it all, if there have been surfaces.
    radius: Option<f32>,
}

impl Default for Bounds {
    fn default() -> Self {
        Self { low: Vec3A::MAX, high: Vec3A::MIN, radius: None }
    }
}

/// The end of a line, as a point in space.
pub fn end_of([x, y]: [f64; 2]) -> Vec3A {
    Vec3A::new(x as f32, y as f32, 0.0)
}

impl Bounds {
    pub fn include(&mut self, figure: &Figure) {
        let ends = figure.lines.iter().flat_map(|line| line.ends.map(end_of));
        let points = ends.chain(figure.vertices.iter().map(|vertex| vertex.position.into()));
        for point in points.clone() {
            self.low = self.low.min(point);
            self.high = self.high.max(point);
        }
        if !figure.triangles.is_empty() {
            let furthest = points.map(|point| point.distance_squared(self.middle())).fold(0.0, f32::max).sqrt();
            self.radius = Some(furthest.max(self.radius.unwrap_or_default()));
        }
    }

    fn middle(&self) -> Vec3A {
        self.low / 2.0 + self.high / 2.0
    }

    pub fn is_solid(&self) -> bool {
        self.radius.is_some()
    }
}

/// From a figure to a picture: x to the right, y down, and z towards the eye.
pub struct Lens {
    transform: Affine3A,
    turning: Affine3A,
    ink: Color32,
}

impl Lens {
    /// `ink` is for whatever has no colour.
    pub fn new(bounds: &Bounds, camera: Camera, size: Vec2, ink: Color32) -> Self {
        let (turning, extent) = match bounds.radius {
            Some(radius) => {
                let raised = Affine3A::from_rotation_x(camera.pitch - std::f32::consts::FRAC_PI_2);
                (raised * Affine3A::from_rotation_z(camera.yaw), Vec2::splat(2.0 * FILL * radius))
            }
            None => (Affine3A::IDENTITY, (bounds.high - bounds.low).truncate()),
        };
        let scale = FILL * camera.zoom * (size / extent.max(Vec2::splat(1e-20))).min_element();
        let placing = Affine3A::from_translation((size / 2.0).extend(0.0))
            * Affine3A::from_scale(scale * Vec3::new(1.0, -1.0, 1.0));
        Self { transform: placing * turning * Affine3A::from_translation((-bounds.middle()).into()), turning, ink }
    }

    pub fn place(&self, point: Vec3A) -> Vec3A {
        self.transform.transform_point3a(point)
    }

    /// A part's own colour or else the ink, as red, green and blue up to 255.
    pub fn colour(&self, own: Option<[u8; 3]>) -> Vec3A {
        own.unwrap_or([self.ink.r(), self.ink.g(), self.ink.b()]).map(f32::from).into()
    }

    /// A lamp stands over the viewer's left shoulder. Both sides of a surface are lit, since a tube can be open.
    pub fn lit(&self, vertex: &Vertex) -> Vec3A {
        const LAMP: Vec3A = Vec3A::new(-0.42, 0.6, 0.68);
        const GLINT: Vec3A = Vec3A::new(-0.23, 0.327, 0.917);
        let normal = self.turning.transform_vector3a(vertex.normal.into());
        // At an outline the normal is a little past the side, and must not be taken for the inside's.
        let normal = if normal.z < -0.3 { -normal } else { normal };
        let light = 0.2 + 0.15 * normal.z.abs() + 0.65 * normal.dot(LAMP).max(0.0);
        (self.colour(vertex.colour) * light + 70.0 * normal.dot(GLINT).max(0.0).powi(24)).min(Vec3A::splat(255.0))
    }
}
