//! Asks the host for another size.
//!
//! On X11 the window library resizes its own window first, and asks the host for whatever size that then has. A parent
//! that manages its children, as Ardour's does, refuses the first step. So the host never hears of the wish, or is even
//! asked for the old size back. There the library's requests are dropped, and ours are made in their place.

use std::cell::RefCell;
use std::error::Error;
use std::rc::Rc;
use std::sync::{Arc, Mutex};

use nice_plug::editor::dpi::{PhysicalSize, Size};
use nice_plug::editor::{HostCallbacks, HostMainThreadCaller, HostMethods};

use super::lock;

/// A size, and the scale of the screen.
type Wish = (PhysicalSize<u32>, f64);

/// The half for the window's thread.
#[derive(Clone)]
pub struct Resizer {
    caller: Arc<Mutex<Box<dyn HostMainThreadCaller>>>,
    wish: Arc<Mutex<Option<Wish>>>,
}

#[derive(Clone)]
struct Callbacks(Rc<RefCell<Box<dyn HostCallbacks>>>);

/// The half for the main thread.
pub struct Errands {
    callbacks: Callbacks,
    resizer: Resizer,
}

/// Gives the library its share of the host's methods, and keeps one.
pub fn share(HostMethods { callbacks, main_thread_caller }: HostMethods) -> (HostMethods, Errands) {
    let resizer = Resizer { caller: Arc::new(Mutex::new(main_thread_caller)), wish: Arc::default() };
    let callbacks = Callbacks(Rc::new(RefCell::new(callbacks)));
    let methods = HostMethods { callbacks: Box::new(callbacks.clone()), main_thread_caller: Box::new(resizer.clone()) };
    (methods, Errands { callbacks, resizer })
}

impl Resizer {
    pub fn ask(&self, size: PhysicalSize<u32>, scale: f64) {
        *lock(&self.wish) = Some((size, scale));
        lock(&self.caller).call_main_thread();
    }
}

impl Errands {
    pub fn resizer(&self) -> Resizer {
        self.resizer.clone()
    }

    /// If the host refuses, the window stays as it is.
    pub fn run(&self) {
        let wish = lock(&self.resizer.wish).take();
        if let Some(((size, scale), mut callbacks)) = wish.zip(self.callbacks.0.try_borrow_mut().ok()) {
            let _ = callbacks.request_resize(size.into(), scale);
        }
    }
}

impl HostMainThreadCaller for Resizer {
    fn call_main_thread(&mut self) {
        lock(&self.caller).call_main_thread();
    }
}

impl HostCallbacks for Callbacks {
    fn request_resize(&mut self, _: Size, _: f64) -> Result<(), Box<dyn Error>> {
        Ok(())
    }

    fn destroyed(&mut self) {
        if let Ok(mut callbacks) = self.0.try_borrow_mut() {
            callbacks.destroyed();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc::{Sender, channel};

    use super::*;

    struct Daw(Sender<String>);

    impl HostCallbacks for Daw {
        fn request_resize(&mut self, size: Size, scale: f64) -> Result<(), Box<dyn Error>> {
            Ok(self.0.send(size.to_logical::<u32>(scale).width.to_string())?)
        }

        fn destroyed(&mut self) {}
    }

    impl HostMainThreadCaller for Daw {
        fn call_main_thread(&mut self) {
            self.0.send("call".to_owned()).unwrap();
        }
    }

    #[test]
    fn the_host_is_asked_on_its_main_thread_for_the_last_size_only() {
        let (sender, heard) = channel();
        let methods =
            HostMethods { callbacks: Box::new(Daw(sender.clone())), main_thread_caller: Box::new(Daw(sender)) };
        let (mut library, errands) = share(methods);
        library.callbacks.request_resize(PhysicalSize::new(1, 1).into(), 1.0).unwrap();
        [1600, 1800].into_iter().for_each(|width| errands.resizer().ask(PhysicalSize::new(width, 1000), 2.0));
        errands.run();
        errands.run();
        assert!(heard.try_iter().eq(["call", "call", "900"]));
    }
}
