"""The parts of docs/verification.md."""
