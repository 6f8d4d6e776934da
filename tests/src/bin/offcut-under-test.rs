//! The `offcut` command again, since Cargo gives a test only its own package's binaries.

fn main() -> std::process::ExitCode {
    offcut::run_command_line()
}
