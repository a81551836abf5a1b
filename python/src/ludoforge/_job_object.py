"""A Windows job object, whose processes are killed when it is closed or this process ends."""

import ctypes
import sys
from ctypes import wintypes
from typing import Any

assert sys.platform == "win32"

# From winnt.h.
_EXTENDED_LIMIT_INFORMATION = 9
_LIMIT_KILL_ON_JOB_CLOSE = 0x2000
_PROCESS_TERMINATE = 0x0001
_PROCESS_SET_QUOTA = 0x0100


class _BasicLimits(ctypes.Structure):
    _fields_ = (
        ("user_time_limits", ctypes.c_int64 * 2),
        ("flags", wintypes.DWORD),
        ("working_set_sizes", ctypes.c_size_t * 2),
        ("active_processes", wintypes.DWORD),
        ("affinity", ctypes.c_size_t),
        ("classes", wintypes.DWORD * 2),
    )


class _ExtendedLimits(ctypes.Structure):
    _fields_ = (("basic", _BasicLimits), ("io_counters", ctypes.c_uint64 * 6), ("memory", ctypes.c_size_t * 4))


_KERNEL = ctypes.WinDLL("kernel32", use_last_error=True)


def _call(name: str, *arguments: Any) -> wintypes.HANDLE:
    """Each of these functions returns a handle or a truth, and 0 if it fails."""
    function = getattr(_KERNEL, name)
    function.restype = wintypes.HANDLE if name in ("CreateJobObjectW", "OpenProcess") else wintypes.BOOL
    if not (result := function(*arguments)):
        raise ctypes.WinError(ctypes.get_last_error())
    return wintypes.HANDLE(result)


class JobObject:
    def __init__(self) -> None:
        self._handle = _call("CreateJobObjectW", None, None)
        limits = _ExtendedLimits(basic=_BasicLimits(flags=_LIMIT_KILL_ON_JOB_CLOSE))
        size = ctypes.sizeof(limits)
        _call("SetInformationJobObject", self._handle, _EXTENDED_LIMIT_INFORMATION, ctypes.byref(limits), size)

    def add(self, pid: int) -> None:
        process = _call("OpenProcess", _PROCESS_SET_QUOTA | _PROCESS_TERMINATE, False, pid)
        try:
            _call("AssignProcessToJobObject", self._handle, process)
        finally:
            _call("CloseHandle", process)

    def close(self) -> None:
        _call("CloseHandle", self._handle)
