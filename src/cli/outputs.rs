//! The names of output files, and writing them whole.

use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use equicert_kernel::Limit;

/// Leaves room for a number and an extension in any file system's limit.
const MAX_NAME_LENGTH: usize = 100;

/// Looking further would make a run over many files of one name quadratic.
const MOST_NAMESAKES: usize = 16;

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

/// The certificates that an earlier run may have written for `wanted`: under its name, and under
/// the numbered ones that it gets when another goal had that name first.
pub fn earlier_certificates(folder: &Path, wanted: &str) -> Vec<String> {
    let base = module_name(wanted);
    let names = [base.clone()].into_iter().chain((2..).map(|number| format!("{base}_{number}")));
    let read = |name: String| {
        let path = folder.join(name + ".cert");
        let small =
            |file: &fs::Metadata| file.is_file() && file.len() <= Limit::Bytes.maximum() as u64;
        let bytes = fs::metadata(&path).ok().filter(small).and_then(|_| fs::read(path).ok())?;
        String::from_utf8(equicert_kernel::narrowed(&bytes).into()).ok()
    };
    // A goal that was not settled leaves a gap in the numbers.
    let mut gaps = 0;
    let found = names.take(MOST_NAMESAKES).map(read).take_while(|text| {
        gaps += usize::from(text.is_none());
        gaps <= 3
    });
    found.flatten().collect()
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

/// Writes beside the file and renames, so that nobody sees a part of it. A file that already has
/// the text keeps its date, and gives a build tool no reason to compile it again.
pub fn write_whole(path: &Path, text: &(impl AsRef<[u8]> + ?Sized)) -> Result<(), String> {
    let text = text.as_ref();
    // A rename would replace a link, a pipe or a device instead of writing to it.
    let written = match fs::symlink_metadata(path) {
        Ok(existing)
            if existing.is_file()
                && existing.len() == text.len() as u64
                && fs::read(path).is_ok_and(|old| old == text) =>
        {
            Ok(())
        }
        Ok(existing) if !existing.is_file() => match fs::canonicalize(path) {
            Ok(target) if target.is_file() => replace(&target, text),
            _ => fs::write(path, text),
        },
        _ => replace(path, text),
    };
    written.map_err(|error| format!("cannot write {}: {error}", path.display()))
}

fn replace(path: &Path, text: &[u8]) -> io::Result<()> {
    let mut builder = tempfile::Builder::new();
    let folder = path.parent().unwrap_or(Path::new("."));
    let mut file = builder.prefix(".equicert-").make_in(folder, |path| File::create_new(path))?;
    file.as_file_mut().write_all(text)?;
    if let Ok(existing) = fs::metadata(path) {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.persist(path)?;
    Ok(())
}
