"""The benchmarks that set betwixt beside other libraries."""
