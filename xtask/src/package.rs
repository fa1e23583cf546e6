//! Makes the archive that a musician downloads: the bundles, the command, the manual and the licences.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use cargo_metadata::{Metadata, MetadataCommand};

use crate::install::{BUNDLES, copy};
use crate::{PACKAGE, licences};

/// What a universal build for macOS is made of.
pub const MAC_TARGETS: [&str; 2] = ["x86_64-apple-darwin", "aarch64-apple-darwin"];

const DOCUMENTS: [&str; 3] = ["README.md", "LICENSE", "docs"];

/// Packs what has been bundled in cargo's `target` folder.
pub fn run(target: &Path, is_universal: bool) -> Result<()> {
    let metadata = metadata()?;
    let version = env!("CARGO_PKG_VERSION");
    let name = format!("{PACKAGE}-{version}-{OS}-{}", if is_universal { "universal" } else { ARCH });
    let archive = pack(&target.join("dist"), &name, |folder| {
        copy_each(&BUNDLES, &target.join("bundled"), folder)?;
        copy_each(&DOCUMENTS, metadata.workspace_root.as_ref(), folder)?;
        fs::write(folder.join("THIRD-PARTY-LICENSES.txt"), licences::notices(&metadata, PACKAGE)?)?;
        add_command(target, folder, is_universal)
    })?;
    println!("{}", archive.display());
    Ok(())
}

fn copy_each(names: &[&str], from: &Path, to: &Path) -> Result<()> {
    for name in names {
        copy(&from.join(name), &to.join(name)).with_context(|| format!("cannot copy {name}"))?;
    }
    Ok(())
}

/// Cargo's description of the workspace, with the dependencies of this system alone.
fn metadata() -> Result<Metadata> {
    let host = Command::new("rustc").args(["--print", "host-tuple"]).output().context("cannot run rustc")?.stdout;
    let options = ["--filter-platform", str::from_utf8(&host)?.trim()].map(str::to_owned);
    Ok(MetadataCommand::new().other_options(options).exec()?)
}

fn add_command(target: &Path, folder: &Path, is_universal: bool) -> Result<()> {
    let name = format!("{PACKAGE}{EXE_SUFFIX}");
    let built = |target: &Path| target.join("release").join(&name);
    if is_universal {
        let parts = MAC_TARGETS.map(|machine| built(&target.join(machine)));
        return succeed(Command::new("lipo").args(parts).args(["-create", "-output"]).arg(folder.join(&name)));
    }
    copy(&built(target), &folder.join(&name)).context("cannot copy the command")
}

/// Archives a folder of this name, which `fill` fills. An older archive stays until the new one is whole.
///
/// Every system has `tar`, and that of Windows writes zip files too.
fn pack(place: &Path, name: &str, fill: impl FnOnce(&Path) -> Result<()>) -> Result<PathBuf> {
    fs::create_dir_all(place)?;
    let staging = tempfile::tempdir_in(place)?;
    let folder = staging.path().join(name);
    let archive = format!("{name}.{}", if cfg!(windows) { "zip" } else { "tar.gz" });
    fs::create_dir(&folder)?;
    fill(&folder)?;
    // On Windows, Git's shell has a `tar` of its own, which cannot write zip files.
    let tar = match std::env::var_os("SystemRoot") {
        Some(root) => Path::new(&root).join("System32/tar.exe"),
        None => PathBuf::from("tar"),
    };
    succeed(Command::new(tar).current_dir(&staging).args(["-caf", &archive, name]))?;
    fs::rename(staging.path().join(&archive), place.join(&archive))?;
    Ok(place.join(archive))
}

fn succeed(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot run {}", command.get_program().display()))?;
    ensure!(status.success(), "{} failed", command.get_program().display());
    Ok(())
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn an_archive_holds_one_folder_and_replaces_the_old_one_whole_or_not_at_all() {
        let place = tempfile::tempdir().unwrap();
        let archive = pack(place.path(), "a-1", |folder| Ok(fs::write(folder.join("file"), "text")?)).unwrap();
        pack(place.path(), "a-1", |_| anyhow::bail!("on purpose")).unwrap_err();
        let listing = Command::new("tar").arg("-tzf").arg(archive).output().unwrap().stdout;
        assert_eq!(String::from_utf8(listing).unwrap(), "a-1/\na-1/file\n");
        assert_eq!(fs::read_dir(&place).unwrap().count(), 1);
    }

    #[test]
    fn the_notices_cover_what_is_shipped_and_nothing_else() {
        let notices = licences::notices(&metadata().unwrap(), PACKAGE).unwrap();
        for shipped in ["symphonia-core", "Mozilla Public License", "nice-plug ", "oxc_parser", "UBUNTU FONT LICENCE"] {
            assert!(notices.contains(shipped), "{shipped}");
        }
        assert!(!notices.contains("\nproptest ") && !notices.contains("\nclack-host "));
    }
}
