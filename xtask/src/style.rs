//! The project's own lints: the rules of `docs/architecture.md` that clippy has no lint for.

mod habits;
mod imports;

use std::fmt;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use walkdir::WalkDir;

/// A place that breaks a rule.
#[derive(Debug)]
struct Finding {
    file: PathBuf,
    line: usize,
    advice: String,
}

impl fmt::Display for Finding {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}:{}: {}", self.file.display(), self.line, self.advice)
    }
}

/// A parsed Rust file.
struct SourceFile {
    /// From the workspace's root.
    path: PathBuf,
    syntax: syn::File,
}

/// Prints every finding in the workspace, and fails if there is one.
pub fn run() -> Result<()> {
    let workspace = cargo_metadata::MetadataCommand::new().no_deps().exec()?;
    let mut findings = Vec::new();
    for package in workspace.workspace_packages() {
        let folder = package.manifest_path.parent().context("a manifest is in a folder")?;
        let files = read_package(folder.as_std_path(), workspace.workspace_root.as_std_path())?;
        findings.extend(files.iter().flat_map(habits::check));
        findings.extend(imports::cycles(&files));
    }
    for finding in &findings {
        println!("{finding}");
    }
    ensure!(findings.is_empty(), "{} places break a rule of style", findings.len());
    Ok(())
}

fn read_package(folder: &Path, root: &Path) -> Result<Vec<SourceFile>> {
    let mut files = Vec::new();
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter();
    for entry in entries.filter_entry(|entry| entry.file_name() != "target") {
        let path = entry?.into_path();
        if path.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&path)?;
            let syntax = syn::parse_file(&text).with_context(|| format!("cannot parse {}", path.display()))?;
            files.push(SourceFile { path: path.strip_prefix(root)?.to_owned(), syntax });
        }
    }
    Ok(files)
}

#[cfg(test)]
fn parsed(path: &str, text: &str) -> SourceFile {
    SourceFile { path: path.into(), syntax: syn::parse_file(text).unwrap() }
}
