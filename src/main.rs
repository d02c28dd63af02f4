fn main() -> std::process::ExitCode {
    poroshift::command_line()
}
