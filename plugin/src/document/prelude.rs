//! The prelude, as a document saves it, and the texts that the editor can show.

use super::Document;
use crate::player::SCENES;

/// One of a project's texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sheet {
    /// From 0.
    Scene(usize),
    Prelude,
}

impl Sheet {
    pub const COUNT: usize = SCENES + 1;

    pub const ALL: [Self; Self::COUNT] = {
        let mut all = [Self::Prelude; Self::COUNT];
        let mut scene = 0;
        while scene < SCENES {
            all[scene] = Self::Scene(scene);
            scene += 1;
        }
        all
    };

    /// Its place in [`Self::ALL`].
    pub fn index(self) -> usize {
        match self {
            Self::Scene(scene) => scene,
            Self::Prelude => SCENES,
        }
    }
}

impl Document {
    pub fn prelude(&self) -> &str {
        &self.prelude
    }

    /// The prelude that a scene plays after.
    pub fn prelude_of(&self, scene: usize) -> &str {
        self.scene(scene).last_prelude.as_deref().unwrap_or(&self.prelude)
    }

    /// Makes a text the prelude of every scene.
    pub fn set_prelude(&mut self, text: &str) {
        text.clone_into(&mut self.prelude);
        self.prelude_draft = None;
        for scene in &mut self.scenes {
            scene.last_prelude = None;
        }
        if !text.is_empty() {
            self.upgrade();
        }
    }

    pub fn editor_text(&self, sheet: Sheet) -> &str {
        match sheet {
            Sheet::Scene(scene) => self.scene(scene).editor_text(),
            Sheet::Prelude => self.prelude_draft.as_deref().unwrap_or(&self.prelude),
        }
    }

    /// Keeps the editor's text beside the one that plays.
    pub fn edit(&mut self, sheet: Sheet, text: &str) {
        let draft = |evaluated: &str| if text == evaluated { None } else { Some(text.to_owned()) };
        match sheet {
            Sheet::Scene(scene) => self.scene_mut(scene).draft = draft(&self.scene(scene).text),
            Sheet::Prelude => self.prelude_draft = draft(&self.prelude),
        }
    }
}
