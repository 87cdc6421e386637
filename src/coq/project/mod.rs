//! Runs Coq on a user's files as their project says, and writes nothing in their folders.
//!
//! Coq works in a mirror: a scratch folder with links to the project's sources and compiled files,
//! each at its absolute path. A link is replaced when its file is compiled there.

mod modules;
mod settings;
#[cfg(test)]
mod tests;

use std::collections::{HashMap, HashSet};
use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};
use std::process::Stdio;
use std::rc::Rc;
use std::{env, fs, io};

use tempfile::TempDir;

use self::modules::Module;
use self::settings::Settings;
use super::session::{Launch, Reply};

#[derive(Debug, thiserror::Error)]
pub(crate) enum ProjectError {
    #[error("{}: {source}", path.display())]
    File { path: PathBuf, source: io::Error },
    #[error("cannot run {}: {source}", program.display())]
    Start { program: PathBuf, source: io::Error },
    /// A file that is required does not compile. This is what Coq said.
    #[error("{0}")]
    Dependency(String),
}

impl ProjectError {
    fn at(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::File { path: path.to_owned(), source }
    }
}

/// The files under one project file, or those of a folder that has none.
struct Project {
    root: PathBuf,
    settings: Settings,
    modules: Vec<Module>,
}

/// The mirror of all projects of one run. It is deleted when dropped.
pub(crate) struct Workspace {
    scratch: TempDir,
    flags: Vec<String>,
    /// By their roots.
    projects: HashMap<PathBuf, Rc<Project>>,
}

impl Workspace {
    pub fn new() -> Result<Self, ProjectError> {
        let scratch =
            TempDir::with_prefix("equicert-").map_err(ProjectError::at(&env::temp_dir()))?;
        Ok(Self { scratch, flags: Vec::new(), projects: HashMap::new() })
    }

    /// Every project gets these flags of Coq's, whose folders are relative to the current one.
    pub fn with_flags(self, flags: &[String]) -> Self {
        Self { flags: flags.to_vec(), ..self }
    }

    /// The positions of `files`, in groups that require nothing of each other. In a group, each
    /// file comes after those that it requires.
    pub fn groups(&mut self, files: &[&Path]) -> Vec<Vec<usize>> {
        let paths: Vec<_> = files.iter().map(|file| absolute(file).ok()).collect();
        let position_of = |file: &PathBuf| paths.iter().position(|it| it.as_ref() == Some(file));
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for (position, path) in paths.iter().enumerate() {
            let mut order = Vec::new();
            // A file whose project cannot be read gets that error when its turn comes.
            if let Some(path) = path
                && let Ok(project) = self.project_of(path)
            {
                self.visit(&project, path, &mut HashSet::new(), &mut order);
            }
            let needed: Vec<usize> =
                order.iter().filter_map(position_of).chain([position]).collect();
            let is_touched = |group: &mut Vec<usize>| group.iter().any(|it| needed.contains(it));
            let mut merged: Vec<usize> = groups.extract_if(.., is_touched).flatten().collect();
            for member in needed {
                if !merged.contains(&member) {
                    merged.push(member);
                }
            }
            groups.push(merged);
        }
        groups
    }

    /// How to start a session for `file`. What it requires is compiled first, if need be.
    pub fn launch(&mut self, file: &Path) -> Result<Launch, ProjectError> {
        let file = absolute(file)?;
        let project = self.project_of(&file)?;
        self.build_dependencies(&project, &file)?;
        let mut launch = self.tool(&project, "coqtop", "repl");
        launch.flags.extend(["-topfile".into(), self.mirror(&file).into()]);
        Ok(launch)
    }

    /// Compiles `text` as if it were in `file`. If Coq accepts it, other files import this text.
    pub fn compile(&mut self, file: &Path, text: impl AsRef<[u8]>) -> Result<Reply, ProjectError> {
        let file = absolute(file)?;
        let project = self.project_of(&file)?;
        let copy = self.mirror(&file);
        let previous = fs::read(&copy).unwrap_or_default();
        replace(&copy, text.as_ref())?;
        let built = self.build_dependencies(&project, &file);
        let reply = built.and_then(|()| self.run_compiler(&project, &file));
        if !matches!(reply, Ok(Reply::Accepted(_))) {
            replace(&copy, &previous)?;
        }
        reply
    }

    /// Also mirrors the file, which its project need not list.
    fn project_of(&mut self, file: &Path) -> Result<Rc<Project>, ProjectError> {
        self.link(file)?;
        let folder = file.parent().unwrap_or(file);
        let project_file = settings::find(folder);
        let root = project_file.as_deref().and_then(Path::parent).unwrap_or(folder);
        if let Some(project) = self.projects.get(root) {
            return Ok(project.clone());
        }
        let mut settings =
            project_file.as_deref().map(Settings::read).transpose()?.unwrap_or_default();
        settings.add_flags(&self.flags);
        let mapped = settings.mappings.iter().flat_map(|it| modules::files_under(&it.folder));
        for file in modules::files_in(root).into_iter().chain(mapped) {
            if file.extension().is_some_and(|extension| extension == "v" || extension == "vo") {
                self.link(&file)?;
            }
        }
        let mirror = self.mirror(root);
        fs::create_dir_all(&mirror).map_err(ProjectError::at(&mirror))?;
        let modules = modules::modules(root, &settings);
        let project = Rc::new(Project { root: root.to_owned(), settings, modules });
        self.projects.insert(root.to_owned(), project.clone());
        Ok(project)
    }

