//! What a command is answered with.

/// The response to a command that is not wrong.
pub(super) enum Response {
    /// It is printed only under `:print-success`.
    Success,
    Unsupported,
    Text(String),
}

/// A response, or the message of an `(error ...)`.
pub(super) type Reply = Result<Response, String>;

/// The items as a list, on one line.
pub(super) fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("({})", items.into_iter().collect::<Vec<_>>().join(" "))
}
