//! Carries a `.proto` file of the `ludoforge.v1` package. Its types are in `ludoforge_proto::v1`.
