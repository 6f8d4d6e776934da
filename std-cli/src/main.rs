//! The `offcut` command.

fn main() -> std::process::ExitCode {
    offcut::run_command_line()
}
