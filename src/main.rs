#[global_allocator]
static ALLOCATOR: poroshift::CountingAllocator = poroshift::CountingAllocator;

fn main() -> std::process::ExitCode {
    poroshift::command_line()
}
