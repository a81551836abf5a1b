// Checks of released items. Written by generate_rust.py.

use ludoforge_custom::Custom as _;
implements!(ludoforge_custom::Custom: Send + Sync + ludoforge_kind::Kind<Task = ludoforge_custom::Solution>);

use ludoforge_custom::Solution as _;
implements!(ludoforge_custom::Solution: Send + Sync + Clone + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned);
