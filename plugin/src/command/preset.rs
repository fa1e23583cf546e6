//! `rockpool preset`. A VST3 preset is a header, the plugin's state, and a list that says where the state is.

use std::collections::BTreeMap;
use std::path::Path;

use nice_plug::plugin::ParamValue;
use nice_plug::prelude::{Plugin, PluginState, Vst3Plugin};
use rockpool_engine::KNOBS;

use super::arguments::{SamplePaths, ScoreFiles};
use super::report::Failure;
use super::scores::Scores;
use crate::document::{DOCUMENT, Document};
use crate::draft::Draft;
use crate::params::Controls;
use crate::plugin::Rockpool;
use crate::project_file::ProjectFile;
use crate::samples::Sources;

const HEADER_BYTES: u64 = 48;

pub fn run(files: &ScoreFiles, out: &Path, samples: &SamplePaths) -> Result<(), Failure> {
    let scores = Scores::read(files, &[])?;
    let sources = samples.saved(&scores)?;
    scores.protect_from(out)?;
    let written = Draft::new(out).and_then(|draft| draft.finish_with(&vstpreset(&instance_of(&scores, sources))?));
    written.map_err(Failure::writing(out))
}

/// A score of its own is put in the first scene, with its sliders as written and all else at its default.
fn instance_of(scores: &Scores, sources: Sources) -> ProjectFile {
    if let Some(instance) = &scores.instance {
        let mut document = instance.file.document.clone();
        document.set_sources(sources);
        document.follow(&instance.scores);
        return ProjectFile { document, values: instance.file.values.clone() };
    }
    let score = scores.first();
    let mut document = Document::new(score.text());
    document.set_prelude(score.prelude());
    document.set_sources(sources);
    document.follow(std::slice::from_ref(&score));
    let start = |knob| Some((Controls::knob_id(knob), ParamValue::F32(score.slider_start(knob)? as f32)));
    ProjectFile { document, values: (0..KNOBS).filter_map(start).collect() }
}

fn vstpreset(instance: &ProjectFile) -> serde_json::Result<Vec<u8>> {
    let state = serde_json::to_vec(&PluginState {
        version: Rockpool::VERSION.to_owned(),
        params: instance.controls().values(),
        fields: BTreeMap::from([(DOCUMENT.to_owned(), instance.document.write())]),
    })?;
    let class: String = Rockpool::VST3_CLASS_ID.iter().map(|byte| format!("{byte:02X}")).collect();
    let one = 1u32.to_le_bytes();
    let length = state.len() as u64;
    let header = [b"VST3".as_slice(), &one, class.as_bytes(), &(HEADER_BYTES + length).to_le_bytes()].concat();
    let list = [b"List".as_slice(), &one, b"Comp", &HEADER_BYTES.to_le_bytes(), &length.to_le_bytes()].concat();
    Ok([header, state, list].concat())
}
