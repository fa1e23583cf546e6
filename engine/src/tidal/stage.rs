//! What the statements of a Tidal score leave playing, and which block last set each part of that.

use std::collections::BTreeMap;

use super::session::Ledger;
use crate::diagnostic::Site;
use crate::effects::LaneTransform;
use crate::pattern::{Pattern, Value};

/// The patterns that are remembered of each lane, for transitions and `histpan`.
const HISTORY: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flag {
    Muted,
    Soloed,
}

/// One pattern that a lane was given.
#[derive(Clone, Copy)]
struct Version {
    /// There is none for silence.
    pattern: Option<Pattern>,
    /// The pattern without what `histpan` added to it.
    written: Option<Pattern>,
    site: Site,
    block: usize,
}

#[derive(Default)]
struct Lane {
    /// The newest comes first.
    versions: Vec<Version>,
    /// How many of the earlier versions the newest one plays too.
    still_heard: usize,
    flags: Vec<Flag>,
}

/// The `d` lanes come first, by their numbers, and then the others by their names.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct LaneKey {
    number: u32,
    name: String,
}

impl LaneKey {
    fn new(name: String) -> Self {
        Self { number: name.strip_prefix('d').and_then(|number| number.parse().ok()).unwrap_or(u32::MAX), name }
    }
}

/// A lane that has a pattern.
pub(crate) struct Playing {
    pub name: String,
    pub pattern: Pattern,
    pub site: Site,
    /// It is neither muted nor silenced by a solo.
    pub is_heard: bool,
    pub is_soloed: bool,
}

#[derive(Default)]
pub(super) struct Stage {
    lanes: BTreeMap<LaneKey, Lane>,
    /// What `once` was given.
    pub shots: Vec<Playing>,
    pub all: Option<LaneTransform>,
    /// The last `hush`, unless something has been played since.
    pub last_hush: Option<Site>,
    pub ledger: Ledger,
}

impl Stage {
    /// Of what a prelude has run, only its `all` counts.
    pub fn after_prelude(all: Option<LaneTransform>) -> Self {
        Self { all, ..Self::default() }
    }

    /// Gives a lane a pattern, in which so many of its earlier ones are still heard.
    pub fn play(&mut self, name: String, pattern: Option<Pattern>, site: Site, still_heard: usize) {
        self.ledger.write(format!("lane {name}"), pattern.is_some());
        self.last_hush = self.last_hush.filter(|_site| pattern.is_none());
        let lane = self.lanes.entry(LaneKey::new(name)).or_default();
        lane.versions.insert(0, Version { pattern, written: pattern, site, block: self.ledger.block() });
        lane.versions.truncate(HISTORY);
        lane.still_heard = still_heard;
    }

    fn versions(&self, name: &str) -> impl Iterator<Item = &Version> {
        self.lanes.get(&LaneKey::new(name.to_owned())).into_iter().flat_map(|lane| &lane.versions)
    }

    pub fn playing(&self, name: &str) -> Option<Pattern> {
        self.versions(name).next()?.pattern
    }

    /// A lane's patterns as they were written, the newest first.
    pub fn written(&self, name: &str) -> impl Iterator<Item = Option<Pattern>> {
        self.versions(name).map(|version| version.written)
    }

    pub fn remember_as(&mut self, name: &str, written: Option<Pattern>) {
        let lane = self.lanes.get_mut(&LaneKey::new(name.to_owned()));
        if let Some(newest) = lane.and_then(|lane| lane.versions.first_mut()) {
            newest.written = written;
        }
    }

    pub fn add_shot(&mut self, pattern: Pattern, site: Site) {
        self.ledger.note_shot();
        self.ledger.write("shots".to_owned(), false);
        self.last_hush = None;
        self.shots.push(Playing { name: "once".to_owned(), pattern, site, is_heard: true, is_soloed: false });
    }

    pub fn hush(&mut self, site: Site) {
        let had_sound = !self.shots.is_empty() || self.playing_lanes().next().is_some();
        let sounding: Vec<String> = self.playing_lanes().map(|lane| lane.name).collect();
        for name in sounding {
            self.play(name, None, site, 0);
        }
        self.shots.clear();
        self.ledger.write("shots".to_owned(), false);
        if had_sound {
            self.last_hush = Some(site);
        }
    }

    pub fn set(&mut self, name: String, flag: Flag, is_set: bool) {
        self.ledger.write(format!("{flag:?} {name}"), is_set);
        let flags = &mut self.lanes.entry(LaneKey::new(name)).or_default().flags;
        flags.retain(|other| *other != flag);
        flags.extend(is_set.then_some(flag));
    }

    pub fn clear(&mut self, flag: Flag) {
        let flagged = self.lanes.iter().filter(|(_, lane)| lane.flags.contains(&flag));
        let names: Vec<String> = flagged.map(|(key, _)| key.name.clone()).collect();
        for name in names {
            self.set(name, flag, false);
        }
    }

    pub fn change_all(&mut self, function: Value, site: Site) {
        self.note_setting("all".to_owned());
        self.all = Some(LaneTransform { function, site });
    }

    /// Takes note that the running block has set something that lasts until it is set again.
    pub fn note_setting(&mut self, name: String) {
        self.ledger.write(name, true);
    }

    pub fn playing_lanes(&self) -> impl Iterator<Item = Playing> {
        let has_solo = self.lanes.values().any(|lane| {
            lane.flags.contains(&Flag::Soloed) && lane.versions.first().is_some_and(|newest| newest.pattern.is_some())
        });
        self.lanes.iter().filter_map(move |(key, lane)| {
            let Version { pattern, site, .. } = *lane.versions.first()?;
            let is_soloed = lane.flags.contains(&Flag::Soloed);
            let is_heard = if has_solo { is_soloed } else { !lane.flags.contains(&Flag::Muted) };
            Some(Playing { name: key.name.clone(), pattern: pattern?, site, is_heard, is_soloed })
        })
    }

    /// The blocks of the earlier patterns that are still heard.
    pub fn blocks_still_heard(&self) -> impl Iterator<Item = usize> {
        self.lanes
            .values()
            .flat_map(|lane| lane.versions.iter().skip(1).take(lane.still_heard))
            .map(|version| version.block)
    }
}
