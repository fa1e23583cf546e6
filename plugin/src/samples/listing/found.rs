//! What was found of one source.

use std::collections::HashMap;
use std::fmt::Display;
use std::sync::Arc;

use crate::packs::{Address, Source};
use crate::samples::embedded::Embedded;
use crate::samples::listed::Listed;
use crate::samples::notice::Notice;
use crate::soundfont::Font;

/// The notices that are kept of one source. More would go unread.
const MOST_NOTICES: usize = 8;

#[derive(Clone, Default)]
pub(in crate::samples) struct Listing {
    /// What the project calls it. A map that is written in a score has no name.
    pub name: Option<String>,
    pub listed: Listed,
    pub font: Option<Arc<Font>>,
    /// The pack that it is.
    pub(super) source: Option<Source>,
    /// The pack of each file, where the score or the user has said where the files are.
    pub(super) file_sources: HashMap<Address, Source>,
    pub(super) notices: Vec<Notice>,
    /// What to say if the source is not there, or not all of it, unless the project holds what it needs of it.
    pub(super) absence: Option<Notice>,
    /// Its font is the project's copy.
    pub(super) has_embedded_font: bool,
}

impl Listing {
    pub(super) fn named(name: &str) -> Self {
        Self { name: Some(name.to_owned()), ..Self::default() }
    }

    pub(super) fn refused(name: &str, reason: impl Display) -> Self {
        let mut listing = Self::default();
        listing.say(format!("`{name}` cannot be loaded: {reason}"));
        listing
    }

    pub(super) fn say(&mut self, message: String) {
        if self.notices.len() < MOST_NOTICES {
            self.notices.push(Notice::new(message));
        }
    }

    /// Puts what the project holds of this source under what has been found. Returns whether it holds any.
    pub(super) fn fill_from(&mut self, embedded: &Embedded) -> bool {
        let Some(held) = self.name.as_ref().and_then(|name| embedded.sources.get(name)) else { return false };
        self.listed.sounds.splice(..0, held.sounds.iter().cloned());
        if self.listed.banks.is_empty() {
            self.listed.banks = held.banks.clone();
        }
        let (None, Some(place)) = (&self.font, &held.font) else { return true };
        let tables = embedded.files.get(&place.clone().into()).and_then(|file| file.bytes().ok());
        // Its recordings lie in no file, so none can be read from the wrong one.
        self.font = tables.and_then(|tables| Font::of_tables(tables, u64::MAX / 4).ok()).map(Arc::new);
        self.listed.font = Some(place.clone());
        self.has_embedded_font = true;
        self.font.is_some()
    }
}