    fn mirror(&self, path: &Path) -> PathBuf {
        let names = path.components().filter(|part| matches!(part, Component::Normal(_)));
        self.scratch.path().join(names.collect::<PathBuf>())
    }

    fn link(&self, file: &Path) -> Result<(), ProjectError> {
        let link = self.mirror(file);
        if link.symlink_metadata().is_ok() {
            return Ok(());
        }
        fs::create_dir_all(link.parent().unwrap_or(&link)).map_err(ProjectError::at(&link))?;
        #[cfg(unix)]
        let linked = std::os::unix::fs::symlink(file, &link);
        #[cfg(not(unix))]
        let linked = fs::copy(file, &link).map(drop);
        linked.map_err(ProjectError::at(&link))
    }

    fn required(&self, project: &Project, file: &Path) -> Vec<PathBuf> {
        let source = fs::read(self.mirror(file)).unwrap_or_default();
        modules::required(&String::from_utf8_lossy(&source), &project.modules)
    }

    /// Appends `file` to `order`, after all that it requires.
    fn visit(
        &self,
        project: &Project,
        file: &Path,
        seen: &mut HashSet<PathBuf>,
        order: &mut Vec<PathBuf>,
    ) {
        if seen.insert(file.to_owned()) {
            for required in self.required(project, file) {
                self.visit(project, &required, seen, order);
            }
            order.push(file.to_owned());
        }
    }

    /// As `make` would, compiles each dependency that is older than what it is made from.
    fn build_dependencies(&self, project: &Project, file: &Path) -> Result<(), ProjectError> {
        let mut order = Vec::new();
        self.visit(project, file, &mut HashSet::new(), &mut order);
        order.pop();
        let modified = |file: &Path| self.mirror(file).metadata().and_then(|it| it.modified()).ok();
        let compiled = |file: &PathBuf| modified(&file.with_extension("vo"));
        for dependency in &order {
            let newest_import =
                self.required(project, dependency).iter().filter_map(compiled).max();
            if compiled(dependency) < modified(dependency).max(newest_import)
                && let Reply::Refused(error) = self.run_compiler(project, dependency)?
            {
                return Err(ProjectError::Dependency(error));
            }
        }
        Ok(())
    }

    fn run_compiler(&self, project: &Project, file: &Path) -> Result<Reply, ProjectError> {
        let copy = self.mirror(file);
        unlink(&copy.with_extension("vo"))?;
        let launch = self.tool(project, "coqc", "compile");
        let output =
            launch.command().args(["-q", "-noglob"]).arg(copy).stdin(Stdio::null()).output();
        let output =
            output.map_err(|source| ProjectError::Start { program: launch.program, source })?;
        if output.status.success() {
            return Ok(Reply::Accepted(String::from_utf8_lossy(&output.stdout).into_owned()));
        }
        let scratch = self.scratch.path().to_string_lossy();
        let errors = String::from_utf8_lossy(&output.stderr).replace(&*scratch, "");
        Ok(Reply::Refused(match errors.trim() {
            "" => format!("Coq stopped with {}", output.status),
            errors => errors.to_owned(),
        }))
    }

    /// One of Coq's programs or, where only Rocq's is installed, its subcommand.
    fn tool(&self, project: &Project, program: &str, subcommand: &str) -> Launch {
        let (program, mut flags): (_, Vec<OsString>) =
            if !is_installed(program) && is_installed("rocq") {
                ("rocq", vec![subcommand.into()])
            } else {
                (program, Vec::new())
            };
        for mapping in &project.settings.mappings {
            let option = if mapping.allows_short_names { "-R" } else { "-Q" };
            flags.extend([
                option.into(),
                self.mirror(&mapping.folder).into(),
                (&mapping.prefix).into(),
            ]);
        }
        for folder in &project.settings.plugin_folders {
            flags.extend(["-I".into(), folder.into()]);
        }
        flags.extend(project.settings.arguments.iter().map(OsString::from));
        Launch { program: program.into(), flags, folder: self.mirror(&project.root) }
    }
}

fn is_installed(program: &str) -> bool {
    let path = env::var_os("PATH").unwrap_or_default();
    let file = format!("{program}{}", env::consts::EXE_SUFFIX);
    env::split_paths(&path).any(|folder| folder.join(&file).is_file())
}

/// A file that is a link keeps its own name, which is the name of its module.
fn absolute(file: &Path) -> Result<PathBuf, ProjectError> {
    let folder = file.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    let folder = folder.canonicalize().map_err(ProjectError::at(file))?;
    Ok(folder.join(file.file_name().unwrap_or_default()))
}

/// Writing to a link would change the user's file, so the link is removed first.
fn replace(file: &Path, content: &[u8]) -> Result<(), ProjectError> {
    unlink(file)?;
    fs::write(file, content).map_err(ProjectError::at(file))
}

fn unlink(file: &Path) -> Result<(), ProjectError> {
    match fs::remove_file(file) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(ProjectError::at(file)(error)),
        _ => Ok(()),
    }
}
