//! Evolves game content on a laptop or a cluster.
