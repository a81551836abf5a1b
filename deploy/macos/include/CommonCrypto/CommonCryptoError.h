// The part of this header that mimalloc uses.
#pragma once

enum { kCCSuccess = 0 };
