//! Music as a medium. Its space is pitch.

use super::algebra::Move;
use super::term::{Atom, Media, Semitones};
use super::timed::{Medium, Setting};
use crate::time::{Span, Time};

pub(crate) struct Music;

impl Move for Semitones {
    const STAY: Self = Self(0.0);

    fn then(&self, next: &Self) -> Self {
        Self(self.0 + next.0)
    }

    fn inverse(&self) -> Option<Self> {
        Some(Self(-self.0))
    }
}

/// A pattern's first cycle, in the song's time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Phrase<V> {
    pub pattern: V,
    /// The span that the cycle is fitted to.
    pub place: Span,
    /// When the last of its events has ended.
    pub end: Time,
    /// Only the events that start in this span are played. It lies in `place`, and is not empty.
    pub window: Span,
}

impl<V: Copy> Medium<V> for Music {
    type Move = Semitones;
    type Mark = Phrase<V>;
    const MEDIA: Media = Media::MUSIC;

    fn atom(atom: &Atom<V>, Setting { clock, .. }: &Setting) -> (Semitones, Option<Phrase<V>>) {
        match *atom {
            Atom::Notes { pattern, reach } => {
                let place = Span::new(clock.song_time(Time::ZERO), clock.song_time(Time::ONE));
                let window = place.intersect(clock.window).filter(|window| window.begin < window.end);
                (Semitones::STAY, window.map(|window| Phrase { pattern, place, end: clock.song_time(reach), window }))
            }
            Atom::Rise(semitones) => (semitones, None),
            _ => (Semitones::STAY, None),
        }
    }
}
