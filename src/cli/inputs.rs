//! The files that the arguments name.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

/// Reading stops here, so that an endless stream cannot fill the memory.
const MAX_BYTES: u64 = 64 << 20;

/// A file or the standard input, or a folder that yields no files.
pub struct Input {
    path: PathBuf,
    fault: Option<String>,
}

impl Input {
    pub fn file(path: &Path) -> Input {
        Input { path: path.into(), fault: None }
    }

    pub fn is_standard_input(&self) -> bool {
        self.path.as_os_str() == "-"
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The path as it was given.
    pub fn name(&self) -> String {
        self.path.to_string_lossy().into()
    }

    /// What its outputs are named after.
    pub fn stem(&self) -> String {
        if self.is_standard_input() {
            return "stdin".into();
        }
        self.path.file_stem().unwrap_or_default().to_string_lossy().into()
    }

    /// A reader of its contents as they arrive.
    pub fn open(&self) -> io::Result<Box<dyn BufRead + Send>> {
        if self.is_standard_input() {
            return Ok(Box::new(BufReader::new(io::stdin())));
        }
        Ok(Box::new(BufReader::new(File::open(&self.path)?)))
    }

    /// Its contents, or a message that starts with its name.
    pub fn read(&self) -> Result<Vec<u8>, String> {
        let contents = match &self.fault {
            Some(fault) => Err(fault.clone()),
            None if self.is_standard_input() => read_bounded(io::stdin()).map_err(cannot_read),
            None => File::open(&self.path).and_then(read_bounded).map_err(cannot_read),
        };
        contents.map_err(|fault| format!("{}: {fault}", self.name()))
    }
}

fn cannot_read(error: io::Error) -> String {
    format!("cannot read: {error}")
}

fn read_bounded(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(8 << 10);
    if source.take(MAX_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_BYTES {
        return Err(io::Error::other(format!("it is larger than {} MiB", MAX_BYTES >> 20)));
    }
    Ok(bytes)
}

/// The arguments in order, each folder replaced by the files under it that have these extensions.
pub fn expand(arguments: &[PathBuf], extensions: &[&str]) -> Vec<Input> {
    let mut inputs = vec![];
    for path in arguments {
        let input = Input::file(path);
        let before = inputs.len();
        if input.is_standard_input() || !path.is_dir() {
            inputs.push(input);
            continue;
        }
        walk(path, extensions, &mut inputs);
        if inputs.len() == before {
            let fault = format!("no .{} file in this folder", extensions.join(" or ."));
            inputs.push(Input { fault: Some(fault), ..input });
        }
    }
    inputs
}

/// Hidden entries are skipped, and links to folders are not followed, since they may form a loop.
fn walk(folder: &Path, extensions: &[&str], inputs: &mut Vec<Input>) {
    let mut entries = match fs::read_dir(folder).and_then(Iterator::collect::<io::Result<Vec<_>>>) {
        Ok(entries) => entries,
        Err(error) => {
            return inputs.push(Input { path: folder.into(), fault: Some(cannot_read(error)) });
        }
    };
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_cached_key(fs::DirEntry::file_name);
    for entry in entries {
        let path = entry.path();
        let extension = path.extension().unwrap_or_default();
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            walk(&path, extensions, inputs);
        } else if extensions.iter().any(|wanted| extension.eq_ignore_ascii_case(wanted)) {
            inputs.push(Input { path, fault: None });
        }
    }
}
