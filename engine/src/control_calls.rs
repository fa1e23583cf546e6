//! Where a score calls its controls, so that a notice about one can point at the call.

use std::collections::BTreeMap;

use crate::diagnostic::Site;

#[derive(Clone, Copy, Debug)]
pub(crate) struct ControlCall {
    pub site: Site,
    /// The keys that the call can set. The first is the one that it is named for.
    pub keys: &'static [&'static str],
}

/// Each call once, by where it starts in the text.
#[derive(Debug, Default)]
pub(crate) struct ControlCalls(BTreeMap<u32, ControlCall>);

impl ControlCalls {
    pub fn add(&mut self, call: ControlCall) {
        self.0.insert(call.site.start, call);
    }

    pub fn has(&self, key: &str) -> bool {
        self.0.values().any(|call| call.keys.contains(&key))
    }

    /// The call that gave `key` to an event which is blamed on `place`, a word or a lane: the call round that word, or
    /// the lane's last, or the only one of the score.
    pub fn of(&self, key: &str, place: Site) -> Option<ControlCall> {
        let calls: Vec<_> = self.0.values().filter(|call| call.keys.contains(&key)).copied().collect();
        let near = calls.iter().rfind(|call| call.site.contains(place) || place.contains(call.site));
        let only = if let [only] = calls.as_slice() { Some(only) } else { None };
        near.or(only).copied()
    }
}
