//! The Ludoforge coordinator: jobs, scheduler, store and gRPC services.
