//! Ludoforge's gRPC interface, and the access files that open it.
