// The part of this header that mimalloc uses. The function is in libSystem.
#pragma once

#include <stddef.h>
#include <stdint.h>

int32_t CCRandomGenerateBytes(void *bytes, size_t count);
