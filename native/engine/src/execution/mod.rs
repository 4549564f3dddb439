//! Runs a model as an engine does.
