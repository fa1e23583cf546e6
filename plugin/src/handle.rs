//! One instance of the plugin as every thread but the audio thread sees it.

use std::sync::Arc;

use crate::params::Controls;
use crate::store::Store;

/// The store has a lock, so the audio thread is given the controls alone.
pub struct Handle {
    pub controls: Arc<Controls>,
    pub store: Store,
}

impl Handle {
    pub fn new(store: Store) -> Self {
        Self { controls: Arc::default(), store }
    }
}
