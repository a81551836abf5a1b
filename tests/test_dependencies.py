"""The crates that we build have permissive licences, and none comes in two versions unnoticed."""

import functools
import json
import re
import subprocess
from collections import Counter

from harness import ROOT

LICENCES = {
    *("MIT", "Apache-2.0", "BSD-2-Clause", "BSD-3-Clause", "0BSD", "ISC", "Zlib", "BSL-1.0", "Unlicense"),
    # For Unicode's tables, and for the list of certificate authorities.
    *("Unicode-3.0", "CDLA-Permissive-2.0"),
}
# Libraries of ours want different versions of these. Remove one when they agree.
DUPLICATES = {
    *("base64", "cpufeatures", "embedded-io", "foldhash", "getrandom", "hashbrown", "miniz_oxide"),
    *("prettyplease", "rand", "rand_core", "syn", "unicode-width"),
}


@functools.cache
def outside_crates():
    command = ["cargo", "metadata", "--locked", "--format-version=1", "--filter-platform=x86_64-unknown-linux-gnu"]
    listed = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=True)
    return [package for package in json.loads(listed.stdout)["packages"] if package["source"]]


def is_permitted(expression):
    """Of an SPDX expression, as crates write them: each part of an AND needs one choice that we take."""
    parts = (re.split(r" OR |/", part.strip("() ")) for part in (expression or "").split(" AND "))
    return all(LICENCES & {choice.strip() for choice in choices} for choices in parts)


def test_every_licence_is_permitted():
    assert {crate["name"]: crate["license"] for crate in outside_crates() if not is_permitted(crate["license"])} == {}


def test_a_licence_that_cannot_be_avoided_is_refused():
    assert is_permitted("(MIT OR GPL-3.0) AND Unicode-3.0")
    assert not any(map(is_permitted, ["GPL-3.0", "MIT AND GPL-3.0", None]))


def test_only_the_known_crates_come_in_several_versions():
    versions = Counter(crate["name"] for crate in outside_crates())
    assert {name for name, count in versions.items() if count > 1} == DUPLICATES
