use std::fs;
use std::path::Path;

use tempfile::TempDir;

use super::modules::files_under;
use super::settings::Settings;
use super::{ProjectError, Workspace};
use crate::coq::session::{Reply, Session};

const FILES: [(&str, &str); 4] = [
    ("_CoqProject", "# -Q old Old\n-Q \"my src\" Shop\n-arg \"-w -all\" -arg -impredicative-set\n"),
    ("my src/Bill.v", "From Shop Require Import Tax. Definition bill := tax."),
    ("my src/Rate.v", "(* Require Shop.Bill. *) Definition rate := 2."),
    ("my src/law/Tax.v", "Require Import Shop.Rate. Definition tax := rate."),
];

fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        let file = folder.path().join(name);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, text).unwrap();
    }
    folder
}

#[test]
fn a_project_file_has_comments_and_quotes() {
    let folder = folder_with(&FILES);
    let settings = Settings::read(&folder.path().join("_CoqProject")).unwrap();
    assert_eq!(settings.arguments, ["-w", "-all", "-impredicative-set"]);
    assert_eq!(settings.mappings.iter().map(|it| &it.prefix).collect::<Vec<_>>(), ["Shop"]);
}

#[test]
fn files_come_after_those_they_require() {
    let folder = folder_with(&FILES);
    let files: Vec<_> = FILES[1..].iter().map(|(name, _)| folder.path().join(name)).collect();
    let mut files: Vec<&Path> = files.iter().map(|file| file.as_path()).collect();
    files.push(Path::new("no/such/file.v"));
    assert_eq!(Workspace::new().unwrap().groups(&files), [vec![1, 2, 0], vec![3]]);
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn only_accepted_text_is_imported_and_the_folder_is_untouched() {
    let folder = folder_with(&FILES);
    let (rate, bill) = (folder.path().join(FILES[2].0), folder.path().join(FILES[1].0));
    let mut workspace = Workspace::new().unwrap();
    assert!(workspace.compile(&bill, FILES[1].1).unwrap().is_accepted());
    assert!(workspace.compile(&rate, "Definition rate := 3.").unwrap().is_accepted());
    let Reply::Refused(error) = workspace.compile(&rate, "Check wrong.").unwrap() else { panic!() };
    assert!(error.contains("Rate.v\", line 1") && !error.contains("equicert-"), "{error}");

    let mut session = Session::start(&workspace.launch(&bill).unwrap()).unwrap();
    let reply = session.run(&format!("{} Check (eq_refl : Shop.Bill.bill = 3).", FILES[1].1));
    assert!(matches!(reply, Ok(Reply::Accepted(_))), "{reply:?}");
    assert_eq!(files_under(folder.path()).len(), FILES.len());
    assert_eq!(fs::read_to_string(rate).unwrap(), FILES[2].1);
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn a_neighbour_is_compiled_without_a_project_file() {
    let folder = folder_with(&[("A.v", "Require B."), ("B.v", "Check wrong.")]);
    let launch = Workspace::new().unwrap().launch(&folder.path().join("A.v"));
    assert!(matches!(launch, Err(ProjectError::Dependency(error)) if error.contains("B.v")));
}

#[test]
fn a_missing_folder_is_an_error() {
    let launch = Workspace::new().unwrap().launch(Path::new("no/such/file.v"));
    assert!(matches!(launch, Err(ProjectError::File { .. })));
}
