//! The source files of a project, and which of them a file requires.

use std::fs;
use std::path::{Path, PathBuf};

use super::settings::Settings;
use crate::coq::sentences;

/// Folders of tools, which hold copies of sources and other people's.
const SKIPPED_FOLDERS: [&str; 2] = ["_build", "_opam"];

#[derive(Debug)]
pub(super) struct Module {
    pub file: PathBuf,
    /// The full name, as in `Project.Folder.File`.
    name: String,
    allows_short_names: bool,
}

/// The files directly in a folder, in the order of their names. Hidden ones are left out.
pub(super) fn files_in(folder: &Path) -> Vec<PathBuf> {
    entries(folder).into_iter().filter(|path| path.is_file()).collect()
}

/// The files at any depth. Links to folders are not followed, since they may form a cycle.
pub(super) fn files_under(folder: &Path) -> Vec<PathBuf> {
    let is_searched = |path: &PathBuf| {
        !path.is_symlink()
            && path.is_dir()
            && !SKIPPED_FOLDERS.iter().any(|name| path.ends_with(name))
    };
    let mut files = files_in(folder);
    files.extend(
        entries(folder).into_iter().filter(is_searched).flat_map(|path| files_under(&path)),
    );
    files
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let visible = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut paths: Vec<PathBuf> = visible.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

pub(super) fn is_source(file: &Path) -> bool {
    file.extension().is_some_and(|extension| extension == "v")
}

/// The sources that Coq can name when it runs in `root`.
pub(super) fn modules(root: &Path, settings: &Settings) -> Vec<Module> {
    let mut modules = Vec::new();
    let mut add = |files: Vec<PathBuf>, folder: &Path, prefix: &str, allows_short_names| {
        for file in files.into_iter().filter(|file| is_source(file)) {
            let relative = file.strip_prefix(folder).unwrap_or(&file).with_extension("");
            let mut parts: Vec<_> = relative.iter().map(|part| part.to_string_lossy()).collect();
            if !prefix.is_empty() {
                parts.insert(0, prefix.into());
            }
            modules.push(Module { name: parts.join("."), file, allows_short_names });
        }
    };
    for mapping in &settings.mappings {
        let folder = &mapping.folder;
        add(files_under(folder), folder, &mapping.prefix, mapping.allows_short_names);
    }
    if !settings.mappings.iter().any(|mapping| root.starts_with(&mapping.folder)) {
        add(files_in(root), root, "", false);
    }
    modules
}

/// The files of the modules that `source` requires.
pub(super) fn required(source: &str, modules: &[Module]) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for range in sentences::split(source) {
        let words: Vec<&str> = source[range].trim_end_matches('.').split_whitespace().collect();
        let (root, names) = match words.as_slice() {
            ["From", root, "Require", names @ ..] => (Some(*root), names),
            ["Require", names @ ..] => (None, names),
            _ => continue,
        };
        // An import may be filtered, as in `Lists(app)`.
        for name in names.iter().filter_map(|name| name.split('(').next()) {
            let meant = modules.iter().filter(|module| module.answers_to(root, name));
            files.extend(
                meant.min_by_key(|module| module.name.len()).map(|module| module.file.clone()),
            );
        }
    }
    files
}

impl Module {
    /// Whether `From root Require name` can mean this module.
    fn answers_to(&self, root: Option<&str>, name: &str) -> bool {
        match (self.name.strip_suffix(name), root) {
            (None, _) => false,
            (Some(start), None) => {
                start.is_empty() || (self.allows_short_names && start.ends_with('.'))
            }
            (Some(start), Some(root)) => {
                start.starts_with(&format!("{root}.")) && start.ends_with('.')
            }
        }
    }
}
