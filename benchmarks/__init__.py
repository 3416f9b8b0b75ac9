"""Speed measurements and the experiments of the paper. See docs/performance.md."""
