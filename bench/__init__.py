"""The speed benchmarks. Each runs as a module, from its target in the Makefile."""
