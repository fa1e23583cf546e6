//! Gathers the licences of the crates that are built into a package.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use cargo_metadata::{DependencyKind, Metadata, Package};

const HEADING: &str = "\
Rockpool is built with the crates below. Each is used unchanged, under the licence named with it, and its source is
published under that name and version in Rust's package registry. The texts that came with them follow the list.
";

/// How the names of files with licences and notices begin.
const NAMES: [&str; 5] = ["licen", "copying", "copyright", "notice", "unlicense"];

pub fn notices(metadata: &Metadata, package: &str) -> Result<String> {
    let mut notices = format!("{HEADING}\n");
    let mut texts = BTreeMap::<String, Vec<&str>>::new();
    for package in shipped(metadata, package)? {
        let Package { name, version, authors, .. } = package;
        let licence = package.license.as_deref().with_context(|| format!("{name} names no licence"))?;
        let facts =
            [licence].into_iter().chain(authors.iter().map(String::as_str)).chain(package.repository.as_deref());
        writeln!(notices, "{name} {version}: {}", facts.collect::<Vec<_>>().join("; "))?;
        for file in licence_files(package.manifest_path.with_file_name("").as_ref()) {
            let text = String::from_utf8_lossy(&fs::read(file)?).trim().replace("\r\n", "\n");
            texts.entry(text).or_default().push(name);
        }
    }
    for (text, names) in texts {
        writeln!(notices, "\n{}\nFrom {}:\n\n{text}", "=".repeat(79), names.join(", "))?;
    }
    Ok(notices)
}

/// All that the package needs to run, but for the workspace's own crates.
fn shipped<'a>(metadata: &'a Metadata, package: &str) -> Result<Vec<&'a Package>> {
    let root = metadata.workspace_packages().into_iter().find(|it| it.name == package).context("no such package")?;
    let graph = metadata.resolve.as_ref().context("cargo gave no dependencies")?;
    let mut found = BTreeSet::new();
    let mut waiting = vec![&root.id];
    while let Some(id) = waiting.pop() {
        let needs = graph[id].deps.iter().filter(|it| it.dep_kinds.iter().any(|it| it.kind == DependencyKind::Normal));
        waiting.extend(needs.map(|it| &it.pkg).filter(|id| found.insert(*id)));
    }
    let mut packages: Vec<_> = found.into_iter().map(|id| &metadata[id]).filter(|it| it.source.is_some()).collect();
    packages.sort_by_key(|package| (&package.name, &package.version));
    Ok(packages)
}

/// A font's licence is a text file beside it, under any name.
fn licence_files(package: &Path) -> BTreeSet<PathBuf> {
    let files = |folder: &Path| fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let is_named = |path: &PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        NAMES.iter().any(|start| name.starts_with(start))
    };
    let own = files(package).filter(is_named).flat_map(|path| files(&path).chain([path]));
    let of_fonts = files(&package.join("fonts")).filter(|path| path.extension().is_some_and(|it| it == "txt"));
    own.chain(of_fonts).filter(|path| path.is_file()).collect()
}
