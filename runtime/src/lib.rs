//! What compiled programs run on: values, the collector, printing and ports.
