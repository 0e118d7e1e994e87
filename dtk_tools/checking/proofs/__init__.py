"""dtk-check. It takes streams as they were read, and uses nothing else of ours. See docs/proofs.md."""
