//! What a CLAP plugin can call, each with a check of its thread.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use clack_extensions::gui::{GuiSize, HostGui, HostGuiImpl};
use clack_extensions::params::{
    HostParams, HostParamsImplMainThread, HostParamsImplShared, ParamClearFlags, ParamRescanFlags,
};
use clack_extensions::state::{HostState, HostStateImpl};
use clack_extensions::thread_check::{HostThreadCheck, HostThreadCheckImpl};
use clack_extensions::timer::{HostTimer, HostTimerImpl, TimerId};
use clack_host::prelude::*;

use crate::monitor::{Monitor, Thread};
use crate::{Call, Manners, WindowSize};

/// The id of the only timer that this host has.
const TIMER: TimerId = TimerId(7);

pub(super) struct Handlers;

impl HostHandlers for Handlers {
    type Shared<'a> = Shared;
    type MainThread<'a> = MainThread;
    type AudioProcessor<'a> = ();

    fn declare_extensions(extensions: &mut HostExtensions<Self>, shared: &Shared) {
        if shared.manners != Manners::Bare {
            extensions.register::<HostGui>().register::<HostParams>().register::<HostState>();
            extensions.register::<HostThreadCheck>();
        }
        if shared.manners == Manners::TimerOnly {
            extensions.register::<HostTimer>();
        }
    }
}

pub(super) struct Shared {
    monitor: Arc<Monitor>,
    manners: Manners,
    pub wants_callback: AtomicBool,
}

impl Shared {
    pub fn new(monitor: Arc<Monitor>, manners: Manners) -> Self {
        Self { monitor, manners, wants_callback: AtomicBool::new(false) }
    }
}

impl SharedHandler<'_> for Shared {
    fn request_restart(&self) {
        self.monitor.record(Call::Restart);
    }

    fn request_process(&self) {}

    fn request_callback(&self) {
        self.wants_callback.store(self.manners != Manners::TimerOnly, Ordering::SeqCst);
    }
}

impl HostThreadCheckImpl for Shared {
    fn is_main_thread(&self) -> bool {
        self.monitor.is_on(Thread::Main)
    }

    fn is_audio_thread(&self) -> bool {
        self.monitor.is_on(Thread::Audio)
    }
}

impl HostParamsImplShared for Shared {
    /// The next buffer is the flush.
    fn request_flush(&self) {
        self.monitor.check_thread("request_flush", Thread::NotAudio);
    }
}

impl HostGuiImpl for Shared {
    fn resize_hints_changed(&self) {}

    fn request_resize(&self, GuiSize { width, height }: GuiSize) -> Result<(), HostError> {
        self.monitor.record(Call::Resize(WindowSize { width, height }));
        Ok(())
    }

    fn request_show(&self) -> Result<(), HostError> {
        Ok(())
    }

    fn request_hide(&self) -> Result<(), HostError> {
        Ok(())
    }

    fn closed(&self, _: bool) {
        self.monitor.add_violation("the editor has closed by itself".to_owned());
    }
}

pub(super) struct MainThread {
    monitor: Arc<Monitor>,
    pub timer: Cell<Option<TimerId>>,
}

impl MainThread {
    pub fn new(monitor: Arc<Monitor>) -> Self {
        Self { monitor, timer: Cell::new(None) }
    }

    pub fn check_no_timer_runs(&self) {
        if self.timer.get().is_some() {
            self.monitor.add_violation("a timer was left running".to_owned());
        }
    }
}

impl MainThreadHandler<'_> for MainThread {}

impl HostParamsImplMainThread for MainThread {
    fn rescan(&self, _: ParamRescanFlags) {
        self.monitor.check_thread("rescan", Thread::Main);
        self.monitor.record(Call::Rescan);
    }

    fn clear(&self, _: ClapId, _: ParamClearFlags) {
        self.monitor.check_thread("clear", Thread::Main);
    }
}

impl HostStateImpl for MainThread {
    fn mark_dirty(&self) {
        self.monitor.check_thread("mark_dirty", Thread::Main);
        self.monitor.record(Call::Modified);
    }
}

impl HostTimerImpl for MainThread {
    fn register_timer(&self, _: u32) -> Result<TimerId, HostError> {
        self.monitor.check_thread("register_timer", Thread::Main);
        self.check_no_timer_runs();
        self.timer.set(Some(TIMER));
        Ok(TIMER)
    }

    fn unregister_timer(&self, id: TimerId) -> Result<(), HostError> {
        self.monitor.check_thread("unregister_timer", Thread::Main);
        if self.timer.take() != Some(id) {
            self.monitor.add_violation("an unknown timer was stopped".to_owned());
        }
        Ok(())
    }
}
