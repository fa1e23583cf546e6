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
        let mut facts = vec![licence];
        facts.extend(authors.iter().map(String::as_str));
        if let Some(repository) = &package.repository {
            facts.push(repository);
        }
        writeln!(notices, "{name} {version}: {}", facts.join("; "))?;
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
    let root = metadata.workspace_packages().into_iter().find(|member| member.name == package);
    let root = root.context("no such package")?;
    let graph = metadata.resolve.as_ref().context("cargo gave no dependencies")?;
    let mut found = BTreeSet::new();
    let mut waiting = vec![&root.id];
    while let Some(id) = waiting.pop() {
        for dependency in &graph[id].deps {
            let is_needed_to_run = dependency.dep_kinds.iter().any(|usage| usage.kind == DependencyKind::Normal);
            if !is_needed_to_run {
                continue;
            }
            let is_new = found.insert(&dependency.pkg);
            if is_new {
                waiting.push(&dependency.pkg);
            }
        }
    }
    let mut packages: Vec<_> = found.into_iter().map(|id| &metadata[id]).collect();
    // The workspace's own crates have no source in a registry.
    packages.retain(|package| package.source.is_some());
    packages.sort_by_key(|package| (&package.name, &package.version));
    Ok(packages)
}

fn licence_files(package: &Path) -> BTreeSet<PathBuf> {
    let mut found = BTreeSet::new();
    for path in entries(package) {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        if NAMES.iter().any(|start| name.starts_with(start)) {
            // The name may be that of a folder of licences.
            found.extend(entries(&path));
            found.insert(path);
        }
    }
    // A font's licence is a text file beside it, under any name.
    for path in entries(&package.join("fonts")) {
        if path.extension().is_some_and(|extension| extension == "txt") {
            found.insert(path);
        }
    }
    found.retain(|path| path.is_file());
    found
}

/// What a folder holds, which is nothing if there is no such folder.
fn entries(folder: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(folder) else { return Vec::new() };
    entries.flatten().map(|entry| entry.path()).collect()
}
