//! The `scvc` command.

fn main() -> std::process::ExitCode {
    scvc::command::main()
}
