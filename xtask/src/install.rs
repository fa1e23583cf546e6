//! Copies the bundles to the folders where hosts look for one user's plugins.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use anyhow::{Context, Result};

pub const BUNDLES: [&str; 2] = ["Rockpool.clap", "Rockpool.vst3"];

pub fn run(bundled: &Path) -> Result<()> {
    let base = if cfg!(windows) { dirs::data_local_dir() } else { dirs::home_dir() };
    let base = base.context("cannot find your home folder")?;
    for (name, folder) in BUNDLES.into_iter().zip(folders(env::consts::OS, &base)) {
        let installed = install(bundled, name, &folder);
        installed.with_context(|| format!("cannot install {name} in {}; is a DAW using it?", folder.display()))?;
        println!("Installed {}", folder.join(name).display());
    }
    Ok(())
}

/// The folder for each of the [`BUNDLES`]. `base` is the home folder, or on Windows the local application data folder.
fn folders(system: &str, base: &Path) -> [PathBuf; 2] {
    match system {
        "macos" => ["CLAP", "VST3"].map(|format| base.join("Library/Audio/Plug-Ins").join(format)),
        "windows" => ["CLAP", "VST3"].map(|format| base.join("Programs").join("Common").join(format)),
        _ => [".clap", ".vst3"].map(|format| base.join(format)),
    }
}

/// Writing over a library would crash a DAW that has it loaded. So the copy is made beside it, and renamed into place.
fn install(bundled: &Path, name: &str, folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let staging = tempfile::Builder::new().prefix(".rockpool").tempdir_in(folder)?;
    let new = staging.path().join("new");
    let old = staging.path().join("old");
    let target = folder.join(name);
    copy(&bundled.join(name), &new)?;
    let replacing = fs::symlink_metadata(&target).is_ok();
    if replacing {
        fs::rename(&target, &old)?;
    }
    let moved = fs::rename(&new, &target);
    if moved.is_err() && replacing {
        fs::rename(&old, &target)?;
    }
    moved
}

/// Copies a file, or a folder with all that is in it.
pub fn copy(from: &Path, to: &Path) -> io::Result<()> {
    if !from.is_dir() {
        fs::copy(from, to)?;
        return Ok(());
    }
    fs::create_dir(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        copy(&entry.path(), &to.join(entry.file_name()))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_system_has_its_folders() {
        let found = |system| folders(system, Path::new("base"));
        assert_eq!(found("linux"), ["base/.clap", "base/.vst3"].map(PathBuf::from));
        assert_eq!(found("macos")[0], Path::new("base/Library/Audio/Plug-Ins/CLAP"));
        assert_eq!(found("windows")[1], Path::new("base/Programs/Common/VST3"));
    }

    #[test]
    fn a_bundle_replaces_the_old_one_whole_or_not_at_all() {
        let root = tempfile::tempdir().unwrap();
        let bundled = root.path().join("bundled");
        let folder = root.path().join("plugins");
        for (place, file) in [(&bundled, "new.so"), (&folder, "old.so")] {
            fs::create_dir_all(place.join("A.vst3/Contents")).unwrap();
            fs::write(place.join("A.vst3/Contents").join(file), file).unwrap();
        }
        let names =
            |path: &Path| fs::read_dir(path).unwrap().map(|entry| entry.unwrap().file_name()).collect::<Vec<_>>();

        install(&root.path().join("missing"), "A.vst3", &folder).unwrap_err();
        assert_eq!(names(&folder.join("A.vst3/Contents")), ["old.so"]);

        install(&bundled, "A.vst3", &folder).unwrap();
        assert_eq!(names(&folder.join("A.vst3/Contents")), ["new.so"]);
        assert_eq!(names(&folder), ["A.vst3"]);
    }
}
