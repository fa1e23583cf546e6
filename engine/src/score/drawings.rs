//! Works out one frame of a score's drawings. This allocates, and has no place on the audio thread.

use super::Score;
use crate::allocation::Allocation;
use crate::effects::Drawing;
use crate::limits::{Budget, TILE_STEPS};
use crate::pattern::{Fault, Inputs, Machine, Outcome, Problem, Scratch, Value};
use crate::temporal::Processes;
use crate::tile::{Extruder, Figure, MIXED, Media, Solid, TermEvaluator, Terms, Turtle, trace};
use crate::time::Time;

const STEPS_A_MOVE: usize = 3;

/// The memory that frames are drawn in. It grows to fit the largest, and can serve any number of scores.
#[derive(Debug)]
pub struct Easel {
    scratch: Scratch,
    canvas: Canvas,
}

/// The figure of a frame, and what works it out in each medium.
#[derive(Debug)]
struct Canvas {
    flat: TermEvaluator<Turtle, Value>,
    solid: TermEvaluator<Solid, Value>,
    extruder: Extruder,
    figure: Figure,
}

impl Default for Easel {
    fn default() -> Self {
        let flat = TermEvaluator::new(TILE_STEPS, Allocation::OnDemand);
        let solid = TermEvaluator::new(TILE_STEPS, Allocation::OnDemand);
        let canvas = Canvas { flat, solid, extruder: Extruder::default(), figure: Figure::default() };
        Self { scratch: Scratch::growing(Budget::FRAME), canvas }
    }
}

impl Canvas {
    fn draw(&mut self, machine: &mut Machine, Drawing { term, sides, site }: Drawing, now: Time) -> Outcome<()> {
        // Only its frames say which medium an animation is in.
        let may_be = |machine: &Machine, media| machine.term(term).media.shared(media).is_some();
        let paid = |machine: &mut Machine, moves: Result<usize, _>| {
            let moves = moves.map_err(|reason| machine.refuse(reason, site))?;
            machine.spend(STEPS_A_MOVE * moves)
        };
        if may_be(machine, Media::FLAT) {
            self.flat.sheet.clear();
            match self.flat.work(machine, term, Some(now)) {
                Err(Problem::Refused(reason)) if *reason == MIXED && may_be(machine, Media::SOLID) => {}
                flat => {
                    let traced = trace(&mut self.flat.sheet, flat?.drawing, &mut self.figure);
                    return paid(machine, traced);
                }
            }
        }
        self.solid.sheet.clear();
        let tile = self.solid.work(machine, term, Some(now))?;
        let extruded = self.extruder.extrude(&mut self.solid.sheet, tile.drawing, sides, &mut self.figure);
        paid(machine, extruded)
    }
}

impl Score {
    /// Whether the score calls `draw`.
    pub fn has_drawings(&self) -> bool {
        !self.drawings.is_empty()
    }

    /// What the drawings show at a cycle, with `processes` as they are now. This allocates.
    ///
    /// # Errors
    /// If a function of an animation fails, or the frame passes a limit.
    pub fn draw<'a>(
        &self,
        processes: &Processes,
        cycle: Time,
        inputs: &Inputs,
        Easel { scratch, canvas }: &'a mut Easel,
    ) -> Result<&'a Figure, Fault> {
        let Figure { lines, vertices, triangles } = &mut canvas.figure;
        lines.clear();
        vertices.clear();
        triangles.clear();
        let mut machine = self.machine(Some(processes), inputs, scratch);
        machine.start_draws(0, cycle);
        for drawing in &self.drawings {
            canvas.draw(&mut machine, *drawing, cycle).map_err(|problem| machine.fault(problem, drawing.site))?;
        }
        Ok(&canvas.figure)
    }
}
