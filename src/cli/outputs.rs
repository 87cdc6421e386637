//! The names of output files, and writing them whole.

use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Leaves room for a number and an extension in any file system's limit.
const MAX_NAME_LENGTH: usize = 100;

/// The folder of a run's outputs, and the names given out in it.
pub struct Folder {
    path: PathBuf,
    /// In lower case, since some file systems ignore case.
    taken: HashSet<String>,
    last_numbers: HashMap<String, usize>,
}

impl Folder {
    pub fn new(path: &Path) -> Folder {
        Folder { path: path.into(), taken: HashSet::new(), last_numbers: HashMap::new() }
    }

    /// A valid module name close to `wanted` that this run has not used.
    pub fn claim(&mut self, wanted: &str) -> String {
        let base = module_name(wanted);
        let number = self.last_numbers.entry(base.to_lowercase()).or_insert(1);
        let mut name = base.clone();
        while !self.taken.insert(name.to_lowercase()) {
            *number += 1;
            name = format!("{base}_{number}");
        }
        name
    }

    /// Writes a file, making the folder if need be, and returns the file's path.
    pub fn save(&self, name: &str, extension: &str, text: &str) -> Result<String, String> {
        let path = self.path.join(format!("{name}.{extension}"));
        if !self.path.is_dir() {
            let failed = |error| format!("cannot create {}: {error}", self.path.display());
            fs::create_dir_all(&self.path).map_err(failed)?;
        }
        write_whole(&path, text).map(|()| path.to_string_lossy().into())
    }
}

fn module_name(wanted: &str) -> String {
    let words = wanted.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let mut name = words.collect::<Vec<_>>().join("_");
    name.truncate(MAX_NAME_LENGTH);
    match name.chars().next() {
        None => "goal".into(),
        Some(first) if first.is_ascii_digit() || equicert_export::is_reserved(&name) => {
            format!("goal_{name}")
        }
        Some(_) => name,
    }
}

/// Writes beside the file and renames, so that nobody sees a part of it.
pub fn write_whole(path: &Path, text: &str) -> Result<(), String> {
    // A rename would replace a link, a pipe or a device instead of writing to it.
    let written = match fs::symlink_metadata(path) {
        Ok(existing) if !existing.is_file() => match fs::canonicalize(path) {
            Ok(target) if target.is_file() => replace(&target, text),
            _ => fs::write(path, text),
        },
        _ => replace(path, text),
    };
    written.map_err(|error| format!("cannot write {}: {error}", path.display()))
}

fn replace(path: &Path, text: &str) -> io::Result<()> {
    let mut builder = tempfile::Builder::new();
    let folder = path.parent().unwrap_or(Path::new("."));
    let mut file = builder.prefix(".equicert-").make_in(folder, |path| File::create_new(path))?;
    file.as_file_mut().write_all(text.as_bytes())?;
    file.persist(path)?;
    Ok(())
}
