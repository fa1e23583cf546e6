//! `rockpool draw`.

use std::io::{self, BufWriter, Write};

use rockpool_engine::{Easel, Fault, Figure, Inputs, Scratch, Time};

use super::arguments::Draw;
use super::faults::Faults;
use super::report::Failure;
use super::scores::Scores;
use super::skip::forecast;
use crate::draft::Draft;
use crate::export::figure;
use crate::export::render::Observer;

pub fn run(Draw { score: files, at, out, performance }: &Draw) -> Result<(), Failure> {
    let write = match out.extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
        Some("svg") => figure::svg,
        Some("obj") => figure::obj,
        _ => return Err(Failure::Usage("the name after --out must end in .svg or .obj".to_owned())),
    };
    let scores = Scores::read(files, &performance.edits)?;
    let score = scores.at(*at).score;
    let mut faults = Faults::new(&scores);
    let mut easel = Easel::default();
    if !score.has_drawings() {
        return Err(Failure::File("the score draws nothing; write `draw(...)` round a drawing".to_owned()));
    }
    scores.protect_from(out)?;
    let mut draft = Draft::new(out).map_err(Failure::writing(out))?;
    let figure = match frame(&scores, *at, &performance.settings(scores.settings()).inputs(), &mut easel)? {
        Ok(figure) => figure,
        Err(fault) => {
            faults.fault(score, fault);
            return faults.finish();
        }
    };
    let mut writer = BufWriter::new(draft.file());
    let written = write(figure, &mut writer).and_then(|()| writer.flush());
    drop(writer);
    written.and_then(|()| draft.finish()).map_err(Failure::writing(out))?;
    let lines = figure.lines.len();
    let triangles = figure.triangles.len();
    writeln!(io::stdout(), "cycle {at}: {lines} lines, {triangles} triangles").map_err(Failure::output)
}

/// What the score draws at a cycle, with the processes as they are after any tick there.
pub fn frame<'a>(
    scores: &Scores,
    at: Time,
    inputs: &Inputs,
    easel: &'a mut Easel,
) -> Result<Result<&'a Figure, Fault>, Failure> {
    let score = scores.at(at).score;
    let mut scratch = Scratch::live();
    let mut forecast = forecast(scores, "--at", at, inputs, &mut scratch)?;
    forecast.reach(score, at, inputs, &mut scratch);
    Ok(score.draw(forecast.processes(), at, inputs, easel))
}
