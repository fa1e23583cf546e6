//! Loads a VST3's library, and makes instances of its first class.

use std::env::consts::ARCH;
use std::ffi::c_void;
use std::path::{Path, PathBuf};
use std::ptr::null_mut;

use anyhow::{Context, Result, ensure};
use libloading::Library;
use vst3::ComPtr;
use vst3::Steinberg::Vst::{IComponent, IComponent_iid};
use vst3::Steinberg::{IPluginFactory, IPluginFactoryTrait, PClassInfo, TUID};

use super::succeed;

const ENTRY: &[u8] = if cfg!(windows) {
    b"InitDll"
} else if cfg!(target_os = "macos") {
    b"bundleEntry"
} else {
    b"ModuleEntry"
};

pub(super) struct Module {
    pub class: TUID,
    factory: ComPtr<IPluginFactory>,
    _library: Library,
}

impl Module {
    pub fn load(path: &Path) -> Result<Self> {
        unsafe {
            let library = open_library(path)?;
            let enter = library.get::<unsafe extern "C" fn(*mut c_void) -> bool>(ENTRY)?;
            ensure!(enter(null_mut()), "the library would not start");
            let factory = library.get::<unsafe extern "system" fn() -> *mut IPluginFactory>(b"GetPluginFactory")?;
            let factory = ComPtr::from_raw(factory()).context("the library has no factory")?;
            let mut class: PClassInfo = std::mem::zeroed();
            succeed(factory.getClassInfo(0, &mut class))?;
            Ok(Self { class: class.cid, factory, _library: library })
        }
    }

    pub fn create(&self) -> Result<ComPtr<IComponent>> {
        let mut instance = null_mut();
        unsafe {
            succeed(self.factory.createInstance(self.class.as_ptr(), IComponent_iid.as_ptr(), &mut instance))?;
            ComPtr::from_raw(instance.cast()).context("the factory has made nothing")
        }
    }
}

/// Opens a library, or the library in a bundle.
pub(crate) fn open_library(path: &Path) -> Result<Library> {
    let library = if path.is_dir() { library_in(path)? } else { path.to_owned() };
    Ok(unsafe { Library::new(library) }?)
}

/// Where VST3 says that a bundle has its library.
fn library_in(bundle: &Path) -> Result<PathBuf> {
    let name = bundle.file_stem().context("the bundle has no name")?.display();
    let inside = if cfg!(windows) {
        format!("{ARCH}-win\\{name}.vst3")
    } else if cfg!(target_os = "macos") {
        format!("MacOS/{name}")
    } else {
        format!("{ARCH}-linux/{name}.so")
    };
    Ok(bundle.join("Contents").join(inside))
}
