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
