//! Which files to load, or to download, before a note asks for them.

use std::collections::{HashSet, VecDeque};
use std::sync::Arc;

use rockpool_engine::Score;

use crate::player::{SampleChoice, SampleName};
use crate::samples::file::File;
use crate::samples::listed::Location;
use crate::samples::listing::Inventory;
use crate::samples::prediction::{Reach, Rehearsal, named_in};

/// What a guess loads takes at most one in so many bytes of the limit, since not all of it will be played.
const GUESSED_SHARE: usize = 4;

/// The same for what a rehearsal has played. More would push out what has just been loaded.
const REHEARSED_SHARE: usize = 2;

/// Files in order, and the bytes that they may still take.
#[derive(Default)]
struct Ahead {
    files: VecDeque<Arc<File>>,
    room: usize,
}

pub(super) struct Planned {
    pub file: Arc<File>,
    /// The most bytes that it may take.
    pub room: usize,
}

#[derive(Default)]
pub(super) struct Plan {
    /// One for each score.
    rehearsals: Vec<Rehearsal>,
    rehearsed: Ahead,
    guessed: Ahead,
    /// The files that have been put in `rehearsed` since the last listing.
    planned: HashSet<Location>,
    /// Those that a note has asked for while they were on the web.
    awaited: HashSet<Location>,
}

impl Plan {
    /// Keeps what has been rehearsed of the scores that stay. Returns whether any is new.
    pub fn follow(&mut self, scores: &[Arc<Score>]) -> bool {
        self.awaited.clear();
        self.rehearsals.retain(|rehearsal| scores.iter().any(|score| Arc::ptr_eq(score, &rehearsal.score)));
        let kept = self.rehearsals.len();
        for score in scores {
            if !self.rehearsals.iter().any(|rehearsal| Arc::ptr_eq(score, &rehearsal.score)) {
                self.rehearsals.push(Rehearsal::new(score.clone()));
            }
        }
        self.rehearsals.len() > kept
    }

    /// Starts over with a new list, for an instance that keeps at most `limit` bytes.
    pub fn restart(&mut self, inventory: &Inventory, limit: usize) {
        let catalogue = &inventory.catalogue;
        let awaited = catalogue.files.iter().filter(|file| self.awaited.contains(&file.location));
        self.rehearsed = Ahead { files: awaited.cloned().collect(), room: limit / REHEARSED_SHARE };
        let named = self.rehearsals.iter().flat_map(|rehearsal| named_in(&rehearsal.score, catalogue));
        self.guessed = Ahead { files: named.collect(), room: limit / GUESSED_SHARE };
        self.planned.clear();
        let choices: Vec<_> = self.rehearsals.iter().flat_map(Rehearsal::choices).copied().collect();
        self.add(&choices, inventory);
    }

    fn add(&mut self, choices: &[SampleChoice], inventory: &Inventory) {
        let files_of = |choice: &SampleChoice| Some(inventory.catalogue.sound(choice.name)?.files_of(*choice));
        for file in choices.iter().filter_map(files_of).flatten() {
            if !inventory.is_in_doubt(file) && self.planned.insert(file.location.clone()) {
                file.is_used.set(true);
                self.rehearsed.files.push_back(file.clone());
            }
        }
    }

    /// Plays a little more of a score that has not got so far. Returns whether there was one.
    pub fn rehearse(&mut self, reach: Reach, inventory: &Inventory) -> bool {
        let Some(rehearsal) = self.rehearsals.iter_mut().find(|own| !own.has_reached(reach)) else { return false };
        let choices = rehearsal.step().to_vec();
        self.add(&choices, inventory);
        true
    }

    /// A note has asked for a file that was not loaded.
    pub fn note_surprise(&mut self, file: &Arc<File>, inventory: &Inventory) {
        if file.is_away() {
            self.awaited.insert(file.location.clone());
        } else if file.is_used.is_on() {
            // No rehearsal has foreseen this note, so the next may well be its neighbour.
            self.guessed.files.extend(inventory.catalogue.neighbours(file).filter(|other| !other.is_away()).cloned());
        }
    }

    /// The file whose turn it is. It stays that until [`Self::spend`].
    pub fn next(&mut self) -> Option<Planned> {
        let ahead = self.ahead();
        Some(Planned { file: ahead.files.front()?.clone(), room: ahead.room })
    }

    /// The file whose turn it was has taken so many bytes.
    pub fn spend(&mut self, bytes: usize) {
        let ahead = self.ahead();
        ahead.files.pop_front();
        ahead.room = ahead.room.saturating_sub(bytes);
    }

    fn ahead(&mut self) -> &mut Ahead {
        if self.rehearsed.files.is_empty() { &mut self.guessed } else { &mut self.rehearsed }
    }

    /// The names that have been rehearsed, that a recording is expected for, and that have none.
    pub fn lacking(&self, inventory: &Inventory) -> Vec<SampleName> {
        let names = self.rehearsals.iter().flat_map(Rehearsal::choices).map(|choice| choice.name);
        let lacking: HashSet<_> =
            names.filter(|name| !name.is_wave && !inventory.catalogue.has_exactly(*name)).collect();
        lacking.into_iter().collect()
    }
}
