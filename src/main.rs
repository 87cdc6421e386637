//! The `equicert` command.

mod address_space;
mod cli;

fn main() -> std::process::ExitCode {
    cli::confined::share_one_arena();
    cli::run().into()
}
