//! Damaged jobs, and damaged requests to a game that is served.

use ludoforge_environment::{Environment, Lander, Server};

use crate::harness::fuzz::{fuzz, fuzz_jobs};

#[test]
fn jobs() {
    fuzz_jobs::<Environment>(&[
        "kind = 'environment'\npopulation = 2\n[environment]\ngoal = 'difficulty'\ntarget = 0.3\nslip = 0.1\n\
         hidden = [4, 3]\nshortcuts = ['screen']\ndescriptors = ['a', 'b', { name = 'c', bounds = [0, 2], cells = 3 }]\n\
         design = { a = { choices = ['x', 1] }, b = { range = [1, 90], integer = true, log = true, start = 3 } }\n",
    ]);
}

#[test]
fn requests() {
    let session = b"{\"id\":1,\"open\":{\"pad\":2},\"protocol\":1}\n{\"id\":2,\"step\":0,\"reset\":[[1,5]]}\n\
        {\"id\":3,\"step\":1,\"last\":[1],\"bytes\":8}\n\x01\0\0\0\0\0\0\x40{\"id\":4,\"render\":1}\n";
    fuzz("requests", &[&session[..]], |input| {
        let mut answers = Vec::new();
        let served = Server::new::<Lander>("lander").unwrap().serve(input, &mut answers);
        served.is_ok() && !answers.windows(7).any(|text| text == b"\"error\"")
    });
}
