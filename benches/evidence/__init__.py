"""The benchmarks of docs/verification.md, and how they are run and compared."""
