//! What the fuzz targets share.

use equicert::Error;

/// Panics unless the bytes are a query with a goal, or a mistake that can be shown.
pub fn read(name: &str, bytes: &[u8]) {
    match equicert::read(name, bytes) {
        Ok(query) => assert!(query.goals().next().is_some()),
        Err(Error::Query(mistake)) => assert!(!mistake.render(false).is_empty()),
        Err(other) => panic!("{other}"),
    }
}

/// Checks the bytes as they are, and again with right hashes, which random bytes would never have.
pub fn check(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let draft = text.split_once("(hashes").map_or(text.to_string(), |(items, _)| format!("{items})"));
    for candidate in [Ok(text.to_string()), equicert_kernel::seal(&draft)] {
        let shown = match candidate.and_then(|text| equicert_kernel::check(text.as_bytes())) {
            Ok(certificate) => certificate.to_string(),
            Err(rejection) => rejection.to_string(),
        };
        assert!(!shown.contains(|c: char| c.is_control() && c != '\n'), "{shown:?}");
    }
}
