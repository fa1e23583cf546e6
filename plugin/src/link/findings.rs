//! What playing a score has shown about it.

use rockpool_engine::Fault;

use crate::limits::UNKNOWN_SOUNDS;
use crate::player::UnknownSound;

#[derive(Clone, Copy, Debug, Default)]
pub struct Findings {
    /// The latest fault.
    pub fault: Option<Fault>,
    sounds: [Option<UnknownSound>; UNKNOWN_SOUNDS],
}

impl Findings {
    /// Keeps the first use of each name, as long as there is room.
    pub fn add_sound(&mut self, sound: UnknownSound) {
        if self.sounds().any(|known| known.has_name_of(&sound)) {
            return;
        }
        if let Some(free) = self.sounds.iter_mut().find(|place| place.is_none()) {
            *free = Some(sound);
        }
    }

    pub fn sounds(&self) -> impl Iterator<Item = &UnknownSound> {
        self.sounds.iter().flatten()
    }

    pub fn forget_sounds(&mut self) {
        self.sounds = [None; _];
    }
}
