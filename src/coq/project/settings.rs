//! The options in a `_CoqProject` or `_RocqProject`.

use std::fs;
use std::path::{Path, PathBuf};

use super::ProjectError;

const PROJECT_FILES: [&str; 2] = ["_RocqProject", "_CoqProject"];

/// A folder of modules: the arguments of `-Q` or `-R`.
#[derive(Debug)]
pub(super) struct Mapping {
    pub folder: PathBuf,
    pub prefix: String,
    /// Under `-R`, a module can be required by the end of its name.
    pub allows_short_names: bool,
}

#[derive(Debug, Default)]
pub(super) struct Settings {
    pub mappings: Vec<Mapping>,
    /// The arguments of `-I`.
    pub plugin_folders: Vec<PathBuf>,
    /// The words of every `-arg`.
    pub arguments: Vec<String>,
}

/// The nearest project file in this folder or above it.
pub(super) fn find(folder: &Path) -> Option<PathBuf> {
    let candidates =
        folder.ancestors().flat_map(|above| PROJECT_FILES.map(|name| above.join(name)));
    candidates.into_iter().find(|file| file.is_file())
}

impl Settings {
    /// Folders become absolute. Those that do not exist are left out, as Coq only warns of them.
    pub fn read(file: &Path) -> Result<Self, ProjectError> {
        let bytes = fs::read(file).map_err(ProjectError::at(file))?;
        let resolve = |folder: String| file.parent()?.join(folder).canonicalize().ok();
        let mut settings = Self::default();
        let mut words = words(&String::from_utf8_lossy(&bytes), '"').into_iter();
        while let Some(option) = words.next() {
            match option.as_str() {
                "-Q" | "-R" => {
                    if let (Some(folder), Some(prefix)) =
                        (words.next().and_then(resolve), words.next())
                    {
                        settings.mappings.push(Mapping {
                            folder,
                            prefix,
                            allows_short_names: option == "-R",
                        });
                    }
                }
                "-I" => settings.plugin_folders.extend(words.next().and_then(resolve)),
                "-arg" => {
                    settings.arguments.extend(self::words(&words.next().unwrap_or_default(), '\''))
                }
                _ => {}
            }
        }
        Ok(settings)
    }

    /// Adds flags from a command line, where what is no folder goes to Coq as it is.
    pub fn add_flags(&mut self, mut flags: &[String]) {
        let resolve = |folder: &String| Path::new(folder).canonicalize().ok();
        loop {
            flags = match flags {
                [] => return,
                [option, folder, prefix, rest @ ..] if option == "-Q" || option == "-R" => {
                    self.mappings.extend(resolve(folder).map(|folder| Mapping {
                        folder,
                        prefix: prefix.clone(),
                        allows_short_names: option == "-R",
                    }));
                    rest
                }
                [option, folder, rest @ ..] if option == "-I" => {
                    self.plugin_folders.extend(resolve(folder));
                    rest
                }
                [argument, rest @ ..] => {
                    self.arguments.push(argument.clone());
                    rest
                }
            };
        }
    }
}

/// Splits at white space outside quotes, and drops what follows a `#` on its line.
fn words(text: &str, quote: char) -> Vec<String> {
    let mut words = Vec::new();
    let mut rest = text.trim_start_matches('\u{feff}').trim_start();
    while !rest.is_empty() {
        if rest.starts_with('#') {
            rest = rest.split_once('\n').map_or("", |(_, after)| after.trim_start());
            continue;
        }
        let (word, after) = match rest.strip_prefix(quote) {
            Some(quoted) => quoted.split_once(quote).unwrap_or((quoted, "")),
            None => rest
                .split_at(rest.find(|c: char| c.is_whitespace() || c == '#').unwrap_or(rest.len())),
        };
        words.push(word.to_owned());
        rest = after.trim_start();
    }
    words
}
