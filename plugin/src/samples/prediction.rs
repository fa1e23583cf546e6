//! Finds the files that a score will play, before it does.
//!
//! A score is played through in silence, which finds exactly what it needs unless a knob or a key changes that. The
//! sounds that its text names are a wider guess, which is worth loading but not downloading.

use std::collections::HashSet;
use std::sync::Arc;
use std::time::{Duration, Instant};

use rockpool_engine::{Fault, Score};

use super::catalogue::{Catalogue, Choosing, Entry};
use super::file::File;
use crate::limits::REHEARSED_CYCLES;
use crate::player::tone::Tone;
use crate::player::{
    Block, Lack, Listener, Midi, NoteId, Origin, Output, Player, SampleChoice, Scenes, ScopeKey, Settings, Transport,
    Voices,
};
use crate::threads::attempt;
use crate::units::{Beats, Bpm, SampleRate};

/// No sound is made, so a coarse clock will do. At the usual tempo a cycle lasts two seconds.
const RATE: SampleRate = SampleRate(2048.0);
const STEP_FRAMES: usize = 4096 / STEPS_A_CYCLE;
const STEPS_A_CYCLE: usize = 16;

/// How far a score is played, and for how long at most if it is a heavy one.
#[derive(Clone, Copy, Default)]
pub struct Reach {
    cycles: usize,
    time: Duration,
}

impl Reach {
    /// What is needed first, which a project that is being opened waits for.
    pub const OPENING: Self = Self { cycles: 8, time: Duration::from_millis(500) };
    pub const WHOLE: Self = Self { cycles: REHEARSED_CYCLES, time: Duration::from_secs(5) };
}

/// A score with a random pitch and velocity asks for something new with each note.
const MOST_CHOICES: usize = 1 << 16;

pub(super) struct Rehearsal {
    pub score: Arc<Score>,
    /// It is made for the first step, and goes after the last.
    player: Option<Box<Player>>,
    steps: usize,
    time: Duration,
    heard: Heard,
}

/// Voices that only note what they are asked for.
#[derive(Default)]
struct Heard {
    /// In the order of their first use.
    choices: Vec<SampleChoice>,
    known: HashSet<SampleChoice>,
}

impl Rehearsal {
    pub fn new(score: Arc<Score>) -> Self {
        Self { score, player: None, steps: 0, time: Duration::ZERO, heard: Heard::default() }
    }

    pub fn choices(&self) -> &[SampleChoice] {
        &self.heard.choices
    }

    pub fn has_reached(&self, reach: Reach) -> bool {
        self.score.lanes() == 0 || self.steps >= reach.cycles * STEPS_A_CYCLE || self.time >= reach.time
    }

    /// Plays on a little, and gives what is new.
    pub fn step(&mut self) -> &[SampleChoice] {
        let began = Instant::now();
        let known = self.heard.choices.len();
        let has_played = attempt(|| self.play()).is_some();
        self.steps += 1;
        self.time = if has_played { self.time + began.elapsed() } else { Reach::WHOLE.time };
        if self.has_reached(Reach::WHOLE) {
            self.player = None;
        }
        self.heard.choices.get(known..).unwrap_or_default()
    }

    fn play(&mut self) {
        let player = self
            .player
            .get_or_insert_with(|| Box::new(Player::new(Scenes::with_first(self.score.clone(), None), RATE)));
        player.set_offline(true);
        let beats = Beats::COMMON_BAR * (self.steps as f64 / STEPS_A_CYCLE as f64);
        let transport =
            Transport { playing: true, beats: Some(beats), tempo: Some(Bpm::USUAL), ..Transport::default() };
        let settings = Settings { output: Output::Synth, ..Settings::default() };
        let block = Block { frames: STEP_FRAMES, transport, settings: &settings, changes: &mut [] };
        player.play(block, &mut Unheeded, &mut self.heard);
    }
}

impl Voices for Heard {
    fn start(&mut self, _: usize, _: NoteId, tone: &Tone) {
        for choice in [tone.sample(), tone.sends.response()].into_iter().flatten() {
            if self.choices.len() < MOST_CHOICES && self.known.insert(choice) {
                self.choices.push(choice);
            }
        }
    }

    fn release(&mut self, _: usize, _: NoteId) {}
    fn hush(&mut self, _: usize, _: impl Fn(NoteId) -> bool) {}
    fn set_tempo(&mut self, _: usize, _: f64) {}

    fn lack(&self, _: SampleChoice) -> Option<Lack> {
        None
    }
}

/// Faults are reported when the score is really played.
struct Unheeded;

impl Listener for Unheeded {
    fn midi(&mut self, _: Origin, _: Midi) -> bool {
        true
    }

    fn fault(&mut self, _: &Score, _: Fault) {}
}

/// The files on this computer of each sound whose name is in the score's text, whole or as a bank and a name. The
/// likeliest are first: those whose number is in the text too, and then the first ones.
pub(super) fn named_in(score: &Score, catalogue: &Catalogue) -> Vec<Arc<File>> {
    let Some(scope) = catalogue.scopes.get(&ScopeKey::of(score)) else { return Vec::new() };
    let text = [score.text(), score.prelude()].join("\n").to_lowercase();
    let words =
        ["_", "_-.#"].map(|inner| text.split(move |letter: char| !letter.is_alphanumeric() && !inner.contains(letter)));
    let words: HashSet<&str> = words.into_iter().flatten().chain(["0"]).collect();
    let is_named = |Entry { name, .. }: &&Entry| {
        let mut halves = name.match_indices('_').filter_map(|(place, _)| name.get(..place).zip(name.get(place + 1..)));
        words.contains(&**name) || halves.any(|(bank, name)| words.contains(bank) && words.contains(name))
    };
    let sounds = scope.entries.values().filter(is_named).filter_map(|entry| entry.sound.as_ref());
    let numbered = sounds.filter(|sound| matches!(sound.choosing, Choosing::ByNumber | Choosing::Table));
    let mut files: Vec<_> = numbered.flat_map(|sound| sound.files.iter().enumerate()).collect();
    files.retain(|(_, file)| !file.is_away());
    files.sort_by_cached_key(|(index, file)| {
        (!words.contains(index.to_string().as_str()), *index, file.location.clone())
    });
    files.into_iter().map(|(_, file)| file.clone()).collect()
}
